using System.Collections;
using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

public abstract partial class GenomewideCmdlet
{
    [Parameter]
    public Statistic? Statistic { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public string? Trait { get; set; }

    [Parameter]
    [ValidateNotNull]
    public IDictionary FamilyWeight { get; set; } = new Hashtable();

    [Parameter]
    public double? CrossoverRate { get; set; }

    [Parameter]
    public RelativeType? RelativeType { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000_000)]
    public int? PairCount { get; set; }

    [Parameter]
    public double? GenomeLength { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    public int? ChromosomeCount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public double[] ChromosomeLength { get; set; } = [];

    [Parameter]
    public double? MarkerSpacing { get; set; }

    [Parameter]
    [ValidateRange(1, 10_000)]
    public int? HermiteTerms { get; set; }

    private protected AnalyticOptions AnalyticOptions() =>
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
