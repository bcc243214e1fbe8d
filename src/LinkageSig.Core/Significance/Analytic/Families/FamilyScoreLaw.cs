using LinkageSig.Numerics;

namespace LinkageSig.Significance.Analytic;

/// <summary>How one family's standardised NPL score behaves without linkage, under fully informative markers.</summary>
internal abstract class FamilyScoreLaw
{
    /// <summary>The score's values, with mean 0 and variance 1. A constant score has the one value 0.</summary>
    public abstract IReadOnlyList<(double Z, double Probability)> Outcomes { get; }

    /// <summary>ρ, per Morgan.</summary>
    public abstract Estimate CrossoverRate { get; }

    public bool IsConstant => Outcomes.Count == 1;

    public double Moment(int order) =>
        Outcomes.Sum(outcome => outcome.Probability * Math.Pow(outcome.Z, order));
}
