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
    public void At_most_one_normal_trait_in_a_hundred_is_doubted(string shape, int count)
    {
        const int studies = 300;
        StudyDesign design = Of(shape, count, 0).Measured();
        string[] doubts = ["extreme", "selected", "trusted"];
        bool IsDoubted(int seed) =>
            Scan(design.Draw(seed), Statistic.HigherMoment)
                .Warnings.Any(warning => doubts.Any(warning.Contains));

        Assert.InRange(Enumerable.Range(1, studies).Count(IsDoubted), 0, studies / 100);
    }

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
