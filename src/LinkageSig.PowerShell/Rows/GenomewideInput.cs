using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;

namespace LinkageSig.Commands;

/// <summary>
/// Sorts whatever is piped to a genome-wide cmdlet into the parts of a <see cref="NullRequest"/>.
/// </summary>
internal sealed class GenomewideInput
{
    public const string FileExample = "Get-Item scores.csv | Get-GenomewideThreshold";

    private const string SecondStudy = "this is a second study. Pipe one at a time";

    private static readonly string[] KeyColumns =
    [
        "Score",
        "Replicate",
        "ChiSquare",
        "Lod",
        "Hlod",
        "Z",
        "Family",
        "Position",
        "CrossoverRate",
    ];

    private readonly RowReader reader = new();
    private readonly SkippedRows skipped = new();
    private readonly List<ScanLocus> loci = [];
    private readonly ScoreRows scores = new();
    private readonly StatisticRows statistics = new();
    private readonly CrossoverRates rates = new();
    private readonly List<InputRow> nullRows = [];
    private readonly PipedTable pedigree = new();
    private readonly MerlinTable merlin = new();
    private (RowHeader Header, Action<InputRow> Take)? route;
    private Study? study;

    public IReadOnlyList<InputRow> NullRows => nullRows;

    public bool IsEmpty =>
        loci.Count + scores.Count + statistics.Count + nullRows.Count == 0
        && rates.IsEmpty
        && !HasStudy;

    private bool HasStudy => study is not null || !pedigree.IsEmpty;

    /// <summary>Throws a <see cref="LinkageException"/> for an item that cannot be used.</summary>
    public void Add(PSObject? item)
    {
        if (
            item is
            { BaseObject: not (ScanRow or ScoreRow or LinkageStudy or string or FileSystemInfo) }
        )
        {
            Add(reader.Read(item));
            return;
        }

        InputRow place = reader.Skip();
        switch (item?.BaseObject)
        {
            case ScanRow row:
                loci.Add(row.Locus);
                break;
            case ScoreRow row when scores.Add(row.Record) is string cause:
                throw place.Fault(cause);
            case LinkageStudy piped:
                study =
                    !HasStudy || ReferenceEquals(study, piped.Study)
                        ? piped.Study
                        : throw place.Fault(SecondStudy);
                break;
            case string or FileSystemInfo:
                throw place.Fault(
                    $"'{item}' is not a row. Pipe a table from Import-Csv or Get-Item, or a "
                        + "study from Import-LinkageStudy"
                );
        }
    }

    /// <summary>
    /// Adds the rows of a delimited file, and stops at the first that cannot be used.
    /// </summary>
    public void AddFile(string path, Work work)
    {
        // A title may hold one such word, but hardly two.
        static bool IsHeader(RowHeader header) =>
            KeyColumns.Count(header.Has) >= 2
            || header.IsOfPedigree
            || MerlinTable.IsInformation(header);

        bool Take(InputRow row)
        {
            if (!row.Header.IsOfPedigree)
            {
                Add(row);
                return true;
            }

            study = HasStudy
                ? throw row.Fault(SecondStudy)
                : StudyImporter.Import(
                    new ImportOptions { Path = path, IgnoresMarkers = true },
                    work
                );
            return false;
        }

        const string Wanted =
            "scan, score or null rows, such as Chromosome,Position,LOD or Family,Position,Score. "
            + "For a pedigree file, use Import-LinkageStudy";
        if (!TableFile.Read(path, IsHeader, Wanted, Take, work))
        {
            work.Warn($"{Path.GetFileName(path)} has no rows below its header.");
        }
    }

    /// <summary>The request, with the input filled in and checked.</summary>
    public NullRequest Complete(NullRequest request, Work work)
    {
        skipped.Report(work.Warn);
        merlin.Report(work.Warn);
        NullRequest complete = request with
        {
            Scans = ScanSelection.Of(loci),
            Scores = scores.Complete(work),
            DetachedRows = statistics.Complete(work),
            Study = pedigree.IsEmpty
                ? study
                : StudyImporter.Import(
                    new ImportOptions { Rows = pedigree.ToTable(), IgnoresMarkers = true },
                    work
                ),
            Analytic = rates.ApplyTo(request.Analytic, work),
        };
        SelectionCheck.WarnIfPartial(complete, work);
        SelectionCheck.WarnIfNamesRepeat(complete.Scans, work);
        return complete.Checked();
    }

    private static string WhyUnusable(RowHeader header)
    {
        if (header.Has("Verdict"))
        {
            return "this is a peak, but significance depends on every position that was scanned. "
                + "Pipe the scan's rows";
        }

        return CountRows.Fits(header)
            ? "these counts have no statistic yet. Pipe them through "
                + "Test-TriangleConstrainedAsp first"
            : $"this is not a scan, score or null row. It has: {Phrases.List(header.Names)}. A "
                + "score row needs Family, Position and Score, and a scan row Position "
                + "and Lod. If the file has a title line or another delimiter, pipe the "
                + $"file itself, as in: {FileExample}";
    }

    private void Add(InputRow row)
    {
        if (route?.Header != row.Header)
        {
            route = (row.Header, RouteOf(row.Header));
        }

        if (row.Header.IsOfPedigree || !skipped.Skips(row))
        {
            route.Value.Take(row);
        }
    }

    /// <summary>What takes the rows that have these columns.</summary>
    private Action<InputRow> RouteOf(RowHeader header)
    {
        bool hasStatistic = StatisticRows.Fits(header) && !header.Has("Verdict");

        // Our row-by-row cmdlets pass on columns of any name.
        bool isOurTest =
            hasStatistic && (header.Has("AsymptoticPValue") || header.Has("BinomialPValue"));
        return header switch
        {
            _ when isOurTest => statistics.Add,
            { IsOfPedigree: true } => AddPerson,
            _ when SolarTable.Is(header) => Translated(new SolarTable(skipped).Translate),
            _ when MerlinTable.Is(header) => Translated(merlin.Translate),
            _ when MerlinTable.IsInformation(header) => row =>
                skipped.Add(
                    "of MERLIN's information table, which has no LOD",
                    Path.GetFileName(row.Place.File) ?? "INFO"
                ),
            _ when MerlinTable.Unsplit(header) is { } real => Split(real, RouteOf(real)),
            _ when header.Has("Score") => scores.Add,
            _ when Commands.NullRows.Fits(header) => nullRows.Add,
            _ when hasStatistic => statistics.Add,
            _ when header.Has("CrossoverRate") && !header.Has("Verdict") => rates.Add,
            _ when header.Has("Family") && !CountRows.Fits(header) => scores.Add,
            _ => row => throw row.Fault(WhyUnusable(header)),
        };
    }

    private static Action<InputRow> Split(RowHeader real, Action<InputRow> take) =>
        row => take(MerlinTable.Split(row, real));

    private Action<InputRow> Translated(Func<InputRow, InputRow?> translate) =>
        row =>
        {
            if (translate(row) is InputRow ours)
            {
                statistics.Add(ours);
            }
        };

    private void AddPerson(InputRow row) =>
        pedigree.Add(study is null ? row : throw row.Fault(SecondStudy));
}
