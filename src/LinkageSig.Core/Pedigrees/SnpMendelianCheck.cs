using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>The Mendelian check of autosomal SNPs, 64 at a time.</summary>
/// <remarks>
/// With two alleles, an untyped person who has every allele that their parents have can give a child
/// whatever any other genotype of theirs could. So one pass down the pedigree is exact, loops or not.
/// </remarks>
internal sealed class SnpMendelianCheck(Pedigree pedigree, SnpCalls calls)
{
    // [person]: the markers at which they have, or may have, each allele.
    private readonly ulong[] first = new ulong[pedigree.Count];
    private readonly ulong[] second = new ulong[pedigree.Count];

    // [person]: the markers at which they cannot have their genotype.
    private readonly ulong[] impossible = new ulong[pedigree.Count];

    /// <summary>The first person whose genotype is impossible, at a marker of the last word.</summary>
    public int FirstInConflict(int bit) =>
        Array.FindIndex(impossible, bits => (bits >> bit & 1) != 0);

    /// <summary>A bit for each marker of a word whose genotypes are impossible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Conflicts(int word)
    {
        ulong conflicts = 0;
        for (int person = 0; person < first.Length; person++)
        {
            bool isTyped = !calls.CarriesFirst(person).IsEmpty;
            first[person] = isTyped ? calls.CarriesFirst(person)[word] : 0;
            second[person] = isTyped ? calls.CarriesSecond(person)[word] : 0;
            if (pedigree[person].Twin is >= 0 and int twin)
            {
                ulong both = (first[person] | second[person]) & (first[twin] | second[twin]);
                impossible[person] =
                    both & (first[person] ^ first[twin] | second[person] ^ second[twin]);
                first[twin] |= first[person];
                second[twin] |= second[person];
            }
        }

        for (int person = 0; person < first.Length; person++)
        {
            impossible[person] = pedigree[person].IsLaterTwin
                ? impossible[person]
                : Inherit(person);
            conflicts |= impossible[person];
        }

        return conflicts;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Inherit(int person)
    {
        (ulong hasFirst, ulong hasSecond) = (first[person], second[person]);
        ulong untyped = ~(hasFirst | hasSecond);
        if (pedigree[person].IsFounder)
        {
            (first[person], second[person]) = (hasFirst | untyped, hasSecond | untyped);
            return 0;
        }

        int father = pedigree.FirstTwin(pedigree[person].Father);
        int mother = pedigree.FirstTwin(pedigree[person].Mother);
        ulong eitherFirst = first[father] | first[mother];
        ulong eitherSecond = second[father] | second[mother];
        first[person] |= untyped & eitherFirst;
        second[person] |= untyped & eitherSecond;
        return hasFirst & hasSecond & ~(eitherFirst & eitherSecond)
            | hasFirst & ~hasSecond & ~(first[father] & first[mother])
            | hasSecond & ~hasFirst & ~(second[father] & second[mother]);
    }
}
