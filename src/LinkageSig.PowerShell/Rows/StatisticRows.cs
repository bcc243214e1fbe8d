using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>Gathers rows that hold a statistic at a position, and have no link to a scan.</summary>
internal sealed class StatisticRows
{
    /// <summary>For rows that do not say.</summary>
    public const string UnnamedAnalysis = "Scan";

    // It stands for a LOD of minus infinity.
    private const double Impossible = -999;

    // In cM, no chromosome is so long, and no genome has only chromosomes so short.
    private const double LongestChromosome = 5000;
    private const double ShortestChromosome = 5;

    private readonly Dictionary<
        (string Analysis, int Chromosome, double Position, string? Marker),
        DetachedRow
    > rows = [];
    private readonly ChromosomeColumn chromosomes = new();

    public int Count => rows.Count;

    public static bool Fits(RowHeader header) =>
        header.Has("ChiSquare") || header.Has("Lod") || header.Has("Z");

    public static double Lod(InputRow row, string column = "Lod") =>
        row.Text(column)?.ToUpperInvariant() is "-INF" or "-INFINITY" or "-∞"
            ? Impossible
            : row.Number(column);

    public void Add(InputRow row)
    {
        // Counts at two markers may share a position, and are then told apart by the marker.
        row.ShowDecimalMarks();
        DetachedRow read = Read(row);
        (string, int, double, string?) place = (
            read.Analysis,
            read.Chromosome,
            read.Position,
            row.Text("Marker")
        );
        if (!rows.TryAdd(place, read) && rows[place] != read)
        {
            throw row.Fault(
                $"{read.Analysis} already has another result at this position. Give each "
                    + "scan its own name, by Invoke-LinkageScan -Label or in an Analysis column"
            );
        }
    }

    public DetachedRow[] Complete(Work work)
    {
        double last = rows.Values.Select(row => row.Position).DefaultIfEmpty().Max();
        bool isGenome = rows.Values.DistinctBy(row => row.Chromosome).Count() > 1;
        if (last > LongestChromosome || (isGenome && last is > 0 and < ShortestChromosome))
        {
            string unit = last > LongestChromosome ? "base pairs" : "Morgans";
            work.Warn(
                $"The rows' positions end at {last:0.###}, which looks like {unit}. They are taken "
                    + "as cM, on which significance depends. Give a column named cM or Morgans."
            );
        }

        return [.. rows.Values];
    }

    private static Statistic? StatisticOf(InputRow row)
    {
        static Statistic? Named(string? name) =>
            Enum.GetNames<Statistic>().Contains(name, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse<Statistic>(name!, ignoreCase: true)
                : null;

        // An analysis is named for its trait, then its statistic, and perhaps a variant and a
        // label.
        string[] words = row.Text("Analysis")?.Split(' ') ?? [];
        IEnumerable<string> names = row.Text("Statistic") is string own
            ? [own]
            : words.Skip(words.Length > 1 ? 1 : 0);
        bool isTriangle = row.Has("N0") || row.Text("UnconstrainedChiSquare") is not null;
        return names.Select(Named).LastOrDefault(named => named is not null)
            ?? (isTriangle ? Statistic.TriangleAsp : null);
    }

    private static double ChiSquareOf(InputRow row) =>
        row.OptionalNumber("ChiSquare")
        ?? (
            row.Has("Lod")
                ? LodScale.ToChiSquare(Lod(row))
                : Math.Pow(Math.Max(0, row.Number(row.Has("ChiSquare") ? "ChiSquare" : "Z")), 2)
        );

    // Base pairs only label the peaks, so a cell that is not a number is passed over.
    private static int? BasePairOf(InputRow row)
    {
        double perUnit = row.Header.BasePairsPerUnit();
        string text = row.Text("BasePair") ?? "";
        return
            Cells.TryNumber(
                perUnit == 1 ? Cells.WithoutThousandsMarks(text) : text,
                out double place
            ) && place * perUnit is >= 0 and <= int.MaxValue
            ? (int)Math.Round(place * perUnit)
            : null;
    }

    private DetachedRow Read(InputRow row)
    {
        Statistic? statistic = StatisticOf(row);
        string analysis = row.Text("Analysis")
            ?? row.Text("Trait")
            ?? statistic?.ToString()
            ?? UnnamedAnalysis;
        double? pairs = row.OptionalNumber("PairCount")
            ?? row.OptionalNumber("N0") + row.OptionalNumber("N1") + row.OptionalNumber("N2");
        return new(
            analysis,
            statistic,
            chromosomes.Read(row, analysis),
            row.Position(),
            row.OptionalNumber("Z") ?? double.NaN,
            ChiSquareOf(row),
            InputRow.TryNumber(row.Value("PValue"), out double p) ? p : null,
            pairs
        )
        {
            Information = row.OptionalNumber("Information"),
            BasePair = BasePairOf(row),
            IsJoint = InputRow.TryNumber(row.Value("TraitCount"), out double traits) && traits > 1,
        };
    }
}
