using System.Management.Automation;
using LinkageSig.Pedigrees;
using LinkageSig.Regions;

namespace LinkageSig;

/// <summary>One ALT allele of a VCF, with its carriers and how well it fits the disease.</summary>
public sealed class VariantRow
{
    private readonly Interval interval;
    private readonly Candidate candidate;
    private readonly Variant variant;

    internal VariantRow(Interval interval, Candidate candidate) =>
        (this.interval, this.candidate, variant) = (interval, candidate, candidate.Variant);

    public int Chromosome => interval.Place.Chromosome;

    /// <summary>For the table view.</summary>
    [Hidden]
    public string ChromosomeName => interval.Place.Study.NameOf(Chromosome);

    public int BasePair => variant.Site.BasePair;

    public string? Id => variant.Site.Id;

    public string Ref => variant.Site.Ref;

    public string Alt => variant.Site.Alts[variant.Alt - 1];

    public double? Frequency => variant.Frequency;

    public string Filter => variant.Site.Filter;

    public bool Segregates => candidate.Segregates;

    public RiskGenotype RiskGenotype => candidate.Genotype;

    public int AffectedAtRisk => candidate.Affected;

    public int AffectedNotAtRisk => candidate.Lacking;

    public int UnaffectedAtRisk => candidate.Unaffected;

    public string? AffectedCarriers => Carriers(status => status == Trait.Affected);

    public string? UnaffectedCarriers => Carriers(status => status == Trait.Unaffected);

    /// <summary>Those whose status is unknown.</summary>
    public string? OtherCarriers =>
        Carriers(status => status is not (Trait.Affected or Trait.Unaffected));

    public string? Homozygotes => Names(variant.Who(copies => copies == 2));

    public string? Uncalled => Names(variant.Who(copies => copies == Variant.Uncalled));

    /// <summary>The nearest variant with which it makes a compound heterozygote.</summary>
    public string? Partner => candidate.Partner?.Name;

    public bool IsInInterval => interval.Bounds.Holds(BasePair);

    private static string? Names(IEnumerable<VcfSample> samples) =>
        Cell.List(samples.Select(sample => sample.Name));

    private string? Carriers(Func<double, bool> hasStatus) =>
        Names(variant.Who(copies => copies > 0).Where(sample => hasStatus(sample.Status)));
}
