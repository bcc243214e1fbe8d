using System.Collections;
using System.Management.Automation;
using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>
/// The parameters that ask for a genome-wide null distribution, which
/// <see cref="GenomewideQuery"/> then finds.
/// </summary>
public abstract class GenomewideCmdlet : LinkageCmdlet
{
    protected GenomewideCmdlet() => Query = new GenomewideQuery(this);

    [Parameter(ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyCollection]
    public PSObject?[]? InputObject { get; set; }

    [Parameter]
    public NullMethod Method { get; set; }

    [Parameter]
    public Alternative Alternative { get; set; }

    [Parameter]
    [ValidateSet(ScaleNames.Lod, ScaleNames.NplScore)]
    public string? Scale { get; set; }

    [Parameter]
    public int Seed { get; set; } = RandomStream.NewSeed();

    [Parameter]
    [ValidateRange(1, NullRequest.MaxReplicates)]
    public int? Replicates { get; set; }

    [Parameter]
    [ValidateRange(1, MostThreads)]
    public int ThrottleLimit { get; set; } = Environment.ProcessorCount;

    // A scan already says all of this, so only a FormulaCmdlet shows the rest.
    [Parameter(DontShow = true)]
    public virtual Statistic? Statistic { get; set; }

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public virtual string? Trait { get; set; }

    [Parameter(DontShow = true)]
    [ValidateNotNull]
    public virtual IDictionary FamilyWeight { get; set; } = new Hashtable();

    [Parameter(DontShow = true)]
    public virtual double? CrossoverRate { get; set; }

    [Parameter(DontShow = true)]
    public virtual RelativeType? RelativeType { get; set; }

    [Parameter(DontShow = true)]
    [ValidateRange(1, 1_000_000_000)]
    public virtual int? PairCount { get; set; }

    [Parameter(DontShow = true)]
    public virtual double? GenomeLength { get; set; }

    [Parameter(DontShow = true)]
    [ValidateRange(1, 1000)]
    public virtual int? ChromosomeCount { get; set; }

    [Parameter(DontShow = true)]
    [ValidateNotNullOrEmpty]
    public virtual double[] ChromosomeLength { get; set; } = [];

    [Parameter(DontShow = true)]
    public virtual double? MarkerSpacing { get; set; }

    [Parameter(DontShow = true)]
    [ValidateRange(0, 10_000)]
    public virtual int? HermiteTerms { get; set; }

    private protected GenomewideQuery Query { get; }

    private protected sealed override int Threads => ThrottleLimit;

    /// <summary>What the parameters ask for, without the input.</summary>
    internal NullRequest NullOptions() =>
        new()
        {
            Method = Method,
            Alternative = Alternative,
            Scale = Scale is null ? null : ScaleNames.Parse(Scale),
            Seed = Seed,
            Replicates = Replicates,
            Analytic = AnalyticOptions(),
        };

    private protected override void Process() => Query.Add(InputObject ?? []);

    private AnalyticOptions AnalyticOptions() =>
        new()
        {
            Statistic = Statistic,
            Trait = Trait,
            FamilyWeights = FamilyWeightArgument.Parse(FamilyWeight),
            CrossoverRate = CrossoverRate,
            RelativeType = RelativeType,
            PairCount = PairCount,
            GenomeLength = GenomeLength,
            ChromosomeCount = ChromosomeCount,
            ChromosomeLengths = ChromosomeLength,
            MarkerSpacing = MarkerSpacing,
            HermiteTerms = HermiteTerms,
        };
}
