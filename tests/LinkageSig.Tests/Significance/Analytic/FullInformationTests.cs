using LinkageSig.Inheritance.Laws;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Triangle;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Tests.Significance.Analytic;

public class FullInformationTests
{
    private const int Replicates = 10_000;

    [Theory]
    [InlineData(null)]
    [InlineData(10.0)]
    public void One_grandparent_pair_stays_apart_until_a_crossover(double? spacing)
    {
        // On each of two chromosomes it must start apart, then show no crossover in 30 cM or no
        // recombination in three gaps.
        double apart =
            0.5 * (spacing is null ? Math.Exp(-0.3) : Math.Pow((1 + Math.Exp(-0.2)) / 2, 3));
        AnalyticOptions options = new()
        {
            PairCount = 1,
            RelativeType = RelativeType.Grandparent,
            ChromosomeLengths = [30, 30],
            MarkerSpacing = spacing,
        };
        AssertChance(
            1 - apart * apart,
            options.Null(NullMethod.FullInformation, replicates: Replicates).AtZ(1)
        );
    }

    [Theory]
    [InlineData(20)]
    [InlineData(5)]
    [InlineData(0)]
    public void Tabled_and_walked_families_match_the_exact_chain(int maxBits)
    {
        // The sibs have 4 bits and the cousins 6, so none, one or both are walked.
        Affected[] families = [Affected.Sibs(3), Affected.Cousins(2, 1)];
        NplFamilies weighted = Affected
            .StudyOf(families)
            .Families(new() { MaxBits = maxBits, Vectors = 50_000 }, new() { ["F1"] = 2 });
        double[][] scores =
        [
            .. families.Select(family =>
                PlainNpl.Scores(family.Pedigree, family.People, Statistic.NplAll)
            ),
        ];
        double[] total =
        [
            .. scores[1]
                .SelectMany(cousins =>
                    scores[0].Select(sibs => (sibs + 2 * cousins) / Math.Sqrt(5))
                ),
        ];

        // Midway across the widest gap between values, so that the error in a sampled mean and
        // variance moves none across it.
        double[] values = [.. total.Where(z => z is > 1 and < 3).Distinct().Order()];
        (double below, double above) = values
            .Zip(values.Skip(1))
            .MaxBy(gap => gap.Second - gap.First);
        double level = (below + above) / 2;

        Genome genome = new([30]);
        TotalScoreProcess process = weighted.Process(genome, genome.MarkersEvery(15), Work.Default);
        AssertChance(
            ChanceOfReaching(total, level, 3, 15),
            Enumerable
                .Range(0, Replicates)
                .Average(r => process.Maximum(new RandomStream(1, r)) > level * level ? 1 : 0)
        );
    }

    [Fact]
    public void The_triangle_counts_match_the_exact_chain_of_each_pair()
    {
        // Four pairs have 16 meioses. A pair shares through a parent when its two bits for that
        // parent agree.
        double[] statistic =
        [
            .. Enumerable
                .Range(0, 1 << 16)
                .Select(vector =>
                {
                    int Pairs(int shared) =>
                        Enumerable
                            .Range(0, 4)
                            .Count(pair =>
                                2 - int.PopCount((vector >> 4 * pair ^ vector >> 4 * pair + 2) & 3)
                                == shared
                            );
                    return new SharingCounts(Pairs(0), Pairs(1), Pairs(2)).Fit().ChiSquare;
                }),
        ];
        AnalyticOptions options = new()
        {
            Statistic = Statistic.TriangleAsp,
            PairCount = 4,
            ChromosomeLengths = [36, 36],
            MarkerSpacing = 12,
        };
        GenomewideNull simulated = options.Null(NullMethod.FullInformation, replicates: Replicates);
        foreach (double level in new[] { 0.5, 2, 5, 10 })
        {
            AssertChance(
                1 - Math.Pow(1 - ChanceOfReaching(statistic, level, 4, 12), 2),
                simulated.AtZ(Math.Sqrt(level))
            );
        }
    }

