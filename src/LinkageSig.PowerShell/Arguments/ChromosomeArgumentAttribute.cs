using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// Lets a parameter of chromosome numbers take X and chr8. X binds as <see cref="Study.AnyX"/>,
/// since its number depends on the study.
/// </summary>
[AttributeUsage(AttributeTargets.Property)]
internal sealed class ChromosomeArgumentAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        LanguagePrimitives.GetEnumerable(inputData) is { } items
            ? Flatten(items).ToArray()
            : Number(inputData);

    // In (1..22), 'X' the range is one item.
    private static IEnumerable<object?> Flatten(System.Collections.IEnumerable items) =>
        items
            .Cast<object?>()
            .SelectMany(item =>
                LanguagePrimitives.GetEnumerable(item) is { } inner
                    ? Flatten(inner)
                    : [Number(item)]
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
