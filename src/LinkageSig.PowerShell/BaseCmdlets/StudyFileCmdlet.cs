using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>A cmdlet that reads a study from files, or from pedigree rows in the pipeline.</summary>
public abstract class StudyFileCmdlet : ParallelCmdlet
{
    private protected const string PathSet = "Path";

    private readonly List<TableRow> rows = [];
    private string[] header = [];
    private int rowsSeen;

    [Parameter(Mandatory = true, Position = 0, ParameterSetName = PathSet)]
    [SupportsWildcards]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = "LiteralPath")]
    [Alias("PSPath", "LP")]
    public string? LiteralPath { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true, ParameterSetName = "InputObject")]
    [Alias("Study")]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? DataPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] MapPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] FrequencyPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] PhenotypePath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] MarkerPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] IbdPath { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? PedigreeIndexPath { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] GeneticMapPath { get; set; } = [];

    [Parameter]
    public MapUnit MapUnit { get; set; }

    [Parameter]
    public MapFunction MapFunction { get; set; }

    [Parameter]
    [ValidateRange(1, 998)]
    public int[] Chromosome { get; set; } = [];

    [Parameter]
    [ValidateRange(1, 998)]
    public int? AutosomeCount { get; set; }

    [Parameter]
    [ValidateRange(0.0, 1000.0)]
    public double MinimumSpacing { get; set; }

    [Parameter]
    public AffectionCoding AffectionCoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[] Covariate { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? MissingValue { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Encoding { get; set; }

    private protected abstract void Read(ImportOptions options);

    private protected abstract void Take(LinkageStudy study);

    private protected sealed override void Process()
    {
        switch (InputObject?.BaseObject)
        {
            case null:
                Read(
                    Options() with
                    {
                        Path = InputFile(LiteralPath ?? Path!, LiteralPath is not null),
                    }
                );
                break;
            case LinkageStudy study:
                Take(study);
                break;
            case FileSystemInfo file:
                Read(Options() with { Path = file.FullName });
                break;
            case string path:
                Read(Options() with { Path = InputFile(path) });
                break;
            default:
                AddRow(new InputRow(InputObject, ++rowsSeen));
                break;
        }
    }

    private protected sealed override void End()
    {
        if (rowsSeen > 0)
        {
            Read(Options() with { Rows = new TextTable("The piped table", header, rows) });
        }
    }

    private void AddRow(InputRow row)
    {
        if (row.IsBlank)
        {
            return;
        }

        Dictionary<string, string> cells = new(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, object? value) in row.Cells)
        {
            cells[name] = TextDecoder.Tidy(InputRow.ToText(value) ?? "").Trim();
        }

        header = [.. header.Union(row.Columns, StringComparer.OrdinalIgnoreCase)];

        // Numbered as in the file that Import-Csv read, whose first line is the header.
        rows.Add(
            new TableRow(
                rowsSeen + 1,
                Array.ConvertAll(header, name => cells.GetValueOrDefault(name, ""))
            )
        );
    }

    private ImportOptions Options() =>
        new()
        {
            DataPath = DataPath is null ? null : InputFile(DataPath),
            MapPaths = Resolve(MapPath),
            FrequencyPaths = Resolve(FrequencyPath),
            PhenotypePaths = Resolve(PhenotypePath),
            MarkerPaths = Resolve(MarkerPath),
            IbdPaths = Resolve(IbdPath),
            PedigreeIndexPath = PedigreeIndexPath is null ? null : InputFile(PedigreeIndexPath),
            GeneticMapPaths = Resolve(GeneticMapPath),
            MapUnit = MapUnit,
            MapFunction = MapFunction,
            Chromosomes = Chromosome,
            AutosomeCount = AutosomeCount,
            MinimumSpacing = MinimumSpacing,
            AffectionCoding = AffectionCoding,
            Covariates = Covariate,
            MissingValues = MissingValue,
            Encoding = Encoding,
        };

    private string[] Resolve(string[] paths) =>
        [.. paths.SelectMany(path => InputFiles(path)).Distinct()];
}
