using System.Collections;

namespace LinkageSig.Commands;

/// <summary>Reads the table of -FamilyWeight.</summary>
internal static class FamilyWeightArgument
{
    public static Dictionary<string, double> Parse(IDictionary table) =>
        table
            .Keys.Cast<object>()
            .ToDictionary(
                key => InputRow.ToText(key)!,
                key =>
                    InputRow.TryNumber(table[key], out double weight)
                        ? weight
                        : throw new LinkageException(
                            "NotANumber",
                            $"The weight of family {key} is '{table[key]}', which is not a number."
                        )
            );
}
