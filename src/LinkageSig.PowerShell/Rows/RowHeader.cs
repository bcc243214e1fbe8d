using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>
/// The columns that a run of rows shares. Each is looked for once, by our name in any letter case
/// and then by its <see cref="UsualNames"/>.
/// </summary>
internal sealed class RowHeader(string[] names)
{
    private readonly Dictionary<string, int[]> found = [];
    private MapColumns? map;
    private bool? isOfPedigree;

    public string[] Names => names;

    public TableDecimals Marks { get; } = new();

    public bool IsOfPedigree =>
        isOfPedigree ??= PersonColumns.Of(names) is { Id: >= 0, Father: >= 0 };

    private MapColumns Map => map ??= MapColumns.Of(names);

    public bool Has(string column) => Find(column).Length > 0;

    /// <summary>Several columns are found only when their names fit equally well.</summary>
    public int[] Find(string column)
    {
        if (!found.TryGetValue(column, out int[]? columns))
        {
            int exact = Array.FindIndex(names, name =>
                name.Equals(column, StringComparison.OrdinalIgnoreCase)
            );
            found[column] = columns =
                exact < 0 || (column == "Position" && HasPlainCentimorgans())
                    ? UsualNames.Find(column, names)
                    : [exact];
        }

        return columns;
    }

    /// <summary>The column's name in these rows, for a message.</summary>
    public string NameOf(string column) => Find(column) is [int only] ? names[only] : column;

    public double CentimorgansPerUnit() =>
        Find("Position") is [int only] && Map.UnitOf(only) == MapUnit.Morgan ? 100 : 1;

    public double BasePairsPerUnit() =>
        Find("BasePair") is [int only] ? Map.BasePairsPerUnit(only) : 1;

    // Beside a column of cM, one named Position usually holds base pairs.
    private bool HasPlainCentimorgans() =>
        Map.Genetic is [int only] && Map.FunctionOf(only) != MapFunction.Kosambi;
}
