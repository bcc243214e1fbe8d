using System.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Scans.TwoPoint;

/// <summary>The marker alleles that peeling must tell apart on each gamete.</summary>
/// <remarks>
/// An untyped gamete need only name the alleles that it could pass to a typed descendant. All the
/// rest act alike, and are one allele, <see cref="Other"/>. Sets are bits, by allele number.
/// </remarks>
internal static class GameteAlleles
{
    public const int Other = 0;

    /// <summary>[gamete]: ascending. One is empty if the genotypes are plainly impossible.</summary>
    /// <param name="genotypes">[person].</param>
    public static int[][] Of(Gametes gametes, ReadOnlySpan<uint> genotypes, int alleleCount)
    {
        var possible = new BigInteger[gametes.Count];
        var isTyped = new bool[gametes.Count];
        Array.Fill(possible, (BigInteger.One << (alleleCount + 1)) - 2);
        for (int person = 0; person < genotypes.Length; person++)
        {
            (int first, int second) = gametes.Of(person);
            Inherit(first);
            Inherit(second);
            if (genotypes[person] != GenotypeCode.Missing)
            {
                Observe(genotypes[person], ref possible[first], ref possible[second]);
                isTyped[first] = isTyped[second] = true;
            }
        }

        var wanted = new BigInteger[gametes.Count];
        var alleles = new int[gametes.Count][];
        for (int gamete = gametes.Count - 1; gamete >= 0; gamete--)
        {
            BigInteger named = possible[gamete];
            named &= isTyped[gamete] ? named : wanted[gamete];
            alleles[gamete] = Members(named == possible[gamete] ? named : named | 1 << Other);
            if (gametes.Sources[gamete] is (int first, int second))
            {
                wanted[first] |= named;
                wanted[second] |= named;
            }
        }

        return alleles;

        void Inherit(int gamete)
        {
            if (gametes.Sources[gamete] is (int first, int second))
            {
                possible[gamete] &= possible[first] | possible[second];
            }
        }
    }

    private static void Observe(uint genotype, ref BigInteger first, ref BigInteger second)
    {
        BigInteger a = BigInteger.One << GenotypeCode.First(genotype);
        BigInteger b = BigInteger.One << GenotypeCode.Second(genotype);
        bool isStraight = !(first & a).IsZero && !(second & b).IsZero;
        bool isCrossed = !(first & b).IsZero && !(second & a).IsZero;
        first = (isStraight ? a : 0) | (isCrossed ? b : 0);
        second = (isStraight ? b : 0) | (isCrossed ? a : 0);
    }

    private static int[] Members(BigInteger set)
    {
        var members = new int[(int)BigInteger.PopCount(set)];
        for (int i = 0; i < members.Length; i++, set &= set - 1)
        {
            members[i] = (int)BigInteger.TrailingZeroCount(set);
        }

        return members;
    }
}
