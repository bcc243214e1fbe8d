using System.Collections;
using System.Management.Automation;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Commands;

/// <summary>Shows the parameters that describe families and a genome to a formula.</summary>
public abstract class FormulaCmdlet : GenomewideCmdlet
{
    [Parameter]
    public override Statistic? Statistic { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(ColumnCompleter))]
    public override string? Trait { get; set; }

    [Parameter]
    [ValidateNotNull]
    public override IDictionary FamilyWeight { get; set; } = new Hashtable();

    [Parameter]
    public override double? CrossoverRate { get; set; }

    [Parameter]
    public override RelativeType? RelativeType { get; set; }

    [Parameter]
    [ValidateRange(1, 1_000_000_000)]
    public override int? PairCount { get; set; }

    [Parameter]
    public override double? GenomeLength { get; set; }

    [Parameter]
    [ValidateRange(1, 1000)]
    public override int? ChromosomeCount { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public override double[] ChromosomeLength { get; set; } = [];

    [Parameter]
    public override double? MarkerSpacing { get; set; }

    [Parameter]
    [ValidateRange(0, 10_000)]
    public override int? HermiteTerms { get; set; }
}
