using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>Reads penetrances, in which each liability class may be an array of its own.</summary>
internal static class PenetranceArgument
{
    /// <summary>For 0, 1 and 2 copies, class after class.</summary>
    public static double[] Parse(object[] penetrances) =>
        Flatten(
            penetrances,
            3,
            "Each liability class has three penetrances, as in -Penetrance (0, 0.5, 0.5), "
                + "(0.01, 0.9, 0.9)."
        );

    /// <summary>For a male without and with the allele on his X, class after class.</summary>
    public static double[] ParseOfMales(object[] penetrances) =>
        Flatten(
            penetrances,
            2,
            "Each liability class has two penetrances for males, as in -MalePenetrance "
                + "(0, 0.5), (0.01, 0.9)."
        );

    private static double[] Flatten(object[] items, int perClass, string fault)
    {
        double[][] given = Array.ConvertAll(items, item =>
            (LanguagePrimitives.GetEnumerable(item)?.Cast<object>() ?? [item])
                .Select(ToNumber)
                .ToArray()
        );
        return given.All(item => item.Length == 1) || given.All(item => item.Length == perClass)
            ? [.. given.SelectMany(item => item)]
            : throw new LinkageException("InvalidDiseaseModel", fault);
    }

    private static double ToNumber(object? value) =>
        InputRow.TryNumber(value, out double number)
            ? number
            : throw new LinkageException(
                "NotANumber",
                $"A penetrance is '{value}', which is not a number."
            );
}
