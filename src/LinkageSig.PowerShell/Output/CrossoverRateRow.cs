using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance.Analytic;

namespace LinkageSig;

/// <summary>
/// How fast the NPL score of one family, or of all together, changes along a chromosome.
/// </summary>
public sealed class CrossoverRateRow
{
    internal CrossoverRateRow(
        string name,
        IReadOnlyList<Family> families,
        int trait,
        Estimate rate,
        bool isExact,
        LawOptions options
    )
    {
        Family = name;
        Affected = families.Sum(family => family.Affected(trait).Length);
        Meioses = families.Sum(family => new Descent(family.Pedigree, options.Kind).Meioses.Length);
        (CrossoverRate, StandardError) = rate;
        Statistic = options.Statistic;
        (Method, Replicates, Seed) = isExact
            ? (EnumerationMethod.Exact, default(int?), default(int?))
            : (EnumerationMethod.MonteCarlo, options.Vectors, options.Seed);
    }

    public string Family { get; }

    public int Affected { get; }

    public int Meioses { get; }

    /// <summary>Per Morgan.</summary>
    public double CrossoverRate { get; }

    public EnumerationMethod Method { get; }

    public double StandardError { get; }

    public Statistic Statistic { get; }

    public int? Replicates { get; }

    public int? Seed { get; }
}
