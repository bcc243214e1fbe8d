using System.Runtime.CompilerServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Regions;

/// <summary>
/// The likelihood of a marker's genotypes under one pattern of descent. For one thread.
/// </summary>
/// <remarks>
/// Each typed person joins their two founder strands. Once one strand of a connected set has an
/// allele, the genotypes settle all the others, so a set has at most two assignments.
/// </remarks>
internal sealed class DescentLikelihood
{
    // [strand]: the typed people who carry it, each with their other strand.
    private readonly (int Person, int Other)[][] carriers;

    // [strand]: its allele in each of the two assignments, or 0 before it is reached.
    private readonly (int First, int Second)[] alleles;
    private readonly int[] waiting;

    /// <param name="strands">[slot].</param>
    /// <param name="typed">The people whose genotypes will be given, in that order.</param>
    public DescentLikelihood(int[] strands, int[] typed)
    {
        (int Strand, int Person, int Other)[] ends =
        [
            .. typed.Select((person, i) => (strands[2 * person], i, strands[2 * person + 1])),
            .. typed.Select((person, i) => (strands[2 * person + 1], i, strands[2 * person])),
        ];
        int[] carried = [.. ends.Select(end => end.Strand).Distinct()];
        carriers =
        [
            .. ends.GroupBy(end => end.Strand)
                .Select(same =>
                    same.Select(end => (end.Person, Array.IndexOf(carried, end.Other))).ToArray()
                ),
        ];
        alleles = new (int, int)[carried.Length];
        waiting = new int[carried.Length];
    }

    /// <summary>−∞ if this descent cannot give these genotypes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogLikelihood(ReadOnlySpan<uint> genotypes, double[] frequencies)
    {
        Array.Clear(alleles);
        double product = 1;
        double logarithm = 0;
        for (int strand = 0; strand < carriers.Length && product > 0; strand++)
        {
            if (alleles[strand].First == 0)
            {
                product *= OfConnected(strand, genotypes, frequencies);
            }

            if (product < 1e-100)
            {
                (logarithm, product) = (logarithm + Math.Log(product), product > 0 ? 1 : 0);
            }
        }

        return logarithm + Math.Log(product);
    }

    /// <summary>The allele that makes up a genotype with a given one, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Partner(uint genotype, int allele)
    {
        (int first, int second) = (GenotypeCode.First(genotype), GenotypeCode.Second(genotype));
        return allele == first || allele == second ? first + second - allele : -1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double OfConnected(int start, ReadOnlySpan<uint> genotypes, double[] frequencies)
    {
        uint seen = GenotypeCode.Missing;
        for (int i = 0; i < carriers[start].Length && seen == GenotypeCode.Missing; i++)
        {
            seen = genotypes[carriers[start][i].Person];
        }

        if (seen == GenotypeCode.Missing)
        {
            return 1;
        }

        (int a, int b) = alleles[start] = (GenotypeCode.First(seen), GenotypeCode.Second(seen));
        double first = frequencies[a - 1];
        double second = a == b ? 0 : frequencies[b - 1];
        waiting[0] = start;
        for (int count = 1; count > 0 && first + second > 0; )
        {
            int strand = waiting[--count];
            foreach ((int person, int other) in carriers[strand])
            {
                if (genotypes[person] == GenotypeCode.Missing)
                {
                    continue;
                }

                a = Partner(genotypes[person], alleles[strand].First);
                b = Partner(genotypes[person], alleles[strand].Second);
                if (alleles[other].First == 0)
                {
                    alleles[other] = (a, b);
                    waiting[count++] = other;
                    first *= a > 0 ? frequencies[a - 1] : 0;
                    second *= b > 0 ? frequencies[b - 1] : 0;
                }
                else
                {
                    first = alleles[other].First == a && a > 0 ? first : 0;
                    second = alleles[other].Second == b && b > 0 ? second : 0;
                }
            }
        }

        return first + second;
    }
}
