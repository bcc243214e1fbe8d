using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Significance.Resampling;

public class ResidualResamplerTests
{
    private static readonly double[] Positions = [0, 20, 40, 60];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_draw_has_the_same_values_and_the_same_likeness_of_sibs(bool isTied)
    {
        Study study = Of("Sibs2", 20_000, 0).Measured().Draw();
        study = Bent(study, value => isTied ? Math.Round(Math.Max(0, value)) : Math.Exp(value / 2));
        Phenotypes trait = Phenotypes.Of(study, 0, new(), OneThread);
        RandomStream random = new(1);

        Phenotypes drawn = new ResidualShuffle(trait, new(), OneThread).Draw(
            (_, scores) =>
            {
                double[] turned = [.. scores];
                RandomRotation.Apply(turned, random);
                return turned;
            }
        );

        static IEnumerable<double> Sorted(Phenotypes each) =>
            each.Families.SelectMany(family => family.Values).Order();
        static double Product(MeasuredFamily family) => family.Values[0] * family.Values[1];
        Assert.Equal(Sorted(trait), Sorted(drawn), (a, b) => Math.Abs(a - b) < 1e-9);
        AssertMean(0, trait.Families.Zip(drawn.Families, (a, b) => Product(a) - Product(b)));
    }

    [Fact]
    public void It_agrees_with_gene_dropping_on_a_log_normal_trait_where_the_bootstrap_warns()
    {
        Study study = Bent(Of("Sibs3", 150, Positions).Measured().Draw(), Math.Exp);
        NullRequest request = new()
        {
            Scans = study.Scanned(Statistic.Score),
            Method = NullMethod.Residuals,
            Replicates = 400,
        };

        double threshold = NullCatalog.Build(request, OneThread).Threshold(0.1, OneThread).Value;

        // Both sides are simulated, which doubles the variance.
        GenomewideNull exact = NullCatalog.Build(
            request with
            {
                Method = NullMethod.GeneDrop,
            },
            OneThread
        );
        AssertChance(0.1, exact.PValue(threshold, OneThread).Value, 200);
        List<string> warnings = [];
        NullCatalog.Build(
            request with
            {
                Method = NullMethod.Bootstrap,
                Replicates = 1,
            },
            OneThread with
            {
                Warn = warnings.Add,
            }
        );
        Assert.Contains("-Method Residuals", Assert.Single(warnings));
    }

    [Fact]
    public void Correlated_traits_keep_their_correlation_whatever_the_threads()
    {
        StudyDesign design = Of("Sibs3", 40, Positions) with
        {
            Traits = [new("a") { PolygenicVariance = 0.4 }, new("b") { PolygenicVariance = 0.4 }],
            PolygenicCorrelation = [0.98],
            EnvironmentalCorrelation = [0.98],
        };
        ScanOptions options = new() { Traits = ["a", "b"], Step = 0 };
        Scan[] scans = new ScanPlan(design.Draw(), options, OneThread).Run(OneThread);

        Assert.InRange(
            Correlation.Pearson(Maxima(scans[0], OneThread), Maxima(scans[1], OneThread)),
            0.7,
            1
        );
        Assert.Equal(Maxima(scans[0], OneThread), Maxima(scans[0], new Work { Threads = 3 }));
    }

    [Theory]
    [InlineData(Statistic.VarianceComponents)]
    [InlineData(Statistic.HasemanElston)]
    public void It_serves_joint_scans_of_traits_measured_in_different_people(Statistic statistic)
    {
        Study study = (
            Of("Sibs4", 40, 0) with
            {
                Traits =
                [
                    new("a") { PolygenicVariance = 0.5 },
                    new("b") { PolygenicVariance = 0.5 },
                ],
            }
        ).Draw();
        Array.ForEach([.. study.Families.Take(20)], family => family.Values[1][2] = double.NaN);
        ScanOptions options = new() { Statistics = [statistic], Joint = true };
        Scan scan = new ScanPlan(study, options, OneThread).Run(OneThread)[0];

        IReadOnlyList<double> maxima = Maxima(scan, OneThread);
        IReadOnlyList<double> dropped = Maxima(scan, OneThread, NullMethod.GeneDrop);

        AssertMean(0, maxima.Zip(dropped, (a, b) => a - b));
    }

    private static IReadOnlyList<double> Maxima(
        Scan scan,
        Work work,
        NullMethod method = NullMethod.Residuals
    )
    {
        NullRequest request = new()
        {
            Scans = [ScanSelection.Whole(scan)],
            Method = method,
            Replicates = 60,
        };
        return ((SampledNull)NullCatalog.Build(request, work)).Maxima;
    }

    private static Study Bent(Study study, Converter<double, double> bend) =>
        study with
        {
            Families =
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Values = [Array.ConvertAll(family.Values[0], bend)],
                    }
                ),
            ],
        };
}
