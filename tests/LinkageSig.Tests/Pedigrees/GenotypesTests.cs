using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Pedigrees;

public class GenotypesTests
{
    private static readonly uint Half = GenotypeCode.Of(3, 0);
    private static readonly uint Mixed = GenotypeCode.Of(1, 2);

    // Three people at two markers. The last person has only a half genotype, at the second.
    private static readonly Genotypes Sample = new(
        3,
        [Mixed, 0, 0, 0, Mixed, 0],
        [new SetAsideGenotype(1, 2, Half, SetAsideReason.HalfGenotype)]
    );

    [Fact]
    public void A_genotype_set_aside_is_missing_except_as_read()
    {
        Assert.Equal(GenotypeCode.Missing, Sample[1, 2]);
        Assert.False(Sample.IsTyped(2));
        Assert.Equal(Half, Sample.AsRead(1, 2));
        Assert.Equal(Mixed, Sample.AsRead(1, 1));
    }

    [Fact]
    public void What_was_set_aside_follows_its_person_and_marker_into_a_subset()
    {
        Genotypes subset = Sample.OfPeople([2, 1]).AtMarkers([1]);
        Assert.Equal([0, Mixed], subset.At(0).ToArray());
        Assert.Equal(Half, subset.AsRead(0, 0));
        Assert.Empty(Sample.OfPeople([0, 1]).SetAside);
        Assert.Empty(Sample.AtMarkers([0]).SetAside);
    }

    [Fact]
    public void The_fingerprint_is_that_of_the_usable_alleles_in_order() =>
        Assert.Equal(
            default(Fingerprint).Add<ushort>([1, 2, 0, 0, 0, 0, 0, 0, 1, 2, 0, 0]),
            Sample.AddTo(default)
        );

    [Fact]
    public void Only_a_copy_can_be_overwritten()
    {
        Genotypes copy = Sample.WritableCopy();
        copy.WritableRun(0, 2).Clear();
        Assert.False(copy.Any);
        Assert.True(Sample.Any);
        Assert.Throws<InvalidOperationException>(() => Sample.WritableRun(0, 1).Clear());
    }
}
