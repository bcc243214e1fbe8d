using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Multiplier;

namespace LinkageSig.Commands;

/// <summary>
/// Sorts whatever is piped to a genome-wide cmdlet into the parts of a <see cref="NullRequest"/>.
/// </summary>
internal sealed class GenomewideInput
{
    // For rows that do not say.
    private const string UnnamedAnalysis = "Scan";
    private const int OnlyChromosome = 1;
    private const string FileExample = "Get-Item scores.csv | Get-GenomewideThreshold";

    private static readonly string[] StatisticNames = ["ChiSquare", "Lod", "Z"];

    private readonly List<ScanLocus> loci = [];
    private readonly SortedDictionary<string, ScoreRowCollector> scores = new(
        StringComparer.Ordinal
    );
    private readonly Dictionary<
        (string Analysis, int Chromosome, double Position, string? Marker),
        DetachedRow
    > detached = [];
    private readonly List<InputRow> nullRows = [];
    private readonly Dictionary<string, bool> namesChromosomes = [];
    private readonly List<string> comments = [];
    private string[] header = [];
    private HashSet<string> columns = [];
    private ScoreRowReader scoreReader = new([]);
    private Study? study;
    private long count;

    public IReadOnlyList<InputRow> NullRows => nullRows;

    public bool IsEmpty =>
        loci.Count + scores.Count + detached.Count + nullRows.Count == 0 && study is null;

    /// <summary>Throws a <see cref="LinkageException"/> for an item that cannot be used.</summary>
    public void Add(PSObject? item)
    {
        count++;
        if (item is null)
        {
            return;
        }

        InputRow row = new(item, count);
        switch (item.BaseObject)
        {
            case ScanRow scanRow:
                loci.Add(scanRow.Locus);
                break;
            case ScoreRow scoreRow:
                AddScore(scoreRow.Record, row);
                break;
            case LinkageStudy piped:
                study =
                    study is null || ReferenceEquals(study, piped.Study)
                        ? piped.Study
                        : throw row.Fault("this is a second study. Pipe one at a time");
                break;
            case string or FileSystemInfo:
                throw row.Fault(
                    $"'{item}' is not a row. Pipe a table from Import-Csv or Get-Item, or a "
                        + "study from Import-LinkageStudy"
                );
            default:
                AddByColumns(row);
                break;
        }
    }

    /// <summary>
    /// Adds the rows of a delimited file, and stops at the first that cannot be used.
    /// </summary>
    public void AddFile(string path, Work work) =>
        FileRow.ReadAll(
            path,
            [
                "Score",
                "Replicate",
                .. StatisticNames,
                .. ScoreRowReader.FamilyNames,
                .. ScoreRowReader.PositionNames,
            ],
            "scan, score or null rows, such as Family,Position,Score",
            Add,
            work
        );

    /// <summary>The request, with the input filled in and checked.</summary>
    public NullRequest Complete(NullRequest request, Work work)
    {
        if (comments.Count > 0)
        {
            work.Warn(
                $"Skipped {Phrases.Count(comments.Count, "row")} as comments, since they "
                    + $"begin with #: {Phrases.List(comments.Distinct().Select(Cells.Quote), 3)}."
            );
        }

        NullRequest complete = request with
        {
            Scans = ScanSelection.Of(loci),
            Scores = [.. scores.Values.Select(table => table.Build(work))],
            DetachedRows = [.. detached.Values],
            Study = study,
        };
        SelectionCheck.WarnIfPartial(complete, work);
        SelectionCheck.WarnIfNamesRepeat(complete.Scans, work);
        return complete.Checked();
    }

    private static Statistic? StatisticOf(InputRow row)
    {
        // An analysis is named for its trait, then its statistic.
        string? name = row.Text("Statistic") ?? row.Text("Analysis")?.Split(' ')[^1];
        return Enum.GetNames<Statistic>().Contains(name, StringComparer.OrdinalIgnoreCase)
                ? Enum.Parse<Statistic>(name!, ignoreCase: true)
            : row.Has("N0") || row.Text("UnconstrainedChiSquare") is not null
                ? Statistic.TriangleAsp
            : null;
    }

