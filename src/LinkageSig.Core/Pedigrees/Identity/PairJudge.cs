using MathNet.Numerics.Distributions;

namespace LinkageSig.Pedigrees;

/// <summary>How two people's genotypes fit their relationship in the pedigree.</summary>
public enum RelatednessVerdict
{
    AsExpected,

    /// <summary>The markers could not tell sibs from strangers.</summary>
    Inconclusive,

    /// <summary>One sample twice, or monozygotic twins.</summary>
    Identical,
    NotParentAndChild,
    Closer,
    MoreDistant,
}

/// <summary>What a pedigree says of two people.</summary>
/// <param name="Inbreeding">The sum of their two coefficients.</param>
/// <param name="Variance">Of their kinship at one place. With inbreeding it is a bound.</param>
internal readonly record struct Relation(double Kinship, double Inbreeding, double Variance)
{
    public bool IsParentAndChild { get; init; }

    public bool AreTwins { get; init; }

    public bool IsLineal { get; init; }

    public static Relation Of(Specimen one, Specimen other)
    {
        // A stretch of autozygosity moves the estimate by up to 3/4 for each of them, through
        // both its numerator and its denominator.
        const double PerInbreeding = 0.3;
        double inbreeding = one.Inbreeding + other.Inbreeding;
        if (one.Family != other.Family)
        {
            return new Relation(0, inbreeding, PerInbreeding * inbreeding);
        }

        // Kinship at a place is 0, 1/4 or 1/2, so its mean square is Φ/4 + Δ₇/8.
        Pedigree pedigree = one.Pedigree;
        double kinship = pedigree.Kinship(one.Index, other.Index);
        double variance =
            kinship * (0.25 - kinship) + pedigree.BothShared(one.Index, other.Index) / 8;
        return new Relation(kinship, inbreeding, Math.Max(0, variance) + PerInbreeding * inbreeding)
        {
            IsParentAndChild = one.IsParentOf(other) || other.IsParentOf(one),
            AreTwins = pedigree.FirstTwin(one.Index) == pedigree.FirstTwin(other.Index),
            IsLineal = kinship > 0 && (one.IsAncestorOf(other) || other.IsAncestorOf(one)),
        };
    }
}

/// <summary>Estimates a pair's sharing, and holds it against a relationship.</summary>
/// <param name="pairs">How many will be judged, so that none of them fails by chance.</param>
internal sealed class PairJudge(IdentityPanel panel, long pairs)
{
    private const double FalseAlarms = 1e-3;

    // Less than this may come from errors, ancestry or the kinship of a whole population.
    private const double SmallestGap = 0.035;

    // Neighbouring sites are not independent.
    private const double Inflation = 2;
    private const int FewestHeterozygous = 20;

    private readonly double critical = Math.Max(
        4,
        -Normal.InvCDF(0, 1, FalseAlarms / 2 / Math.Max(1, pairs))
    );

    /// <summary>The Ibd0 that errors may give a parent and child. Sibs have 1/4.</summary>
    public double ErrorAllowance { get; init; } = 0.1;

    /// <summary>
    /// A random allele of each differs with the chance H(1 − Φ), and each person is heterozygous
    /// with the chance H(1 − F), so the frequencies cancel. With F = 0 this is KING's robust
    /// estimate within families.
    /// </summary>
    public static double Kinship(PairCounts counts, Relation relation) =>
        1 - (counts.Heterozygous + counts.Distance) / (4 * OutbredHeterozygous(counts, relation));

    public static bool AreAlike(PairCounts counts) => counts.Distance < 0.15 * counts.Heterozygous;

    /// <summary>The share of the genome at which they have no allele in common by descent.</summary>
    public double Ibd0(PairCounts counts, Relation relation) =>
        Math.Min(1, counts.Opposite / OppositeIfUnrelated(counts, relation));

    public RelatednessVerdict Judge(PairCounts counts, Relation relation)
    {
        if (counts.Heterozygous < FewestHeterozygous)
        {
            return RelatednessVerdict.Inconclusive;
        }

        if (relation.AreTwins)
        {
            bool differ = IsTooMany(counts.Distance, 0.15 * counts.Heterozygous);
            return differ ? RelatednessVerdict.MoreDistant : RelatednessVerdict.AsExpected;
        }

        double gap = Kinship(counts, relation) - relation.Kinship;
        double tolerance = Math.Max(SmallestGap, critical * StandardError(counts, relation, gap));
        if (gap > tolerance && AreAlike(counts))
        {
            return RelatednessVerdict.Identical;
        }

        if (relation.IsParentAndChild)
        {
            double unrelated = OppositeIfUnrelated(counts, relation);
            return IsTooMany(counts.Opposite, ErrorAllowance * unrelated)
                    ? RelatednessVerdict.NotParentAndChild
                : IsTooMany(unrelated, ErrorAllowance * unrelated) ? RelatednessVerdict.AsExpected
                : RelatednessVerdict.Inconclusive;
        }

        // People of different ancestry have a negative estimate.
        bool isFurther = -gap > tolerance && relation.Kinship > tolerance / 2;
        return gap > tolerance ? RelatednessVerdict.Closer
            : isFurther ? RelatednessVerdict.MoreDistant
            : tolerance > 0.25 ? RelatednessVerdict.Inconclusive
            : RelatednessVerdict.AsExpected;
    }

    private static double OutbredHeterozygous(PairCounts counts, Relation relation) =>
        counts.Heterozygous / (2 - relation.Inbreeding);

    private double OppositeIfUnrelated(PairCounts counts, Relation relation) =>
        panel.OppositePerHeterozygote * OutbredHeterozygous(counts, relation);

    /// <summary>The root of a Poisson count has a standard deviation of 1/2.</summary>
    private bool IsTooMany(double count, double allowed) =>
        Math.Sqrt(count) > Math.Sqrt(allowed) + critical / 2;

    /// <summary>From the chance of meiosis over this map, and from the sampling of sites.</summary>
    private double StandardError(PairCounts counts, Relation relation, double gap)
    {
        // Distant relatives' sharing has a long upper tail, so the variance is taken halfway there.
        double halfway = Math.Clamp(relation.Kinship + gap / 2, 0, 0.125);
        bool canVary = relation.Kinship > 0 && !relation.IsParentAndChild;
        double atOnePlace = Math.Max(relation.Variance, canVary ? halfway * (0.25 - halfway) : 0);
        double meiosis =
            atOnePlace * (relation.IsLineal ? panel.LinealShare : panel.CollateralShare);

        // The estimate is the ratio of BothHeterozygous − 2 Opposite to Heterozygous.
        double kinship = relation.Kinship;
        double squares =
            counts.BothHeterozygous * (1 - 2 * kinship) * (1 - 2 * kinship)
            + counts.OneHeterozygous * kinship * kinship
            + counts.Opposite * 4;
        return Math.Sqrt(meiosis + Inflation * squares / counts.Heterozygous / counts.Heterozygous);
    }
}
