using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig;

/// <summary>
/// One tail probability of the total NPL score without linkage, beside the range and cumulants that
/// all rows share.
/// </summary>
public sealed class NplDistributionRow
{
    internal NplDistributionRow(double z, double tail, double median, NplFamilies families)
    {
        (Z, TailProbability, EdgeworthTerm) = (z, tail, families.EdgeworthTerm(z));
        (Minimum, Median, Maximum) = (families.Minimum, median, families.Maximum);
        (K3, K4) = (families.ThirdCumulant, families.FourthCumulant);
        (FamilyCount, Statistic) = (families.Count, families.Options.Statistic);
        (Method, Replicates, Seed) = families.IsExact
            ? (EnumerationMethod.Exact, default(int?), default(int?))
            : (EnumerationMethod.MonteCarlo, families.Options.Vectors, families.Options.Seed);
    }

    public double Z { get; }

    public double TailProbability { get; }

    public double NormalTailProbability => Tails.Normal(Z);

    /// <summary>
    /// F(Z) − Φ(Z), so it is negative where the tail is heavier than the normal one.
    /// </summary>
    public double EdgeworthTerm { get; }

    public double Minimum { get; }

    public double Median { get; }

    public double Maximum { get; }

    /// <summary>The mean, which is 0 because the score is standardised.</summary>
    public double K1 { get; }

    public double K2 { get; } = 1;

    public double K3 { get; }

    public double K4 { get; }

    public int FamilyCount { get; }

    public Statistic Statistic { get; }

    public EnumerationMethod Method { get; }

    public int? Replicates { get; }

    public int? Seed { get; }
}
