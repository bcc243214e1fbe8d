using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Inheritance.Laws;

/// <summary>How one family's score of descent behaves without linkage.</summary>
internal abstract class ScoreLaw(DescentScore score)
{
    public DescentScore Score => score;

    /// <summary>Of the raw score.</summary>
    public abstract double Mean { get; }

    /// <summary>
    /// The standardised values, with mean 0 and variance 1. A constant score has only 0.
    /// </summary>
    public abstract IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    /// <summary>The standard deviation of the raw score.</summary>
    public abstract double Deviation { get; }

    /// <summary>The least and the greatest standardised score of any descent.</summary>
    public abstract (double Lowest, double Highest) Range { get; }

    /// <summary>ρ, per Morgan, where the law was made with the sexes' rates.</summary>
    public abstract Estimate CrossoverRate { get; }

    public abstract bool IsExact { get; }

    public bool IsConstant => Outcomes.Count == 1;

    /// <summary>From every inheritance vector.</summary>
    public static ScoreLaw Enumerate(
        Descent descent,
        int[] affected,
        DescentScore score,
        BySex rates,
        Work work
    ) => new ExactScoreLaw(new InheritanceSpace(descent), affected, score, rates, work);

    /// <summary>
    /// Ängquist and Hössjer (12) with a rising function of Z in its place, and the rates that gave
    /// <see cref="CrossoverRate"/>.
    /// </summary>
    public abstract double CrossoverRateOf(Func<double, double> transform, Work work);

    public double Standardise(double raw) => (raw - Mean) / Deviation;

    public double Moment(int order) =>
        Outcomes.Sum(outcome => outcome.Probability * Math.Pow(outcome.Z, order));

    /// <summary>
    /// λ of Ängquist and Hössjer (24): a meiosis's crossovers per Morgan of the map.
    /// </summary>
    protected static double RateIn(Descent descent, int slot, BySex rates) =>
        descent.Pedigree[descent.ParentOf(slot)].Sex == Sex.Female ? rates.Female : rates.Male;
}
