using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests;

public class AnalysedStudyTests
{
    private static readonly double[] TwentyShortChromosomes = [.. Enumerable.Repeat(3.0, 20)];

    [Fact]
    public void A_sparse_panel_is_used_as_it_is()
    {
        Study study = SnpArrays.Of("Sibs2", 5, 0.5, [20]).Draw();
        Assert.Same(study, study.Analysed(OneThread));
    }

    [Fact]
    public void Every_marker_without_errors_is_the_plain_model()
    {
        IReadOnlyList<Marker> markers = SnpArrays.Of("Sibs2", 1, 0.05, [2]).Markers;
        Assert.True(MarkerOptions.For(markers)!.ChoosesSnps);
        Assert.Null(MarkerOptions.For(markers, allMarkers: true, errorRate: 0));
    }

    [Theory]
    [InlineData(0.01, 0.15, 1)]
    [InlineData(0.05, 0.3, 6)]
    public void Disequilibrium_does_not_look_like_sharing(double spacing, double reach, int seeds)
    {
        StudyDesign design = SnpArrays.Of(
            "Sibs2",
            150,
            spacing,
            TwentyShortChromosomes,
            absentParents: 1
        ) with
        {
            Disequilibrium = reach,
        };
        Study[] studies = [.. Enumerable.Range(1, seeds).Select(seed => design.Draw(seed))];

        // Each chromosome's Z has a variance of at most 1.
        double tolerance = 3 / Math.Sqrt(seeds * TwentyShortChromosomes.Length);
        Assert.Equal(0, studies.Average(MeanZ), tolerance);
        Assert.InRange(
            studies.Average(study => MeanZ(study with { MarkerOptions = null })),
            tolerance,
            10
        );
    }

    [Fact]
    public void Gene_dropping_keeps_the_chosen_loci_and_their_errors()
    {
        Study study = (
            SnpArrays.Of("Sibs2", 100, 0.05, TwentyShortChromosomes, absentParents: 1) with
            {
                Disequilibrium = 0.1,
                ErrorRate = 0.01,
            }
        ).Draw();
        Study analysed = study.Scanned()[0].Scan.Study;
        Assert.Contains(analysed.Markers, locus => locus is SnpCluster);
        Assert.DoesNotContain(analysed.Markers, locus => locus.IsExact);

        GeneDropper dropper = new(analysed);
        Family[] copies = dropper.CopyFamilies();
        AssertMean(
            0,
            Enumerable
                .Range(0, 5)
                .SelectMany(replicate =>
                {
                    foreach (Chromosome chromosome in analysed.Chromosomes)
                    {
                        dropper.Drop(chromosome.Number, seed: 1, replicate, copies);
                    }

                    return Zs(analysed with { Families = copies });
                })
        );
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.02)]
    public void The_error_rate_is_estimated(double rate)
    {
        Study study = (
            SnpArrays.Of("Sibs3", 40, 0.1, [100], absentParents: 0.5) with
            {
                ErrorRate = rate,
            }
        ).Draw();

        // About a third of the errors in 120 × 1,000 genotypes can show.
        double relativeError = 1 / Math.Sqrt(40_000 * rate);
        Assert.Equal(
            rate,
            study.Analysed(OneThread).Panel!.ErrorRate,
            rate * (0.1 + 3 * relativeError)
        );
    }

    [Fact]
    public void A_change_of_sharing_between_short_regions_is_not_taken_for_errors()
    {
        Study study = SnpArrays
            .Of("Sibs2", 300, 0.2, TwentyShortChromosomes, absentParents: 1)
            .Draw();
        Assert.InRange(study.Analysed(OneThread).Panel!.ErrorRate, 0, 0.002);
    }

    [Fact]
    public void One_wrong_call_does_not_force_two_crossovers()
    {
        // The sibs have the same genotypes, but for one SNP at which they are opposite homozygotes.
        Study drawn = SnpArrays.Of("Sibs2", 1, 0.2, [40], absentParents: 1).Draw();
        const int Middle = 100;
        Study study = drawn.Retyped(
            (_, marker, person) =>
                person < 2 ? GenotypeCode.Missing
                : marker == Middle ? GenotypeCode.Of(person - 1, person - 1)
                : drawn.CodeOf(0, marker, 2)
        );
        double ZAtMiddle(Study scanned) => Curves(scanned)[0].Points[20].Z;
        Assert.Equal(Math.Sqrt(2), ZAtMiddle(study), 0.01);
        Assert.Equal(-Math.Sqrt(2), ZAtMiddle(study with { MarkerOptions = null }), 0.01);
    }

    [Fact]
    public void A_denser_panel_takes_no_more_loci()
    {
        int Used(double spacing) =>
            SnpArrays
                .Of("Sibs3", 1, spacing, [20])
                .Draw()
                .Analysed(OneThread)
                .Panel!.UsedMarkerCount;
        Assert.InRange(Used(0.02), 100, 170);
        Assert.InRange(Used(0.002), 100, 170);
    }

    [Fact]
    public void The_choice_does_not_depend_on_the_threads()
    {
        StudyDesign design = SnpArrays.Of("Sibs2", 60, 0.05, [5, 5, 5]) with
        {
            Disequilibrium = 0.1,
            ErrorRate = 0.01,
        };
        string[] Loci(Work work) =>
            [
                .. design
                    .Draw()
                    .Analysed(work)
                    .Markers.Select(locus => $"{locus.Name} {string.Join(' ', locus.Frequencies)}"),
            ];
        Assert.Equal(Loci(OneThread), Loci(Work.Default));
    }

    private static Curve[] Curves(Study study)
    {
        Scan scan = new ScanPlan(study, new ScanOptions(), OneThread).Run(OneThread)[0];
        return [.. Curve.Of(new NullRequest { Scans = [ScanSelection.Whole(scan)] }, OneThread)];
    }

    private static double[] Zs(Study study) =>
        [.. Curves(study).Select(curve => curve.Points[1].Z)];

    private static double MeanZ(Study study) => Zs(study).Average();
}
