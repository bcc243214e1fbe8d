using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;

namespace LinkageSig.Tests.Inheritance.Exact;

public class XorTransformTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    [InlineData(13)]
    [InlineData(17)]
    public unsafe void RecombinationEqualsOneMaskAtATime(int bits)
    {
        RandomStream random = new(bits);
        int[] masks =
        [
            .. Enumerable.Range(0, bits).Select(bit => 1 << bit),
            .. Enumerable.Range(0, 4).Select(_ => 1 + random.Next((1 << bits) - 1)),
            2,
        ];
        masks = [.. masks.GroupBy(mask => mask).SelectMany(same => same.Take(2))];
        float[] values =
        [
            .. Enumerable.Range(0, 1 << bits).Select(_ => (float)random.NextExponential()),
        ];
        double[] expected = [.. values.Select(value => (double)value)];
        foreach (int mask in masks)
        {
            double[] before = expected;
            expected = [.. before.Select((value, v) => 0.93 * value + 0.07 * before[v ^ mask])];
        }

        fixed (float* start = values)
        {
            new XorTransform<Recombine>(masks, values.Length).Apply(
                (Vector256<float>*)start,
                new StepRates(0.07f, 0.07f)
            );
        }

        Assert.InRange(expected.Zip(values, (a, b) => Math.Abs(b / a - 1)).Max(), 0, 1e-5);
    }
}
