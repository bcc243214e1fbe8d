using LinkageSig.Formats;
using LinkageSig.Scans.Triangle;

namespace LinkageSig.Commands;

/// <summary>
/// Reads the numbers of sib pairs that share 0, 1 and 2 alleles, from one row after another.
/// </summary>
internal sealed class CountRows
{
    // No study has more sib pairs, so a point that would give more marks decimals.
    private const double MostPairs = 20_000;

    // Of the rows so far under one header, since the last total and in all.
    private readonly List<SharingCounts> earlier = [];
    private RowHeader? header;
    private int sinceTotal;

    public static string[] Columns { get; } = ["Count0", "Count1", "Count2"];

    public static bool Fits(RowHeader header) => Columns.All(header.Has);

    /// <summary>A percentage is given as a proportion.</summary>
    public static SharingCounts Read(InputRow row)
    {
        double Cell(int shared) =>
            Number(row, Columns[shared])
            ?? throw row.Lacks(Columns[shared], $"N{shared} or IBD{shared}");

        return new SharingCounts(Cell(0), Cell(1), Cell(2));
    }

    /// <summary>The row's own number of pairs, if it has one.</summary>
    public static double? Pairs(InputRow row) => Number(row, "Pairs");

    /// <summary>
    /// Whether a row that has no position holds the sums of those above it, in whatever language it
    /// says so.
    /// </summary>
    public bool IsTotal(InputRow row, SharingCounts counts)
    {
        if (row.Header != header)
        {
            (header, sinceTotal) = (row.Header, 0);
            earlier.Clear();
        }

        bool Sums(IEnumerable<SharingCounts> parts) =>
            Math.Abs(parts.Sum(part => part.N0) - counts.N0)
                + Math.Abs(parts.Sum(part => part.N1) - counts.N1)
                + Math.Abs(parts.Sum(part => part.N2) - counts.N2)
            < 1e-6 * counts.Total;

        // Only a row about as large as those above it together is worth the sums.
        bool isTotal =
            earlier.Count > 1
            && counts.Total > earlier[^1].Total + earlier[^2].Total - 1e-6
            && !InputRow.TryNumber(row.Value("Position"), out _)
            && (Sums(earlier) || (sinceTotal > 1 && Sums(earlier.TakeLast(sinceTotal))));
        sinceTotal = isTotal ? 0 : sinceTotal + 1;
        if (!isTotal)
        {
            earlier.Add(counts);
        }

        return isTotal;
    }

    private static double? Number(InputRow row, string column)
    {
        if (row.Value(column) is not string || row.Text(column) is not string text)
        {
            return row.OptionalNumber(column) / Unit(row, column);
        }

        if (text.EndsWith('%') && Cells.TryNumber(text[..^1], out double percentage))
        {
            return percentage / 100;
        }

        if (TableDecimals.DoubtfulMark(text) is not char mark || Unit(row, column) > 1)
        {
            return row.OptionalNumber(column) / Unit(row, column);
        }

        char decimals = row.Header.Marks.Mark
            ?? (
                mark == '.' && Columns.Sum(each => AsThousands(row.Text(each))) > MostPairs
                    ? mark
                    : throw row.Unusable(
                        column,
                        $"whose '{mark}' may mark decimals or thousands. Write it without a "
                            + "thousands mark, or with a fourth decimal"
                    )
            );
        return mark == decimals ? row.Number(column) : AsThousands(text);
    }

    private static double Unit(InputRow row, string column) =>
        UsualNames.IsPercentage(row.Header.NameOf(column)) ? 100 : 1;

    private static double AsThousands(string? text) =>
        Cells.TryNumber(Cells.WithoutThousandsMarks(text ?? ""), out double count) ? count : 0;
}
