using System.Collections;
using System.Management.Automation;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>
/// Numbers piped objects and tables as rows. Neighbours with the same columns share one header,
/// since there can be millions.
/// </summary>
internal sealed class RowReader
{
    private readonly List<string> names = [];
    private readonly List<object?> values = [];
    private RowHeader header = new([]);
    private int count;

    /// <summary>Counts an item that is not read as a row.</summary>
    public InputRow Skip() => new(header, [], new Place(null, ++count));

    public InputRow Read(PSObject item)
    {
        names.Clear();
        values.Clear();
        if (item.BaseObject is IDictionary table)
        {
            foreach (DictionaryEntry entry in table)
            {
                Add($"{entry.Key}", entry.Value);
            }
        }
        else
        {
            foreach (PSPropertyInfo property in item.Properties)
            {
                Add(property.Name, property.Value);
            }
        }

        if (!names.SequenceEqual(header.Names))
        {
            header = new RowHeader([.. names]);
        }

        return new InputRow(header, [.. values], new Place(null, ++count));
    }

    private void Add(string name, object? value)
    {
        names.Add(InputRow.ToText(name)!);
        values.Add(value);
    }
}
