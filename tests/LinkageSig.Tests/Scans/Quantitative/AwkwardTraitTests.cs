using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Scans.Quantitative;

public class AwkwardTraitTests
{
    // Untyped parents and weak markers leave the imputed variance at its least steady.
    private static readonly StudyDesign Pairs = new StudyDesign(
        FamilyTemplate.OfShapes([("Sibs2", 100)], absentParents: 1),
        MarkerMaps.WithAlleles(MarkerMaps.Evenly([1500], 10), 2)
    ).Measured();

    [Theory]
    [InlineData(Statistic.RobustHigherMoment)]
    [InlineData(Statistic.Regression)]
    public void An_outlying_pair_makes_no_false_peak_and_is_named(Statistic statistic)
    {
        (ScanSelection scan, List<string> warnings) = Scan(WithOutlyingPair(), statistic);

        Assert.InRange(LodScale.ToLod(scan.Maximum(StatisticScale.ChiSquare)), 0, 3);
        Assert.Matches("2 extreme people.* F1/3 .* F1/4 .*RankNormal", warnings[^1]);
    }

    [Fact]
    public void HigherMoment_says_when_its_score_varies_more_than_it_assumes()
    {
        (_, List<string> warnings) = Scan(WithOutlyingPair(), Statistic.HigherMoment);
        Assert.Contains(warnings, said =>
            said.Contains("cannot be trusted", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("Sibs2", 150)]
    [InlineData("Cousins2+2", 12)]
    public void At_most_one_normal_trait_in_a_hundred_is_called_extreme_or_selected(
        string shape,
        int count
    )
    {
        const int studies = 300;
        StudyDesign design = Of(shape, count, 0).Measured();
        bool IsDoubted(int seed) =>
            Says(Scan(design.Draw(seed), Statistic.HigherMoment).Warnings, "extreme", "selected");

        Assert.InRange(Enumerable.Range(1, studies).Count(IsDoubted), 0, studies / 100);
    }

    [Fact]
    public void HigherMoment_is_distrusted_for_a_normal_trait_only_where_it_is_inflated()
    {
        // The robust form has the same score, over its variance given the phenotypes.
        static double Height(Study study, Statistic statistic) =>
            Scan(study, statistic)
                .Scan.Scan.Chromosomes.SelectMany(along => along.Points)
                .Sum(point => point.Z * point.Z);

        Study[] distrusted =
        [
            .. Enumerable
                .Range(1, 300)
                .Select(Of("Cousins2+2", 12, 0).Measured().Draw)
                .Where(study => Says(Scan(study, Statistic.HigherMoment).Warnings, "trusted")),
        ];

        Assert.InRange(distrusted.Length, 1, 15);
        Assert.All(distrusted, study =>
            Assert.InRange(
                Height(study, Statistic.HigherMoment) / Height(study, Statistic.RobustHigherMoment),
                1.3,
                100
            )
        );
    }

    private static bool Says(List<string> warnings, params string[] words) =>
        warnings.Any(warning => words.Any(warning.Contains));

    private static Study WithOutlyingPair()
    {
        Study study = Pairs.Draw();
        Family first = study.Families[0] with
        {
            Values =
            [
                [double.NaN, double.NaN, 8, 7.5],
            ],
        };
        return study with { Families = [first, .. study.Families.Skip(1)] };
    }

    private static (ScanSelection Scan, List<string> Warnings) Scan(
        Study study,
        Statistic statistic
    )
    {
        List<string> warnings = [];
        Work work = OneThread with { Warn = warnings.Add };
        ScanOptions options = new() { Statistics = [statistic], Step = 2 };
        return (ScanSelection.Whole(new ScanPlan(study, options, work).Run(work)[0]), warnings);
    }
}