    private void AddByColumns(InputRow row)
    {
        if (!header.SequenceEqual(row.Columns))
        {
            header = [.. row.Columns];
            columns = new HashSet<string>(header, StringComparer.OrdinalIgnoreCase);
            scoreReader = new ScoreRowReader(columns);
        }

        bool hasStatistic = columns.Overlaps(StatisticNames);
        string? first = header.Length > 0 ? row.Text(header[0]) : null;
        if (first?.StartsWith('#') == true)
        {
            comments.Add(first);
        }
        else if (row.IsBlank || row.Cells.All(cell => cell.Name == InputRow.ToText(cell.Value)))
        {
            // Files that were joined end to end repeat their header.
            return;
        }
        else if (
            columns.Contains("Score")
            || (columns.Overlaps(ScoreRowReader.FamilyNames) && !hasStatistic)
        )
        {
            string analysis = scoreReader.Analysis(row) ?? UnnamedAnalysis;
            AddScore(
                scoreReader.Read(
                    row,
                    analysis,
                    ChromosomeOf(row, analysis, scoreReader.Chromosome(row))
                ),
                row
            );
        }
        else if (Commands.NullRows.IsNullRow(row))
        {
            nullRows.Add(row);
        }
        else if (columns.Contains("Verdict"))
        {
            throw row.Fault(
                "this is a peak, but significance depends on every position that was "
                    + "scanned. Pipe the scan's rows"
            );
        }
        else if (hasStatistic)
        {
            AddDetached(ReadDetached(row), row);
        }
        else if (columns.Contains("N0"))
        {
            throw row.Fault(
                "these counts have no statistic yet. Pipe them through "
                    + "Test-TriangleConstrainedAsp first"
            );
        }
        else
        {
            throw row.Fault(
                $"this is not a scan, score or null row. It has: {Phrases.List(columns)}. A "
                    + "score row needs Family, Position and Score, and a scan row Position "
                    + "and Lod. If the file has a title line or another delimiter, pipe the "
                    + $"file itself, as in: {FileExample}"
            );
        }
    }

    private void AddScore(ScoreRecord record, InputRow row)
    {
        if (!scores.TryGetValue(record.Analysis, out ScoreRowCollector? table))
        {
            scores[record.Analysis] = table = new ScoreRowCollector(record);
        }

        if (table.Add(record) is string cause)
        {
            throw row.Fault(
                record.Family.Contains('\uFFFD')
                    ? $"{cause}. The name was misread, since the file is not UTF-8: try "
                        + $"{FileExample}"
                    : cause
            );
        }
    }

    private void AddDetached(DetachedRow read, InputRow row)
    {
        // Counts at two markers may share a position, and are then told apart by the marker.
        (string, int, double, string?) place = (
            read.Analysis,
            read.Chromosome,
            read.Position,
            row.Text("Marker")
        );
        if (!detached.TryAdd(place, read) && detached[place] != read)
        {
            throw row.Fault(
                $"{read.Analysis} already has another result at this position. Give each "
                    + "scan its own name, by Invoke-LinkageScan -Label or in an Analysis column"
            );
        }
    }

    private DetachedRow ReadDetached(InputRow row)
    {
        Statistic? statistic = StatisticOf(row);
        string analysis = row.Text("Analysis") ?? statistic?.ToString() ?? UnnamedAnalysis;
        double? z = row.OptionalNumber("Z");
        double chiSquare = row.OptionalNumber("ChiSquare")
            ?? (
                row.Has("Lod")
                    ? LodScale.ToChiSquare(row.Number("Lod"))
                    : Math.Pow(Math.Max(0, row.Number(row.Has("ChiSquare") ? "ChiSquare" : "Z")), 2)
            );
        double? pairs = row.OptionalNumber("PairCount")
            ?? row.OptionalNumber("N0") + row.OptionalNumber("N1") + row.OptionalNumber("N2");
        int chromosome = ChromosomeOf(row, analysis, row.Chromosome());
        return new(
            analysis,
            statistic,
            chromosome,
            row.Number("Position"),
            z ?? double.NaN,
            chiSquare,
            row.OptionalNumber("PValue"),
            pairs
        )
        {
            Information = row.OptionalNumber("Information"),
            BasePair = (int?)row.OptionalNumber("BasePair"),
        };
    }

    private int ChromosomeOf(InputRow row, string analysis, int? chromosome)
    {
        namesChromosomes.TryAdd(analysis, chromosome is not null);
        return namesChromosomes[analysis] == chromosome is not null
            ? chromosome ?? OnlyChromosome
            : throw row.Fault("some rows have a Chromosome and others have none");
    }
}
