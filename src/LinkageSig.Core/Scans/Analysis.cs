using LinkageSig.Inheritance;
using LinkageSig.Inheritance.Grading;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans.Quantitative;

namespace LinkageSig.Scans;

/// <summary>One statistic, prepared for one study's pedigrees and phenotypes.</summary>
/// <remarks>
/// Simulation calls <see cref="Evaluate"/> from many threads at once, with other genotypes.
/// </remarks>
internal abstract class Analysis(Statistic statistic, IReadOnlyList<string> traits)
{
    public Statistic Statistic => statistic;

    public IReadOnlyList<string> Traits => traits;

    /// <summary>The Analysis column, such as "height RobustScore".</summary>
    public virtual string Name =>
        string.Join(
            ' ',
            new[] { string.Join('+', traits), Title, Variant, Label }.OfType<string>()
        );

    /// <summary>The user's own word for this scan, which ends its name.</summary>
    public string? Label { get; set; }

    /// <summary>
    /// The indexes of the study's families that contribute, in the order of their scores.
    /// </summary>
    public abstract IReadOnlyList<int> Families { get; }

    /// <summary>
    /// Null for an analysis that asks for an expectation instead. Requests in one scan are computed
    /// together.
    /// </summary>
    public virtual IbdRequest? IbdRequest => null;

    /// <summary>For a statistic that rises with one expectation of each family.</summary>
    public virtual MeanQuery? Means => null;

    /// <summary>
    /// For a statistic of pairwise IBD: sums over the same pairs, of which one is large wherever the
    /// statistic is. They only steer simulation, so they need not be exact.
    /// </summary>
    public virtual IReadOnlyList<IEnumerable<SharingTerm>> Directions => [];

    /// <summary>The quantitative traits, as they are analysed.</summary>
    public virtual IEnumerable<Phenotypes> Measurements => [];

    /// <summary>The names of the score components.</summary>
    public virtual IReadOnlyList<string> Components => ["Linkage"];

    public virtual Cone Cone => PolyhedralCone.Orthant(Components.Count);

    public virtual PointwiseLaw Law => PointwiseLaw.OneSided;

    /// <summary>
    /// Why Gaussian multipliers on the family scores are not valid here, or null when they are.
    /// </summary>
    public virtual string? MultiplierObjection => null;

    /// <summary>
    /// The largest effect that the fit can give one score component. A statistic that meets it
    /// falls short of the score test.
    /// </summary>
    public virtual (int Component, double Effect)? EffectLimit => null;

    /// <summary>
    /// Why IBD may not be permuted among families of one shape, or null when it may.
    /// </summary>
    public virtual string? PermutationObjection =>
        $"{statistic} tests sharing among people chosen for their phenotype, and moving IBD "
        + "between such families leaves that sharing in place";

    /// <summary>Why <see cref="Resample"/> is not available, or null when it is.</summary>
    public virtual string? BootstrapObjection =>
        $"{statistic} has no fitted model of the phenotypes to draw from";

    /// <summary>Why a trait's residuals may not be shuffled, or null when they may.</summary>
    public virtual string? ResidualObjection => BootstrapObjection;

    /// <summary>The word for the statistic in <see cref="Name"/>.</summary>
    protected virtual string Title => $"{statistic}";

    /// <summary>What sets this form of the statistic apart from its usual one.</summary>
    protected virtual string? Variant => null;

    /// <summary>The form that was prepared for chromosomes of one kind, or else the first.</summary>
    public virtual Analysis On(ChromosomeKind kind) => this;

    /// <summary>The most that any markers could give, where that is known.</summary>
    public virtual ScanPoint? Highest(Work work) => null;

    public abstract ChromosomeScan Evaluate(ChromosomeData data, ScanDetail detail, Work work);

    /// <summary>
    /// The same analysis, refitted to phenotypes drawn from its null model, with the same people
    /// measured.
    /// </summary>
    public virtual Analysis Resample(RandomStream random, Work work) =>
        throw new NotSupportedException(BootstrapObjection);

    /// <summary>
    /// How many times its nominal size the chi-square is without linkage, given these phenotypes.
    /// </summary>
    public virtual double Inflation(Work work) => 1;

    /// <summary>The same analysis of other values of each trait, in the same people.</summary>
    public virtual Analysis Refit(Func<Phenotypes, Phenotypes> redraw, Work work) =>
        throw new NotSupportedException(ResidualObjection);
}

/// <summary>The large-sample null distribution of the statistic at one position.</summary>
internal enum PointwiseLaw
{
    /// <summary>The square of the positive part of one normal variable.</summary>
    OneSided,
    Triangle,

    /// <summary>A projection on some other cone.</summary>
    OtherCone,

    /// <summary>Not a test statistic with a chi-square law, as a parametric LOD is not.</summary>
    None,
}

internal enum ScanDetail
{
    /// <summary>
    /// Only each point's Z and ChiSquare need be right: all that a replicate uses.
    /// </summary>
    StatisticOnly,
    Full,
}

/// <summary>What an analysis is evaluated on.</summary>
/// <param name="Families">
/// The study's families in their order, perhaps with simulated genotypes.
/// </param>
/// <param name="Ibd">
/// Present when the analysis has an <see cref="Analysis.IbdRequest"/>. It may hold more pairs than
/// that asks for.
/// </param>
internal sealed record ChromosomeData(Grid Grid, IReadOnlyList<Family> Families, StudyIbd? Ibd)
{
    public ChromosomeKind Kind { get; init; }

    public GradeTally? Tally { get; init; }

    public Sampling? Sampling { get; init; }

    public Evidence Evidence(ScanDetail detail) =>
        new(Families, Grid)
        {
            WithInformation = detail == ScanDetail.Full,
            Tally = Tally,
            Sampling = Sampling,
        };
}
