using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;
using MathNet.Numerics.Distributions;

namespace LinkageSig.Tests.Significance.Analytic;

/// <summary>The closed forms of Ängquist and Hössjer's Appendix A.</summary>
public class ExtremeValueTests
{
    public static TheoryData<double, double, double[]> Scans { get; } =
        new()
        {
            { 3, 2, [100] },
            { 3.5, 1, [60, 240] },
            { 4.5, 8 / 3.0, [.. Enumerable.Repeat(162.5, 22)] },
        };

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_chromosome_of_no_length_has_the_pointwise_tail(double level) =>
        Assert.Equal(Above(level), Formula(NullMethod.Dense, 2, [0]).AtZ(level), 1e-12);

    [Theory]
    [MemberData(nameof(Scans))]
    public void Ever_closer_markers_give_the_clump_formula(
        double level,
        double rate,
        double[] lengths
    )
    {
        double p = Formula(NullMethod.Sparse, rate, lengths, spacing: 1e-6).AtZ(level);
        Assert.Equal(1, p / ClumpFormula(level, rate, lengths), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Scans))]
    public void Dense_differs_from_the_clump_formula_only_by_Mills_ratio(
        double level,
        double rate,
        double[] lengths
    )
    {
        // T (1 − Φ(T)) lies between φ(T) (1 − 1/T²) and φ(T).
        double p = Formula(NullMethod.Dense, rate, lengths).AtZ(level);
        Assert.InRange(p / ClumpFormula(level, rate, lengths), 1 - 1 / (level * level), 1);
    }

    [Theory]
    [MemberData(nameof(Scans))]
    public void Chromosomes_pass_a_level_independently(double level, double rate, double[] lengths)
    {
        double none = lengths.Aggregate(1.0, (product, length) =>
            product * (1 - Formula(NullMethod.Dense, rate, [length]).AtZ(level))
        );
        Assert.Equal(1 - none, Formula(NullMethod.Dense, rate, lengths).AtZ(level), 1e-12);
    }

    private static double Above(double level) => Normal.CDF(0, 1, -level);

    /// <summary>(27), with the clump intensity (26). For one chromosome it is (25).</summary>
    private static double ClumpFormula(double level, double rate, double[] lengths)
    {
        double intensity = 2 * rate * level * Normal.PDF(0, 1, level);
        double morgans = lengths.Sum() / 100;
        return 1 - Math.Pow(1 - Above(level), lengths.Length) * Math.Exp(-intensity * morgans);
    }

    private static GenomewideNull Formula(
        NullMethod method,
        double rate,
        double[] lengths,
        double? spacing = null
    ) =>
        new AnalyticOptions
        {
            CrossoverRate = rate,
            ChromosomeLengths = lengths,
            MarkerSpacing = spacing,
        }.Null(method);
}
