using LinkageSig.Formats;
using LinkageSig.Inheritance;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Scans.Quantitative;
using LinkageSig.Simulation;
using MathNet.Numerics.Statistics;

namespace LinkageSig.Tests.Scans.Quantitative;

/// <summary>From the files to the LOD scores, against MERLIN's three printed decimals.</summary>
public class ReferenceTests
{
    private const double Printed = 0.001;

    private static readonly Study Small = StudyImporter.Import(
        new ImportOptions { Path = Cases.PathOf("small.ped") },
        Work.Default
    );

    [Theory]
    [InlineData("height")]
    [InlineData("lipid")]
    public void Variance_components_equal_MERLIN(string trait) =>
        Assert.All(
            Compare("vc", trait, Statistic.VarianceComponents, new() { Covariates = ["age"] }),
            pair =>
            {
                Assert.Equal(
                    Cases.Number(pair.Row[5]),
                    LodScale.ToLod(pair.Locus.Point.ChiSquare),
                    Printed
                );

                // MERLIN stops short on the flat top. Its estimate must lie where our curve is
                // within a printed digit of the maximum.
                double information = pair.Locus
                    .Scan
                    .Chromosomes[pair.Locus.ChromosomeIndex]
                    .Scores!
                    .Variance![pair.Locus.PointIndex][0];
                double gap =
                    (Cases.Number(pair.Row[4]) / 100 - pair.Locus.Point.Effect!.Value)
                    * ((QuantitativeAnalysis)pair.Locus.Scan.Analysis).Fit.TotalVariance;
                Assert.InRange(LodScale.ToLod(gap * gap * information), 0, Printed);
            }
        );

    [Fact]
    public void Regression_equals_MERLIN_REGRESS() =>
        Assert.All(
            Compare(
                "regress",
                "height",
                Statistic.Regression,
                new()
                {
                    Means = [170],
                    Variances = [50],
                    Heritabilities = [0.6],
                }
            ),
            pair =>
            {
                Assert.Equal(
                    Cases.Number(pair.Row[6]),
                    LodScale.ToLod(pair.Locus.Point.ChiSquare),
                    Printed
                );
                Assert.Equal(Cases.Number(pair.Row[3]), pair.Locus.Point.Effect!.Value, Printed);
            }
        );

    [Fact]
    public void In_inbred_families_the_score_has_mean_0_and_the_imputed_variance_when_genes_are_dropped()
    {
        const int Replicates = 400;
        Study study = StudyImporter.Import(
            new ImportOptions { Path = Cases.PathOf("loops.ped") },
            Work.Default
        );
        ScanPlan plan = new(study, new ScanOptions { Traits = ["lipid"] }, Work.Default);
        GeneDropper dropper = new(study);
        Family[] families = dropper.CopyFamilies();
        Grid grid = new(1, [12]);
        double[] scores = new double[Replicates];
        double[] excess = new double[Replicates];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            dropper.Drop(1, seed: 1, replicate, families);
            FamilyScores drawn = plan.Analyses[0]
                .Evaluate(
                    plan.Load(grid, families, ScanDetail.Full, Work.Default),
                    ScanDetail.Full,
                    Work.Default
                )
                .Scores!;
            scores[replicate] = drawn.Values.Sum(row => row[0]);
            excess[replicate] = scores[replicate] * scores[replicate] - drawn.Variance![0][0];
        }

        Assert.All([scores, excess], values =>
            Assert.Equal(0, values.Mean(), 4 * values.StandardDeviation() / Math.Sqrt(Replicates))
        );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Families_without_genotypes_are_named_and_a_study_of_them_is_refused(bool joint)
    {
        Study Untyped(int count) =>
            Small with
            {
                Families =
                [
                    .. Small.Families.Select(
                        (family, i) =>
                            i < count
                                ? family with
                                {
                                    Genotypes = FlatAlleles.ToGenotypes(
                                        family.Pedigree.Count,
                                        new ushort[family.Genotypes.Alleles().Length]
                                    ),
                                }
                                : family
                    ),
                ],
            };

        List<string> warnings = [];
        ScanOptions options = new() { Traits = ["height"], Joint = joint };
        AnalysisCatalog.Prepare(Untyped(2), options, new Work { Warn = warnings.Add });
        Assert.Contains("2 families with no genotypes: F1", Assert.Single(warnings));
        Assert.Contains(
            "has any genotypes",
            Assert
                .Throws<LinkageException>(() =>
                    AnalysisCatalog.Prepare(Untyped(int.MaxValue), options, Work.Default)
                )
                .Message
        );
    }

    private static (string[] Row, ScanLocus Locus)[] Compare(
        string table,
        string trait,
        Statistic statistic,
        QuantitativeOptions options
    )
    {
        ScanPlan plan = new(
            Small,
            new ScanOptions
            {
                Traits = [trait],
                Statistics = [statistic],
                Step = 5,
                Quantitative = options,
            },
            Work.Default
        );
        ScanLocus[] loci = [.. plan.Run(Work.Default).Single().Loci];
        string[][] rows =
        [
            .. Cases
                .Table($"small-{table}-chr01.tbl")
                .Concat(Cases.Table($"small-{table}-chr02.tbl"))
                .Where(row => row.Any(cell => cell.EndsWith(trait, StringComparison.Ordinal))),
        ];
        Assert.Equal(rows.Length, loci.Length);
        return [.. rows.Zip(loci)];
    }
}
