using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>
/// Adds the columns whose names depend on the data, such as each trait's loading.
/// </summary>
internal static class ExtraColumns
{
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
