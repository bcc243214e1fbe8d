using LinkageSig.Scans;
using LinkageSig.Scans.Npl;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// The size of the papers' less usual tests, on a short chromosome without linkage.
/// </summary>
internal static class OtherForms
{
    private const int Studies = 600;

    public static IEnumerable<Table> Measure(Run run)
    {
        TraitDesign trait = new("first") { PolygenicVariance = 0.4 };
        StudyDesign sibs = Design("Sibs3", 200) with
        {
            Traits = [trait, trait with { Name = "second" }],
        };
        StudyDesign cousins = Design("Cousins2+1", 150) with { Traits = [trait] };
        StudyDesign affected = Design("Sibs3", 100) with { Affection = new("disease", [1, 1, 1]) };
        (string Name, StudyDesign Design, ScanOptions Scan)[] cells =
        [
            (
                "`Score -Joint`, 200 sibships of 3",
                sibs,
                new() { Statistics = [Statistic.Score], Joint = true }
            ),
            (
                "`RobustScore -Joint`, the same",
                sibs,
                new() { Statistics = [Statistic.RobustScore], Joint = true }
            ),
            (
                "`HasemanElston -AllRelatives`, 150 cousin pedigrees",
                cousins,
                new()
                {
                    Statistics = [Statistic.HasemanElston],
                    Quantitative = new() { AllRelatives = true },
                }
            ),
            (
                "`NplAll -Model EmpiricalVariance`, 100 sibships of 3",
                affected,
                new() { Npl = new() { Model = KongCoxModel.EmpiricalVariance } }
            ),
        ];
        Table table = new(
            "**Size at α = 0.05.**",
            "Test",
            "Pointwise",
            "Multiplier",
            "FixedFounders"
        );
        foreach ((string name, StudyDesign design, ScanOptions scan) in cells)
        {
            PowerOptions options = new()
            {
                Scan = scan with { Step = 0 },
                Methods = [null, NullMethod.Multiplier, NullMethod.FixedFounders],
                ResamplingReplicates = 19,
            };
            RejectionRate[] rates = PowerStudy.Measure(
                design,
                options,
                run.SeedOf(name),
                run.Scaled(Studies),
                run.Work
            );
            table.Add([name, .. rates.Select(rate => Table.Rate(rate.Rate))]);
        }

        return [table];
    }

    private static StudyDesign Design(string shape, int count) =>
        new(
            FamilyTemplate.OfShapes([(shape, count)]),
            MarkerMaps.WithAlleles(MarkerMaps.Evenly([30], 10), 4)
        );
}
