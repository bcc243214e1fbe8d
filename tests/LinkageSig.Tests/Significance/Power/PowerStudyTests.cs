using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;
using MathNet.Numerics.Distributions;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance.Power;

public class PowerStudyTests
{
    [Fact]
    public void Pointwise_power_is_that_of_the_exact_distribution_of_sharing()
    {
        // With fully informative pairs, the linear Kong–Cox LOD depends on the numbers that share 0
        // and 2 alleles.
        const int Pairs = 20;
        const int Studies = 600;
        double[] weights = [0.49 * 0.49, 2 * (0.49 * 0.49 + 0.21 * 0.49), 0.49];
        double none = weights[0] / weights.Sum();
        double both = weights[2] / weights.Sum();
        double power = 0;
        for (int n2 = 1; n2 <= Pairs; n2++)
        {
            for (int n0 = 0; n0 < n2 && n0 + n2 <= Pairs; n0++)
            {
                double chiSquare =
                    2
                    * new[] { n0, n2 }
                        .Where(n => n > 0)
                        .Sum(n => n * Math.Log(2.0 * n / (n0 + n2)));
                power +=
                    chiSquare > 2.70554
                        ? Binomial.PMF(both, Pairs, n2)
                            * Binomial.PMF(none / (1 - both), Pairs - n2, n0)
                        : 0;
            }
        }

        StudyDesign design = Of("Sibs2", Pairs, 0, 100, 200) with
        {
            Locus = new() { AlleleFrequency = 0.7, Position = 200 },
            Affection = new("disease", [0, 0, 1], 2),
        };
        RejectionRate result = PowerStudy
            .Measure(
                design,
                new PowerOptions
                {
                    Scan = new() { Step = 0 },
                    Methods = [null],
                },
                1,
                Studies,
                Work.Default
            )
            .Single();
        AssertChance(power, result.Rate.Value, Studies);
        Assert.Equal(Math.Sqrt(power * (1 - power) / Studies), result.Rate.StandardError, 0.002);
    }

    [Theory]
    [InlineData(NullMethod.Multiplier)]
    [InlineData(NullMethod.GeneDrop)]
    [InlineData(NullMethod.Permutation)]
    public void Stopping_early_changes_no_verdict(NullMethod method)
    {
        StudyJudge judge = new(
            new PowerOptions
            {
                Methods = [method],
                Alphas = [0.3],
                MultiplierReplicates = 199,
                ResamplingReplicates = 199,
            },
            default
        );
        HashSet<bool> verdicts = [];
        for (int seed = 0; seed < 10; seed++)
        {
            ScanSelection[] scans = Of("Sibs3", 15, 0, 30)
                .Measured(0.2)
                .Draw(seed)
                .Scanned(Statistic.RobustScore, Statistic.HasemanElstonOriginal);
            foreach (
                (ScanSelection scan, Judgement[] judged) in scans.Zip(
                    judge.Judge([.. scans.Select(scan => scan.Scan)], seed, OneThread)
                )
            )
            {
                var full = (SampledNull)
                    NullCatalog.Build(
                        new NullRequest
                        {
                            Method = method,
                            Scans = [scan],
                            Seed = seed,
                            Replicates = 199,
                        },
                        OneThread
                    );
                bool rejects = full.CountReaching(scan.Maximum(full.Scale)) + 1 <= 60;
                Assert.Equal(rejects, judged[0].Rejects(0.3));
                verdicts.Add(rejects);
            }
        }

        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void Auto_holds_its_size_in_a_single_family()
    {
        const int Studies = 1500;
        StudyDesign design = new(
            FamilyTemplate.OfShapes([("Sibs5", 1)], 1),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([30], 10), 3)
        );
        PowerOptions options = new()
        {
            Scan = new() { Step = 10 },
            Alphas = [0.1],
            ResamplingReplicates = 9,
        };
        RejectionRate result = PowerStudy
            .Measure(design.Measured(), options, 2, Studies, Work.Default)
            .Single();
        Assert.Equal(NullMethod.GeneDrop, result.Used.Single().Method);
        AssertChance(0.1, result.Rate.Value, Studies);
    }

    [Fact]
    public void Studies_that_cannot_be_analysed_are_counted_and_reported()
    {
        List<string> warnings = [];
        StudyDesign design = Of("Sibs2", 2, 0) with { Affection = new("disease", [0.6, 0.6, 0.6]) };
        RejectionRate result = PowerStudy
            .Measure(
                design,
                new PowerOptions { Methods = [null] },
                1,
                300,
                OneThread with
                {
                    Warn = warnings.Add,
                }
            )
            .Single();
        int analysed = result.Used.Single().Studies;
        AssertChance(1 - 0.64 * 0.64, analysed / 300.0, 300);
        Assert.StartsWith(
            $"{300 - analysed} of 300 studies could not be analysed",
            warnings[^1],
            StringComparison.Ordinal
        );
    }
}
