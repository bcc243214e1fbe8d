using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Adds the columns whose names depend on the data, such as each trait's loading or the input's
/// own.
/// </summary>
internal static class ExtraColumns
{
    private const string InputPrefix = "Input";

    // PowerShell refuses these as the names of properties.
    private static readonly string[] Reserved =
    [
        "PSObject",
        "PSBase",
        "PSAdapted",
        "PSExtended",
        "PSTypeNames",
    ];

    /// <summary>
    /// Gives a result the columns of its source that it did not use. One whose name is taken gets a
    /// prefix, so another program's PValue becomes InputPValue.
    /// </summary>
    public static object PassOn(object result, InputRow source, params string[] used)
    {
        int[] consumed = [.. used.SelectMany(source.Header.Find)];
        PSObject wrapped = PSObject.AsPSObject(result);
        foreach ((int column, string own) in source.Header.Names.Index())
        {
            if (own.Length == 0 || consumed.Contains(column))
            {
                continue;
            }

            string name = own;
            while (
                wrapped.Properties[name] is not null
                || Reserved.Contains(name, StringComparer.OrdinalIgnoreCase)
            )
            {
                name = InputPrefix + name;
            }

            wrapped.Properties.Add(new PSNoteProperty(name, source.Values[column]));
        }

        return wrapped;
    }

    public static object Attach(object row, IReadOnlyList<(string Name, double Value)> extras)
    {
        PSObject? wrapped = null;
        foreach ((string name, double value) in extras)
        {
            if (row.GetType().GetProperty(name) is null)
            {
                (wrapped ??= PSObject.AsPSObject(row)).Properties.Add(
                    new PSNoteProperty(name, value)
                );
            }
        }

        return wrapped ?? row;
    }
}
