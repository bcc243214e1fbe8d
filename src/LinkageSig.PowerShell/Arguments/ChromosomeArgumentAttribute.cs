using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// Lets a parameter of chromosome numbers take X, chr8 and 1..22. X binds as
/// <see cref="Study.AnyX"/>, since its number depends on the study.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChromosomeArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        Items(inputData) is { } items ? Flatten(items).ToArray() : Number(inputData);

    // In (1..22), 'X' the range is one item.
    private static IEnumerable<object?> Flatten(System.Collections.IEnumerable items) =>
        items
            .Cast<object?>()
            .SelectMany(item => Items(item) is { } inner ? Flatten(inner) : [Number(item)]);

    // PowerShell passes a range as text unless it has parentheses.
    private static System.Collections.IEnumerable? Items(object? argument) =>
        LanguagePrimitives.GetEnumerable(argument)
        ?? (
            $"{argument}".Split("..") is [string from, string to]
            && byte.TryParse(from, out byte first)
            && byte.TryParse(to, out byte last)
            && first <= last
                ? Enumerable.Range(first, last - first + 1)
                : null
        );

    private static object? Number(object? item)
    {
        if ((item is PSObject wrapped ? wrapped.BaseObject : item) is not (string or char))
        {
            return item;
        }

        string label = $"{item}".Trim();
        return ChromosomeNames.NumberOrX(label)
            ?? throw new ArgumentTransformationMetadataException(
                $"'{label}' is not a chromosome that can be analysed. Give a number, or X."
            );
    }
}
