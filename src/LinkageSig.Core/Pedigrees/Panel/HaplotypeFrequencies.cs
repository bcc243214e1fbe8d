using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>
/// Estimates a cluster's haplotype frequencies by gene counting (EM). Relatives count as if
/// unrelated, which costs precision and brings no bias.
/// </summary>
internal static class HaplotypeFrequencies
{
    // So many imaginary haplotypes are in equilibrium.
    private const double PriorCopies = 2;
    private const int MostRounds = 200;
    private const double Tolerance = 1e-5;

    public static SnpCluster Cluster(PanelSample sample, int[] markers, SnpErrors errors)
    {
        Marker[] snps = Array.ConvertAll(markers, marker => sample.Study.Markers[marker]);
        var people = new double[1 << 2 * snps.Length];
        foreach (TypedPerson person in sample.People)
        {
            people[person.Calls(markers)] += errors.IsOnX && person.IsMale ? 0.5 : 1;
        }

        double[] frequencies = Estimate(snps, people);

        // A haplotype that errors alone would show is left to them, which keeps the locus quick.
        double least = Math.Max(errors.Rate, 0.25 / people.Sum());
        least = Math.Min(least, 0.01);
        int[] kept =
        [
            .. Enumerable.Range(0, frequencies.Length).Where(h => frequencies[h] > least),
        ];
        double sum = kept.Sum(haplotype => frequencies[haplotype]);
        double[] shares = Array.ConvertAll(kept, haplotype => frequencies[haplotype] / sum);
        return new SnpCluster(snps, kept, shares, errors);
    }

    /// <param name="people">[calls]: how many have them.</param>
    /// <returns>[haplotype].</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Estimate(Marker[] snps, double[] people)
    {
        double[] equilibrium =
        [
            .. Enumerable
                .Range(0, 1 << snps.Length)
                .Select(haplotype =>
                    snps.Select((snp, j) => snp.Frequencies[haplotype >> j & 1])
                        .Aggregate((product, frequency) => product * frequency)
                ),
        ];
        (double Count, (int, int)[] Phases)[] seen =
        [
            .. Enumerable
                .Range(1, people.Length - 1)
                .Where(calls => people[calls] > 0)
                .Select(calls => (people[calls], Phases(calls, snps.Length))),
        ];
        double total = PriorCopies + 2 * seen.Sum(each => each.Count);
        double[] frequencies = [.. equilibrium];
        var copies = new double[frequencies.Length];
        double change = 1;
        for (int round = 0; round < MostRounds && change > Tolerance; round++)
        {
            Array.Clear(copies);
            foreach ((double count, (int, int)[] phases) in seen)
            {
                double chance = double.Epsilon;
                foreach ((int one, int other) in phases)
                {
                    chance += frequencies[one] * frequencies[other];
                }

                foreach ((int one, int other) in phases)
                {
                    double expected = count * frequencies[one] * frequencies[other] / chance;
                    copies[one] += expected;
                    copies[other] += expected;
                }
            }

            change = 0;
            for (int haplotype = 0; haplotype < copies.Length; haplotype++)
            {
                double next = (copies[haplotype] + PriorCopies * equilibrium[haplotype]) / total;
                change = Math.Max(change, Math.Abs(next - frequencies[haplotype]));
                frequencies[haplotype] = next;
            }
        }

        return frequencies;
    }

    /// <summary>The ordered pairs of haplotypes that agree with some calls.</summary>
    private static (int, int)[] Phases(int calls, int snpCount)
    {
        List<(int, int)> phases = [];
        for (int pair = 0; pair < 1 << 2 * snpCount; pair++)
        {
            (int one, int other) = Math.DivRem(pair, 1 << snpCount);
            bool agrees = true;
            for (int snp = 0; snp < snpCount && agrees; snp++)
            {
                int call = SnpCluster.CallAt(calls, snp);
                agrees = call == 0 || call == SnpCluster.TrueCall(one, other, snp);
            }

            if (agrees)
            {
                phases.Add((one, other));
            }
        }

        return [.. phases];
    }
}
