using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Validation;

/// <summary>
/// The genome's 5% threshold for the statistics that divide by the imputed variance, where that is
/// least steady.
/// </summary>
internal static class SteadyVariance
{
    private const int Studies = 40;

    // Without linkage any genotypes may meet any phenotypes, so all studies share their replicates.
    private const int Genomes = 99;

    private static readonly (
        string Name,
        string Shape,
        int Count,
        double Spacing,
        int Alleles
    )[] Samples =
    [
        ("100 sib pairs, 4 alleles every 10 cM", "Sibs2", 100, 10, 4),
        ("100 sib pairs, SNPs every 10 cM", "Sibs2", 100, 10, 2),
        ("10 sibships of 4, 4 alleles every 20 cM", "Sibs4", 10, 20, 4),
    ];

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**The genome's 5% threshold,** as a LOD, in studies with untyped parents.",
            "Study",
            "Analysis",
            "Median",
            "Highest",
            "Below 4"
        );
        ScanOptions options = new()
        {
            Traits = ["normal", "log-normal"],
            Statistics = [Statistic.RobustHigherMoment, Statistic.Regression],
            Step = 5,
        };
        foreach ((string name, string shape, int count, double spacing, int alleles) in Samples)
        {
            StudyDesign design = new(
                FamilyTemplate.OfShapes([(shape, count)], absentParents: 1),
                MarkerMaps.WithAlleles(
                    MarkerMaps.Evenly(HumanChromosomes.Autosomes, spacing),
                    alleles
                )
            )
            {
                Traits = AwkwardTraits.Designs,
            };
            Scanner scanner = new(design, options, run.SeedOf(name), run.Work);
            Analysis[] analyses =
            [
                .. Enumerable
                    .Range(0, run.Scaled(Studies))
                    .Select(number => scanner.Simulate(number, run.Work))
                    .Select(study => AwkwardTraits.Bend(study, new RandomStream(scanner.Seed)))
                    .SelectMany(study => AnalysisCatalog.Prepare(study, options, run.Work)),
            ];
            double[][] maxima = run.Each(name, Genomes, (genome, work) =>
            {
                Study study = scanner.Simulate(genome, work);
                ChromosomeData[] data = scanner.Load(study, ScanDetail.StatisticOnly, work);
                return Array.ConvertAll(analyses, analysis =>
                    scanner
                        .Scan(analysis, data, ScanDetail.StatisticOnly, work)
                        .Loci.Max(locus => LodScale.ToLod(locus.Point.ChiSquare))
                );
            });
            double Threshold(int analysis) =>
                maxima.Select(genome => genome[analysis]).OrderDescending().ElementAt(4);
            foreach (var alike in analyses.Index().GroupBy(each => each.Item.Name))
            {
                double[] lods = [.. alike.Select(each => Threshold(each.Index))];
                string below = $"{lods.Count(lod => lod < 4)} of {lods.Length}";
                table.Add(name, alike.Key, $"{lods.Median():0.00}", $"{lods.Max():0.00}", below);
            }
        }

        return [table];
    }
}