    [Theory]
    [InlineData(10, 5.43)]
    [InlineData(50, 7.99)]
    [InlineData(100, 9.22)]
    [InlineData(150, 10.15)]
    [InlineData(280, 11.56)]
    public void The_triangle_has_the_5_percent_points_of_an_independent_simulation(
        double length,
        double level
    )
    {
        // That one had 200,000 runs of 500 pairs at 1 cM, which are the defaults.
        AnalyticOptions options = new()
        {
            Statistic = Statistic.TriangleAsp,
            ChromosomeLengths = [length],
        };
        AssertChance(
            0.05,
            options.Null(NullMethod.Auto, replicates: Replicates).AtZ(Math.Sqrt(level))
        );
    }

    [Fact]
    public void A_billion_pairs_at_one_position_have_the_large_sample_tail()
    {
        AnalyticOptions options = new()
        {
            Statistic = Statistic.TriangleAsp,
            ChromosomeLengths = [0],
            PairCount = 1_000_000_000,
        };
        AssertChance(
            0.05,
            options.Null(NullMethod.FullInformation, replicates: Replicates).AtZ(Math.Sqrt(3.417))
        );
    }

    [Theory]
    [InlineData(1, 4.0)]
    [InlineData(2, 3.5)]
    [InlineData(3, 4.0)]
    [InlineData(4, 4.4)]
    [InlineData(5, 4.5)]
    public void Adjusted_is_a_little_conservative_as_in_Figure_5(int pedigree, double z)
    {
        Study study = Affected.Paper(pedigree).Times(60);
        Estimate simulated = new AnalyticOptions()
            .Null(NullMethod.FullInformation, study, 3000)
            .PValue(z * z, Work.Default);
        Assert.InRange(
            new AnalyticOptions().Null(NullMethod.Adjusted, study).AtZ(z),
            simulated.Value - 3 * simulated.StandardError,
            2 * (simulated.Value + 3 * simulated.StandardError)
        );
    }

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.TriangleAsp)]
    public void Threads_change_no_bit(Statistic statistic)
    {
        Study study = Affected.StudyOf(Affected.Sibs(3), Affected.Sibs(12));
        AnalyticOptions options = new() { Statistic = statistic, ChromosomeLengths = [40] };
        IReadOnlyList<double> Maxima(int threads) =>
            (
                (SampledNull)
                    options.Null(
                        NullMethod.FullInformation,
                        study,
                        200,
                        new Work { Threads = threads }
                    )
            ).Maxima;
        Assert.Equal(Maxima(1), Maxima(3));
    }

    [Fact]
    public void No_mixture_of_chi_squares_can_fit_the_triangle_maximum_of_a_long_chromosome()
    {
        // Any such mixture has a variance of at least twice its mean.
        TriangleProcess process = new(500, new Genome([280]).MarkersEvery(1));
        double[] maxima =
        [
            .. Enumerable.Range(0, 2000).Select(run => process.Maximum(new RandomStream(1, run))),
        ];
        double mean = maxima.Average();
        Assert.InRange(
            maxima.Average(maximum => (maximum - mean) * (maximum - mean)) / mean,
            1,
            1.6
        );
    }

    private static void AssertChance(double expected, double simulated) =>
        Assert.Equal(expected, simulated, 4 * Math.Sqrt(expected * (1 - expected) / Replicates));

    /// <summary>
    /// Carries the chance of every inheritance vector from marker to marker, and removes those that
    /// reach the level.
    /// </summary>
    private static double ChanceOfReaching(
        double[] statistic,
        double level,
        int markers,
        double spacing
    )
    {
        double theta = (1 - Math.Exp(-spacing / 50)) / 2;
        double[] chances =
        [
            .. statistic.Select(value => value < level ? 1.0 / statistic.Length : 0),
        ];
        for (int marker = 1; marker < markers; marker++)
        {
            for (int bit = 1; bit < chances.Length; bit *= 2)
            {
                for (int vector = bit; vector < chances.Length; vector = (vector + 1) | bit)
                {
                    double flow = theta * (chances[vector] - chances[vector ^ bit]);
                    chances[vector] -= flow;
                    chances[vector ^ bit] += flow;
                }
            }

            chances = [.. chances.Zip(statistic, (chance, value) => value < level ? chance : 0)];
        }

        return 1 - chances.Sum();
    }
}
