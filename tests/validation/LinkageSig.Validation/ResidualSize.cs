using System.Runtime.InteropServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Power;
using LinkageSig.Simulation;

namespace LinkageSig.Validation;

/// <summary>The size of the Residuals method, from imported IBD in unlike pedigrees.</summary>
internal static class ResidualSize
{
    private static readonly double[] Positions = [0, 15, 30, 45, 60, 75, 90, 105];

    private static readonly (string Name, int Studies, (string, int)[] Shapes)[] Samples =
    [
        (
            "30 small, of 6 shapes",
            1000,
            [
                ("Sibs2", 5),
                ("Sibs3", 5),
                ("Sibs5", 5),
                ("HalfSibs2+2", 5),
                ("Cousins1+2", 5),
                ("Cousins3+2", 5),
            ]
        ),
        ("3 of 30 to 40 bits", 1000, [("Kindred30", 1), ("Isolate35", 1), ("Kindred40", 1)]),
        ("1 of 60 bits", 1000, [("Kindred60", 1)]),
    ];

    private static readonly Statistic[] Statistics =
    [
        Statistic.HigherMoment,
        Statistic.VarianceComponents,
    ];

    private static readonly StudyJudge Judge = new(
        new PowerOptions { Methods = [NullMethod.Residuals], ResamplingReplicates = 19 },
        default
    );

    public static IEnumerable<Table> Measure(Run run)
    {
        Table table = new(
            "**Residuals.** Size at 0.05, with its standard error.",
            ["Pedigrees", "Statistic", .. AwkwardTraits.Names]
        );
        foreach ((string name, int count, (string, int)[] shapes) in Samples)
        {
            FamilyTemplate[] families = FamilyTemplate.OfShapes(shapes);
            Marker[] markers = MarkerMaps.FullyInformative(Positions.Select(x => (1, x)), families);
            StudySimulator simulator = new(
                new StudyDesign(families, markers) { Traits = AwkwardTraits.Designs }
            );
            int seed = run.SeedOf(name);
            Judgement[][][] studies = run.Each(name, run.Scaled(count), (number, work) =>
            {
                Study drawn = simulator.Simulate(seed, number, work);
                Study study = Imported(AwkwardTraits.Bend(drawn, new RandomStream(seed, ~number)));
                ScanOptions options = new()
                {
                    Traits = AwkwardTraits.Names,
                    Statistics = Statistics,
                };
                Scan[] scans = new ScanPlan(study, options, work).Run(work);
                return Judge.Judge(scans, PowerStudy.SeedOf(seed, number), work);
            });
            foreach ((int s, Statistic statistic) in Statistics.Index())
            {
                string Size(int trait) =>
                    Table.Rate(
                        Run.Share(studies, scans =>
                            scans[trait * Statistics.Length + s][0].Rejects(0.05)
                        )
                    );
                table.Add([name, $"{statistic}", .. AwkwardTraits.Names.Select((_, t) => Size(t))]);
            }
        }

        return [table];
    }

    /// <summary>Where every founder allele is unique, equal alleles are the IBD.</summary>
    private static Study Imported(Study study)
    {
        static float Sharing(ReadOnlySpan<uint> genotypes, int first, int second)
        {
            ReadOnlySpan<ushort> alleles = MemoryMarshal.Cast<uint, ushort>(genotypes);
            ReadOnlySpan<ushort> other = alleles.Slice(2 * second, 2);
            return (other.Count(alleles[2 * first]) + other.Count(alleles[2 * first + 1])) / 2f;
        }

        static Family WithIbd(Family family)
        {
            int[] typed = [.. Enumerable.Range(0, family.Pedigree.Count).Where(family.IsTyped)];
            var rows = new float[]?[Pedigree.PairIndex(0, family.Pedigree.Count)];
            foreach ((int first, int second) in family.Pedigree.VaryingPairs(typed))
            {
                rows[Pedigree.PairIndex(first, second)] =
                [
                    .. Positions.Select((_, m) => Sharing(family.Genotypes.At(m), first, second)),
                ];
            }

            return family with
            {
                ImportedIbd = new Dictionary<int, ImportedIbd> { [1] = new(rows, null) },
            };
        }

        return study with
        {
            Families = [.. study.Families.Select(WithIbd)],
            ImportedPositions = new Dictionary<int, double[]> { [1] = Positions },
        };
    }
}
