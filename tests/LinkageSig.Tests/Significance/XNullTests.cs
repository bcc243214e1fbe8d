using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;
using LinkageSig.Simulation;

namespace LinkageSig.Tests.Significance;

public class XNullTests
{
    private static readonly Work Work = Designs.OneThread;

    [Theory]
    [InlineData("Brothers2")]
    [InlineData("Sisters2")]
    [InlineData("Sibs2")]
    public void Sibs_on_X_cross_over_at_the_rate_of_their_mothers_two_meioses(string shape)
    {
        Study study = XDesigns.Of([(shape, 1)], MarkerMaps.X).Affected().Draw();
        LawOptions options = new() { Kind = ChromosomeKind.X };

        Assert.Equal(
            2,
            NplFamilies.Laws(study.Families, 0, options, Work)[0].CrossoverRate.Value,
            1e-9
        );
    }

    [Theory]
    [InlineData(EnumerationMethod.Exact)]
    [InlineData(EnumerationMethod.MonteCarlo)]
    public void The_sons_of_two_sisters_have_the_rate_of_their_closed_form(EnumerationMethod method)
    {
        // They share the grandfather's X with chance 1/4, and one of the grandmother's with 1/8. A
        // crossover in either mother changes that with chance 3/4, and in the grandmother 1/4.
        Pedigree pedigree = Shapes.Of(
            (0, 0),
            (0, 0),
            (1, 2),
            (1, 2),
            (0, 0),
            (0, 0),
            (5, 3),
            (6, 4)
        );
        double expected = (2 * 0.75 + 2 * 0.25) / (4 * 0.375 * 0.625);
        LawOptions options = new() { Kind = ChromosomeKind.X, Method = method };

        Estimate rate = FamilyLaws
            .Of([("F", AffectedPedigree.Of(pedigree, [6, 7], options.Kind))], options, Work)[0]
            .CrossoverRate;

        Assert.Equal(expected, rate.Value, 1e-9 + 4 * rate.StandardError);
    }

    [Theory]
    [InlineData(Statistic.NplAll, NullMethod.Dense)]
    [InlineData(Statistic.NplAll, NullMethod.Adjusted)]
    [InlineData(Statistic.TriangleAsp, NullMethod.ChiSquareMixture)]
    public void A_formula_takes_the_autosomes_and_X_as_independent(
        Statistic statistic,
        NullMethod method
    )
    {
        (string, int)[] shapes = [("Cousins2+1", 20), ("Sisters2", 10)];
        ScanSelection whole = XDesigns
            .Of(shapes, 1, 2, MarkerMaps.X)
            .Affected()
            .Draw()
            .Scanned(statistic)[0];
        double Quiet(ScanSelection scan) => 1 - PValue(scan, method, 7).Value;

        Assert.Equal(
            Quiet(whole.Part(onX: false)) * Quiet(whole.Part(onX: true)),
            Quiet(whole),
            1e-9
        );
    }

    [Theory]
    [InlineData(Statistic.NplAll)]
    [InlineData(Statistic.TriangleAsp)]
    public void Fully_informative_processes_agree_with_gene_dropping(Statistic statistic)
    {
        ScanSelection scan = XDesigns
            .Of(XDesigns.EachKindOfPair, 1, MarkerMaps.X)
            .Affected()
            .Draw()
            .Scanned(statistic)[0];

        Estimate simulated = PValue(scan, NullMethod.FullInformation, 4.1);
        Estimate dropped = PValue(scan, NullMethod.GeneDrop, 4.1);

        Assert.Equal(
            dropped.Value,
            simulated.Value,
            4 * double.Hypot(dropped.StandardError, simulated.StandardError)
        );
    }

    [Fact]
    public void Multipliers_give_sib_pairs_on_X_their_three_components()
    {
        (string, int)[] shapes = [("Brothers2", 100), ("Sisters2", 100), ("Sibs2", 100)];
        ScanSelection whole = XDesigns
            .Of(shapes, 1, MarkerMaps.X)
            .Affected()
            .Draw()
            .Scanned(Statistic.TriangleAsp)[0];

        Estimate onX = PValue(
            whole with
            {
                Points =
                [
                    [],
                    [1],
                ],
            },
            NullMethod.Multiplier,
            3
        );
        Estimate autosomal = PValue(
            whole with
            {
                Points =
                [
                    [1],
                    [],
                ],
            },
            NullMethod.Multiplier,
            3
        );

        Assert.Equal(
            Tails.ChiBarSquare(3, 0.125, 0.375, 0.375, 0.125),
            onX.Value,
            4 * onX.StandardError
        );
        Assert.Equal(
            LinkageSig.Scans.Triangle.TriangleFit.Tail(3),
            autosomal.Value,
            4 * autosomal.StandardError
        );
    }

    [Fact]
    public void The_autosomes_have_one_null_with_and_without_X_and_stored_rows_say_what_they_lack()
    {
        Study study = XDesigns
            .Of([("Cousins1+1", 5), ("Sibs2", 5)], 1, MarkerMaps.X)
            .Affected()
            .Draw();
        Study without = new(
            [
                .. study.Families.Select(family =>
                    family with
                    {
                        Genotypes = family.Genotypes.AtMarkers([0, 1, 2]),
                    }
                ),
            ],
            [.. study.Markers.Take(3)],
            study.Traits
        );
        ScanSelection[] whole = study.Scanned(Statistic.NplAll);
        NullShard Draw(ScanSelection scan) =>
            NullShard.Draw(
                new NullRequest
                {
                    Method = NullMethod.GeneDrop,
                    Scans = [scan],
                    Replicates = 20,
                },
                1,
                1,
                Work
            );

        NullShard stored = Draw(without.Scanned(Statistic.NplAll)[0]);
        NullShard again = Draw(whole[0].Part(onX: false));

        Assert.Equal(stored.Run, again.Run);
        Assert.Equal(stored.Maxima, again.Maxima);
        LinkageException fault = Assert.Throws<LinkageException>(() =>
            MergedNull.Of(
                [.. stored.Maxima.Select((maximum, i) => (stored.Run, i + 1, maximum))],
                whole
            )
        );
        Assert.Contains("without X", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(23, 1, 22, 23)]
    [InlineData(23, 1, Study.AnyX)]
    [InlineData(30, 23, 29, Study.AnyX)]
    [InlineData(null, 22, 23, 24)]
    [InlineData(null, 23)]
    public void Rows_from_a_file_have_X_where_they_name_it_or_end_at_23(
        int? expected,
        params int[] chromosomes
    ) => Assert.Equal(expected, XInRows.Number(chromosomes));

    private static Estimate PValue(ScanSelection scan, NullMethod method, double level)
    {
        NullRequest request = new()
        {
            Method = method,
            Scans = [scan],
            Scale = StatisticScale.NplScore,
            Replicates = 2000,
            Analytic = new() { MarkerSpacing = 10 },
        };
        return NullCatalog.Build(request, Work).PValue(level, Work);
    }
}
