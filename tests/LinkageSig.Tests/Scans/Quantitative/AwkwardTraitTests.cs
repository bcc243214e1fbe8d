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
    public void A_normal_trait_is_not_called_extreme_or_selected(string shape, int count)
    {
        for (int seed = 1; seed <= 20; seed++)
        {
            (_, List<string> warnings) = Scan(
                Of(shape, count, 0).Measured().Draw(seed),
                Statistic.HigherMoment
            );
            Assert.DoesNotMatch("extreme|selected|trusted", string.Concat(warnings));
        }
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
