using LinkageSig.Inheritance.Sampled;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Inheritance.Sampled;

public class TraitPeelerTests
{
    private const double Frequency = 0.2;

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 8)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Ratios_and_draws_agree_with_a_sum_over_founder_alleles(int seed)
    {
        const int Draws = 1000;
        RandomStream random = new(seed);
        ChromosomeKind kind = seed % 2 == 0 ? ChromosomeKind.Autosome : ChromosomeKind.X;
        Descent descent = new(Shapes.Random(random, 2 + seed % 3), kind);
        double[][] penetrances =
        [
            .. descent.Pedigree.People.Select(_ =>
                random.Next(3) == 0 ? [0.95, 0.4, 0.1] : new[] { 0.05, 0.6, 0.9 }
            ),
        ];
        byte[][] vectors = [.. Enumerable.Range(0, 1 << descent.Meioses.Length).Select(PicksOf)];
        double[] plain = Array.ConvertAll(vectors, picks => Plain(descent, penetrances, picks));
        TraitPeeler peeler = new(descent, Frequency, penetrances, Work.Default);
        TraitLikelihood likelihood = new(peeler);

        Assert.Equal(Math.Log(plain.Average()), peeler.LogUnlinked, 1e-5);
        double[] ratios = Array.ConvertAll(vectors, picks => likelihood.Ratio(picks));
        Assert.All(ratios.Zip(plain), pair =>
            Assert.Equal(pair.Second / plain.Average(), pair.First, 1e-5)
        );

        // Under the draws, whose law is the ratio, the ratio's reciprocal has mean 1.
        var drawn = new byte[descent.SlotCount];
        double mean = Enumerable
            .Range(0, Draws)
            .Average(_ =>
            {
                peeler.Draw(likelihood, random, drawn);
                return 1 / likelihood.Ratio(drawn);
            });
        double variance = Math.Max(0, ratios.Average(ratio => 1 / ratio) - 1);
        Assert.Equal(1, mean, 4 * Math.Sqrt(variance / Draws) + 1e-5);

        byte[] PicksOf(int vector)
        {
            var picks = new byte[descent.SlotCount];
            foreach ((int bit, int slot) in descent.Meioses.Index())
            {
                picks[slot] = (byte)(vector >> bit & 1);
            }

            return picks;
        }
    }

    private static double Plain(Descent descent, double[][] penetrances, byte[] picks)
    {
        var strands = new int[descent.SlotCount];
        descent.Trace(picks, strands);
        int[] founding = [.. strands.Distinct()];
        double sum = 0;
        for (int alleles = 0; alleles < 1 << founding.Length; alleles++)
        {
            int In(int slot) => alleles >> Array.IndexOf(founding, strands[slot]) & 1;
            int carried = int.PopCount(alleles);
            double term =
                Math.Pow(Frequency, carried) * Math.Pow(1 - Frequency, founding.Length - carried);
            for (int person = 0; person < penetrances.Length; person++)
            {
                term *= penetrances[person][In(2 * person) + In(2 * person + 1)];
            }

            sum += term;
        }

        return sum;
    }
}
