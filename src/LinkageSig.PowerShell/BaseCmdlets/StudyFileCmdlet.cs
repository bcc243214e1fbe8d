using System.Management.Automation;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>The parameters that name a pedigree, which <see cref="StudyInput"/> reads.</summary>
public abstract class StudyFileCmdlet : LinkageCmdlet
{
    private protected const string PathSet = "Path";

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
    public string[] PhenotypePath { get; set; } = [];

    [Parameter]
    public AffectionCoding AffectionCoding { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string[]? MissingValue { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Encoding { get; set; }

    [Parameter]
    [ValidateRange(1, MostThreads)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    // The rest matter only to an ImportCmdlet, which shows them. Elsewhere they bind because
    // version 1.0.0 had them.
    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] MapPath { get; set; } = [];

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] FrequencyPath { get; set; } = [];

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] MarkerPath { get; set; } = [];

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] IbdPath { get; set; } = [];

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string? PedigreeIndexPath { get; set; }

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] GeneticMapPath { get; set; } = [];

    [Parameter(DontShow = true)]
    public virtual MapUnit MapUnit { get; set; }

    [Parameter(DontShow = true)]
    public virtual MapFunction MapFunction { get; set; }

    [Parameter(DontShow = true)]
    [ValidateRange(1, Study.AnyX)]
    public virtual int[] Chromosome { get; set; } = [];

    [Parameter(DontShow = true)]
    [ValidateRange(1, 998)]
    public virtual int? AutosomeCount { get; set; }

    [Parameter(DontShow = true)]
    [ValidateRange(0.0, 1000.0)]
    public virtual double MinimumSpacing { get; set; }

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual string[] Covariate { get; set; } = [];

    private protected sealed override int Threads => ThrottleLimit;

    internal virtual ImportOptions ImportOptions() =>
        new()
        {
            DataPath = DataPath is null ? null : this.InputFile(DataPath),
            MapPaths = this.InputFiles(MapPath),
            FrequencyPaths = this.InputFiles(FrequencyPath),
            PhenotypePaths = this.InputFiles(PhenotypePath),
            MarkerPaths = this.InputFiles(MarkerPath),
            IbdPaths = this.InputFiles(IbdPath),
            PedigreeIndexPath = PedigreeIndexPath is null
                ? null
                : this.InputFile(PedigreeIndexPath),
            GeneticMapPaths = this.InputFiles(GeneticMapPath),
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
}
