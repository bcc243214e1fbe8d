using LinkageSig.Pedigrees;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Resampling;
using LinkageSig.Simulation;
using static LinkageSig.Tests.Designs;

namespace LinkageSig.Tests.Simulation;

public class FrequencyRecountTests
{
    private const int Pairs = 16;
    private const int Seed = 3;

    [Theory]
    [InlineData(5, false, 0)]
    [InlineData(2, true, 0)]
    [InlineData(2, true, 0.01)]
    public void A_replicate_is_scanned_as_a_study_with_its_own_counts(
        int alleles,
        bool isShrunk,
        double errorRate
    )
    {
        Study study = Counted(alleles, isShrunk, absentParents: 1) with
        {
            MarkerOptions =
                errorRate > 0 ? new MarkerOptions(false) { ErrorRate = errorRate } : null,
        };
        ScanSelection scan = study.Scanned(Statistic.NplAll)[0];
        GeneDropResampler resampler = new(new NullRequest { Scans = [scan], Seed = Seed });
        Study analysed = scan.Scan.Study;
        GeneDropper dropper = new(analysed);
        for (int replicate = 0; replicate < 10; replicate++)
        {
            Family[] copies = dropper.CopyFamilies();
            dropper.Drop(1, Seed, replicate, copies);
            Study literal = analysed.WithLoci(
                [.. analysed.Markers.Select((marker, m) => CountedIn(copies, marker, m))],
                [.. copies.Select(copy => copy with { RecountedMarkers = null })]
            );

            Assert.Equal(
                literal.Scanned(Statistic.NplAll)[0].Maximum(StatisticScale.ChiSquare),
                resampler.Replicate(replicate, null, OneThread)[0],
                1e-3
            );
        }
    }

    [Fact]
    public void Nothing_is_counted_where_every_founder_is_typed() =>
        Assert.Null(FrequencyRecount.For(Counted(5, isShrunk: false, absentParents: 0)));

    [Fact]
    public void Raw_counts_in_a_few_people_are_kept() =>
        Assert.Null(FrequencyRecount.For(Counted(5, isShrunk: false, absentParents: 1, pairs: 6)));

    private static Study Counted(
        int alleles,
        bool isShrunk,
        double absentParents,
        int pairs = Pairs
    )
    {
        FrequencySource source = isShrunk ? FrequencySource.Shrunk : FrequencySource.Counted;
        Marker[] markers = MarkerMaps.WithAlleles(MarkerMaps.Evenly([200], 5), alleles);
        return new StudyDesign(
            FamilyTemplate.OfShapes([("Sibs2", pairs)], absentParents, childrenOnly: true),
            [.. markers.Select(marker => marker with { FrequencySource = source })]
        )
            .Affected()
            .Draw();
    }

    private static Marker CountedIn(Family[] families, Marker marker, int index)
    {
        // A sib pair is worth 2² / (½ + ½ + 2 × ¼) copies.
        const double Copies = Pairs * 8 / 3.0;
        int[] seen =
        [
            .. families
                .SelectMany(f => f.AllelesAt(index).ToArray())
                .Where(a => a > 0)
                .Select(a => (int)a),
        ];
        double Frequency(int allele)
        {
            double share = seen.Count(each => each == allele) / (double)seen.Length;
            return marker.FrequencySource == FrequencySource.Shrunk
                ? (Copies * share + 2) / (Copies + 4)
                : share;
        }

        return marker with
        {
            Frequencies = [.. Enumerable.Range(1, marker.Alleles.Count).Select(Frequency)],
        };
    }
}
