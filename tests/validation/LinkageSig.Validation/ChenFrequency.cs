using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>
/// Chen, Broman and Liang's Figure 7: power against the frequency of a dominant allele, with
/// residuals that are not normal.
/// </summary>
internal static class ChenFrequency
{
    private const int Studies = 2000;

    private static readonly ScanOptions Plain = new()
    {
        Traits = ["skewed", "heavy"],
        Statistics = [Statistic.Regression, Statistic.RobustHigherMoment, Statistic.StudentT],
        Step = 0,
    };

    private static readonly ScanOptions Ranked = Plain with
    {
        Statistics = [Statistic.SibshipScore],
        Quantitative = new() { Transform = TraitTransform.RankNormal },
    };

    public static IEnumerable<Table> Measure(Run run)
    {
        string[] headings =
        [
            "Frequency",
            .. Plain.Statistics.Select(statistic => $"{statistic}"),
            "SibshipScore, RankNormal",
        ];
        Table[] tables =
        [
            new("**χ²(1) residuals: power.**", headings),
            new("**t(5) residuals: power.**", headings),
        ];
        StudyDesign design = Chen.Design(
            "Sibs4",
            440,
            null,
            1,
            ("skewed", ResidualDistribution.ChiSquare),
            ("heavy", ResidualDistribution.StudentT)
        );
        foreach (double frequency in (double[])[0.05, 0.1, 0.2, 0.3, 0.5])
        {
            TraitLocus locus = design.Locus with
            {
                AlleleFrequency = frequency,
                GenotypeValues = TraitLocus.ValuesOf(LocusInheritance.Dominant),
            };
            Scanner scanner = new(
                design with
                {
                    Locus = locus,
                },
                Plain,
                run.SeedOf($"{frequency}"),
                run.Work
            );
            ILookup<string, bool>[] studies = run.Each(
                $"{frequency}",
                run.Scaled(Studies),
                (number, work) =>
                {
                    Study study = scanner.Simulate(number, work);
                    ChromosomeData data = scanner.Load(study, ScanDetail.StatisticOnly, work)[0];
                    return AnalysisCatalog
                        .Prepare(study, Plain, work)
                        .Concat(AnalysisCatalog.Prepare(study, Ranked, work))
                        .ToLookup(
                            analysis => analysis.Traits[0],
                            analysis =>
                                Chen.Rejects(
                                    analysis.Evaluate(data, ScanDetail.StatisticOnly, work).Points[
                                        0
                                    ]
                                )
                        );
                }
            );
            foreach ((Table table, string trait) in tables.Zip(Plain.Traits))
            {
                table.Add([
                    $"{frequency}",
                    .. Enumerable
                        .Range(0, headings.Length - 1)
                        .Select(a =>
                            Table.Rate(Run.Share(studies, study => study[trait].ElementAt(a)))
                        ),
                ]);
            }
        }

        return tables;
    }
}
