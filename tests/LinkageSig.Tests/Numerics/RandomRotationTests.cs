using LinkageSig.Numerics;

namespace LinkageSig.Tests.Numerics;

public class RandomRotationTests
{
    [Fact]
    public void One_stream_keeps_lengths_and_angles()
    {
        double[] first = Rotated([1, -2, 3, 0.5], 1);
        double[] second = Rotated([2, 0, -1, 4], 1);
        Assert.Equal(14.25, SmallMatrix.Dot(first, first), 10);
        Assert.Equal(1, SmallMatrix.Dot(first, second), 10);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Every_axis_goes_to_a_uniform_point_on_the_sphere(int axis)
    {
        double[] unit = [.. Enumerable.Range(0, 3).Select(i => i == axis ? 1.0 : 0)];
        double[][] points = [.. Enumerable.Range(0, 4000).Select(seed => Rotated(unit, seed))];

        // By Archimedes, each coordinate is then uniform from −1 to 1.
        for (int i = 0; i < 3; i++)
        {
            Designs.AssertMean(0, points.Select(point => point[i]));
            Designs.AssertMean(0.25, points.Select(point => point[i] > 0.5 ? 1.0 : 0));
        }
    }

    private static double[] Rotated(double[] vector, int seed)
    {
        double[] copy = [.. vector];
        RandomRotation.Apply(copy, new RandomStream(seed));
        return copy;
    }
}
