using System.Runtime.Intrinsics;
using LinkageSig.Inheritance.Exact;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance.Exact;

public class WideTransitionTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    /// <summary>One meiosis at a time, and then each couple's exchange.</summary>
    internal static double[] Plain(InheritanceSpace space, double[] x, StepRates rates)
    {
        foreach (Meiosis meiosis in space.Meioses)
        {
            bool isMaternal = space.Descent.IsMaternal(meiosis.Slot);
            x = Mixed(x, v => v ^ meiosis.Mask, isMaternal ? rates.Female : rates.Male);
        }

        foreach ((int pairs, int flips) in space.Swaps)
        {
            x = Mixed(
                x,
                v => flips ^ (v & ~(3 * pairs) | (v & pairs) << 1 | v >> 1 & pairs),
                rates.Female
            );
        }

        return x;
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Random_pedigrees_move_as_one_meiosis_at_a_time(int seed)
    {
        RandomStream random = new(seed);
        ChromosomeKind kind = seed % 3 == 0 ? ChromosomeKind.X : ChromosomeKind.AutosomeWithTwoMaps;
        Descent descent;
        do
        {
            descent = new Descent(Shapes.Random(random, 7 + random.Next(14)), kind);
        } while (descent.Bits is < 11 or > 15);
        AssertIsPlain(new InheritanceSpace(descent), new StepRates(0.4f, 0.03f));
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(5, 4)]
    public void A_couple_is_exchanged(int left, int right) =>
        AssertIsPlain(
            new(new Descent(Shapes.Cousins(left, right)), 0),
            new StepRates(0.07f, 0.07f)
        );

    [Fact]
    public void A_couple_may_swap_all_but_three_bits()
    {
        Pedigree sixChildren = Shapes.Of([
            (0, 0),
            (0, 0),
            .. Enumerable.Repeat((1, 2), 6),
            (0, 0),
            (0, 0),
            (3, 9),
            (3, 9),
            (5, 10),
        ]);
        InheritanceSpace space = new(new Descent(sixChildren), 0);

        Assert.Equal(8, space.Swaps[0].Pairs & 15);
        AssertIsPlain(space, new StepRates(0.07f, 0.07f));
    }

    [Fact]
    public void A_founders_flip_may_span_every_part() =>
        AssertIsPlain(new(new Descent(Shapes.Sibs(10))), new StepRates(0.01f, 0.2f));

    private static double[] Mixed(double[] x, Func<int, int> partner, double rate)
    {
        var mixed = new double[x.Length];
        for (int v = 0; v < x.Length; v++)
        {
            mixed[v] = (1 - rate) * x[v] + rate * x[partner(v)];
        }

        return mixed;
    }

    private static unsafe void AssertIsPlain(InheritanceSpace space, StepRates rates)
    {
        RandomStream random = new(space.Bits);
        float[] values =
        [
            .. Enumerable.Range(0, space.Count).Select(_ => (float)random.NextExponential()),
        ];
        double[] expected = Plain(space, Array.ConvertAll(values, x => 3.0 * x + 0.5), rates);
        WideKernels[] widths =
        [
            new WideKernels<Vector256<float>, Bits256>(),
            WideKernels.For(space),
        ];
        foreach ((WideKernels kernels, int threads) in widths.Zip([3, 1]))
        {
            WideTransition transition = new(space, kernels);
            var moved = new float[space.Count];
            var finished = new float[space.Count];
            fixed (
                float* from = values,
                    to = moved
            )
            {
                transition.Apply(
                    new Unscaled(from, 3, 0.5f),
                    to,
                    rates,
                    start => Array.Copy(moved, start, finished, start, transition.LeafLength),
                    new Work { Threads = threads }
                );
            }

            Assert.InRange(expected.Zip(finished, (a, b) => Math.Abs(b / a - 1)).Max(), 0, 1e-5);
        }
    }
}
