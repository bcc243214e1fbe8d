using LinkageSig.Numerics;
using LinkageSig.Scans;
using LinkageSig.Significance;
using LinkageSig.Significance.Analytic;

namespace LinkageSig.Tests.Significance;

public class SearchTests
{
    [Theory]
    [InlineData(20, 3)]
    [InlineData(160, 2)]
    [InlineData(160, 6)]
    public void Extrapolating_the_dense_formula_gives_its_value_for_the_genome(
        double length,
        double lod
    )
    {
        double chiSquare = LodScale.ToChiSquare(lod);
        double Dense(Genome genome) =>
            1 - Math.Exp(-new PeakRate(genome, 2, null).Above(Math.Sqrt(chiSquare)));

        double? whole = new Search(length, 1).WholeGenomePValue(Dense(new([length])), chiSquare);

        Assert.Equal(1, whole!.Value / Dense(Genome.Human), 6);
    }

    [Fact]
    public void A_stretch_that_several_analyses_cover_counts_once()
    {
        static Curve Along(int chromosome, params double[] positions) =>
            new("A", chromosome, positions, [.. positions.Select(_ => new ScanPoint(0, 0))], false);
        SampledNull any = new(NullMethod.GeneDrop, StatisticScale.ChiSquare, 1, [1]);

        Search search = Search.Of(
            [Along(1, 0, 30), Along(1, 20, 50), Along(1, 25), Along(1, 80, 90), Along(2, 5)],
            any
        );

        Assert.Equal(new Search(60, 3), search);
    }
}
