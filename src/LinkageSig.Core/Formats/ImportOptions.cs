using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Where a study's files are, and the answers to what they can leave ambiguous.</summary>
internal sealed record ImportOptions
{
    /// <summary>The pedigree file. Its companions are looked for beside it.</summary>
    public string? Path { get; init; }

    /// <summary>Pedigree rows, in place of a file.</summary>
    public TextTable? Rows { get; init; }

    /// <summary>Whether only pedigrees and phenotypes will be used, so no markers are missed.</summary>
    public bool IgnoresMarkers { get; init; }

    public string? DataPath { get; init; }

    public IReadOnlyList<string> MapPaths { get; init; } = [];

    public IReadOnlyList<string> FrequencyPaths { get; init; } = [];

    public IReadOnlyList<string> PhenotypePaths { get; init; } = [];

    public IReadOnlyList<string> MarkerPaths { get; init; } = [];

    /// <summary>The INFO field of a VCF that holds a population's frequency of each ALT.</summary>
    public string? FrequencyField { get; init; }

    public CallThresholds Thresholds { get; init; } = new();

    /// <summary>Over a human genome, this leaves about 25 SNPs to a cM.</summary>
    public int MostVcfSnps { get; init; } = 150_000;

    /// <summary>The people whose genotypes are left out, as <see cref="SampleNames"/> finds them.</summary>
    public IReadOnlyList<string> ExcludedSamples { get; init; } = [];

    public IReadOnlyList<string> IbdPaths { get; init; } = [];

    /// <summary>SOLAR's pedindex.out, when it is not near the mibd files.</summary>
    public string? PedigreeIndexPath { get; init; }

    /// <summary>Tables of base pairs against cM, for a map that has only base pairs.</summary>
    public IReadOnlyList<string> GeneticMapPaths { get; init; } = [];

    public MapUnit MapUnit { get; init; }

    public MapFunction MapFunction { get; init; }

    /// <summary>The chromosomes of files that do not name theirs, in order.</summary>
    public IReadOnlyList<int> Chromosomes { get; init; } = [];

    /// <summary>
    /// Chromosomes up to this number are autosomes and the rest are not. Null follows the format's
    /// convention.
    /// </summary>
    public int? AutosomeCount { get; init; }

    /// <summary>Use the sex-averaged map where the files have one for each sex too.</summary>
    public bool SexAveraged { get; init; }

    /// <summary>In cM; 0 keeps every marker.</summary>
    public double MinimumSpacing { get; init; }

    /// <summary>Whether to analyse every marker of a dense panel.</summary>
    public bool AllMarkers { get; init; }

    /// <summary>Null estimates it on a dense panel, and is 0 on any other.</summary>
    public double? ErrorRate { get; init; }

    public AffectionCoding AffectionCoding { get; init; }

    /// <summary>Columns that are covariates, whatever their values suggest.</summary>
    public IReadOnlyList<string> Covariates { get; init; } = [];

    /// <summary>
    /// Phenotype codes that replace the conventional numeric ones, -9 and -99.999.
    /// </summary>
    public IReadOnlyList<string>? MissingValues { get; init; }

    /// <summary>The name or number of the code page of files that are not Unicode.</summary>
    public string? Encoding { get; init; }
}
