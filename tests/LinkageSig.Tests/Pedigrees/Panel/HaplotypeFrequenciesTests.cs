using LinkageSig.Pedigrees;

namespace LinkageSig.Tests;

public class HaplotypeFrequenciesTests
{
    private static readonly double[] Truth = [0.4, 0, 0.05, 0.15, 0.1, 0, 0, 0.3];
    private static readonly Marker[] Snps =
    [
        .. Enumerable.Range(0, 3).Select(i => new Marker($"m{i}", 1, i, ["A", "G"], [0.5, 0.5])),
    ];

    [Fact]
    public void Genotypes_in_exact_proportions_give_back_their_haplotypes()
    {
        var people = new double[64];
        for (int pair = 0; pair < 64; pair++)
        {
            (int one, int other) = Math.DivRem(pair, 8);
            int calls = Enumerable
                .Range(0, 3)
                .Sum(snp => 1 + (one >> snp & 1) + (other >> snp & 1) << 2 * snp);
            people[calls] += 1e6 * Truth[one] * Truth[other];

            // A tenth as many lack the last SNP.
            people[calls & 0b1111] += 1e5 * Truth[one] * Truth[other];
        }

        Assert.Equal(Truth, HaplotypeFrequencies.Estimate(Snps, people), (a, b) =>
            Math.Abs(a - b) < 1e-3
        );
    }

    [Fact]
    public void A_cluster_is_simulated_as_its_likelihood_says()
    {
        const int Draws = 20_000;
        SnpCluster cluster = new(Snps, [0b000, 0b011], [0.5, 0.5], new SnpErrors(0.2));
        Random random = new(1);
        ulong Bits() => (ulong)random.NextInt64() << 1 ^ (ulong)random.NextInt64();
        uint allTyped = SnpCluster.Observation(0b01_01_01);
        Dictionary<uint, int> counts = Enumerable
            .Range(0, Draws)
            .CountBy(_ => cluster.Observe(1, 2, allTyped, Bits()))
            .ToDictionary();
        uint[] possible =
        [
            .. Enumerable
                .Range(0, 64)
                .Where(calls =>
                    Enumerable.Range(0, 3).All(snp => SnpCluster.CallAt(calls, snp) > 0)
                )
                .Select(SnpCluster.Observation),
        ];
        Assert.Equal(1, possible.Sum(seen => cluster.Likelihood(seen, 1, 2)), 1e-12);
        Assert.All(counts, seen =>
            Designs.AssertChance(
                cluster.Likelihood(seen.Key, 1, 2),
                (double)seen.Value / Draws,
                Draws
            )
        );
    }
}
