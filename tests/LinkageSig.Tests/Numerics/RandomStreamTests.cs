using LinkageSig.Numerics;

namespace LinkageSig.Tests.Numerics;

public class RandomStreamTests
{
    private const int Draws = 2_000_000;

    [Theory]
    [InlineData(-2.0)]
    [InlineData(0.1)]
    [InlineData(1.0)]
    [InlineData(3.0)]
    [InlineData(3.8)]
    public void Normal_draws_have_normal_tails(double z) =>
        AssertTail(Tails.Normal(z), z, random => random.NextNormal());

    [Theory]
    [InlineData(1.0, 3.0)]
    [InlineData(5.0, 9.0)]
    public void Chi_square_draws_have_chi_square_tails(double degrees, double x) =>
        AssertTail(Tails.ChiSquare(x, degrees), x, random => random.NextChiSquare(degrees));

    [Fact]
    public void A_stream_depends_on_its_seed_and_numbers_alone()
    {
        Assert.Equal(new RandomStream(1, 2, 3).NextBits(), new RandomStream(1, 2, 3).NextBits());
        Assert.NotEqual(new RandomStream(1, 2).NextBits(), new RandomStream(2, 1).NextBits());
    }

    [Fact]
    public void Normals_drawn_together_are_those_drawn_one_by_one()
    {
        RandomStream together = new(3);
        RandomStream singly = new(3);
        var normals = new float[50_000];
        together.FillNormals(normals);
        Assert.Equal(Array.ConvertAll(normals, _ => (float)singly.NextNormal()), normals);
        Assert.Equal(singly.NextBits(), together.NextBits());
    }

    private static void AssertTail(double expected, double level, Func<RandomStream, double> draw)
    {
        RandomStream random = new(7);
        double observed =
            Enumerable.Range(0, Draws).Count(_ => draw(random) > level) / (double)Draws;
        Assert.Equal(expected, observed, 4 * Math.Sqrt(expected * (1 - expected) / Draws));
    }
}
