using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>
/// Lange and Goradia's genotype elimination on bit sets, made exact for loops by trying each
/// genotype of the people who break them.
/// </summary>
/// <remarks>
/// Only the alleles seen in the family matter, since any of them can stand in for an unseen one. A
/// person's possible genotypes are a symmetric bit matrix: bit b of row a allows a/b. A family with
/// over 64 alleles at a marker is passed unjudged, and so is one whose loops are still open after
/// 1,000 trials. On X, every male and no female has one more allele, which stands for Y.
/// </remarks>
internal sealed class GenotypeElimination
{
    private const int MaxAlleles = 64;

    private readonly int size;
    private readonly ulong[] possible;
    private readonly ulong[] supported;
    private bool changed;
    private int trialsLeft = 1000;

    private GenotypeElimination(
        ReadOnlySpan<ushort> alleles,
        ReadOnlySpan<ushort> seen,
        bool[]? isMale
    )
    {
        int y = seen.Length;
        size = isMale is null ? y : y + 1;
        possible = new ulong[alleles.Length / 2 * size];
        supported = new ulong[possible.Length];
        for (int person = 0; person < alleles.Length / 2; person++)
        {
            Span<ulong> rows = possible.AsSpan(person * size, size);
            ulong anySeen = ulong.MaxValue >> (MaxAlleles - seen.Length);
            bool hasY = isMale?[person] == true;
            if (alleles[2 * person] == 0)
            {
                rows[..y].Fill(hasY ? 1UL << y : anySeen);
                rows[y..].Fill(hasY ? anySeen : 0);
                continue;
            }

            int a = seen.IndexOf(alleles[2 * person]);
            int b = hasY ? y : seen.IndexOf(alleles[2 * person + 1]);
            rows[a] = 1UL << b;
            rows[b] = 1UL << a;
        }
    }

    /// <summary>Someone who is left with no genotypes, or <see cref="Person.Nobody"/>.</summary>
    public static int FindConflict(
        Mating[] matings,
        int[] loopBreakers,
        ReadOnlySpan<ushort> alleles,
        bool[]? isMale = null
    )
    {
        Span<ushort> seen = stackalloc ushort[MaxAlleles];
        int count = 0;
        foreach (ushort allele in alleles)
        {
            if (allele != 0 && !seen[..count].Contains(allele))
            {
                if (count == (isMale is null ? MaxAlleles : MaxAlleles - 1))
                {
                    return Person.Nobody;
                }

                seen[count++] = allele;
            }
        }

        return count < 2
            ? Person.Nobody
            : new GenotypeElimination(alleles, seen[..count], isMale).Search(matings, loopBreakers);
    }

    private int Search(Mating[] matings, ReadOnlySpan<int> loopBreakers)
    {
        int conflict = Run(matings);
        while (loopBreakers is [int settled, ..] && GenotypesOf(settled).Count == 1)
        {
            loopBreakers = loopBreakers[1..];
        }

        if (conflict != Person.Nobody || loopBreakers is not [int person, ..])
        {
            return conflict;
        }

        ulong[] before = [.. possible];
        foreach ((int a, int b) in GenotypesOf(person))
        {
            before.CopyTo(possible, 0);
            possible.AsSpan(person * size, size).Clear();
            possible[person * size + a] = 1UL << b;
            possible[person * size + b] = 1UL << a;

            // Each trial copies the whole table, so a huge family gets fewer.
            trialsLeft -= 1 + possible.Length / 1000;
            if (trialsLeft < 0 || Search(matings, loopBreakers[1..]) == Person.Nobody)
            {
                return Person.Nobody;
            }
        }

        return person;
    }

    private List<(int, int)> GenotypesOf(int person)
    {
        List<(int, int)> genotypes = [];
        for (int a = 0; a < size; a++)
        {
            for (ulong rest = PartnersFrom(person, a); rest != 0; rest &= rest - 1)
            {
                genotypes.Add((a, BitOperations.TrailingZeroCount(rest)));
            }
        }

        return genotypes;
    }

    /// <summary>
    /// The alleles b ≥ a for which a/b is possible, so that each genotype is met once.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong PartnersFrom(int person, int a) => possible[person * size + a] >> a << a;

    private int Run(Mating[] matings)
    {
        // The typed people are mostly the youngest, so the first sweep goes up the pedigree.
        for (bool upward = true; ; upward = !upward)
        {
            changed = false;
            for (int i = 0; i < matings.Length; i++)
            {
                Mating mating = matings[upward ? matings.Length - 1 - i : i];
                if (!Narrow(mating))
                {
                    return mating.Children[0];
                }
            }

            if (!changed)
            {
                return Person.Nobody;
            }
        }
    }

    /// <summary>
    /// Keeps the genotypes that take part in some assignment to the whole mating. False if there is
    /// none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Narrow(Mating mating)
    {
        bool any = false;
        int father = mating.Father * size;
        for (int a = 0; a < size; a++)
        {
            for (ulong rest = PartnersFrom(mating.Father, a); rest != 0; rest &= rest - 1)
            {
                int b = BitOperations.TrailingZeroCount(rest);
                ulong maternal = SupportMothers(mating, a, b);
                if (maternal == 0)
                {
                    continue;
                }

                any = true;
                supported[father + a] |= 1UL << b;
                foreach (int child in mating.Children)
                {
                    supported[child * size + a] |= maternal;
                    supported[child * size + b] |= maternal;
                }
            }
        }

        KeepSupported(mating.Father);
        KeepSupported(mating.Mother);
        foreach (int child in mating.Children)
        {
            KeepSupported(child);
        }

        return any;
    }

    /// <summary>
    /// Marks the mother's genotypes that suit every child when the father is a/b, and returns their
    /// alleles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong SupportMothers(Mating mating, int a, int b)
    {
        ulong maternal = 0;
        int mother = mating.Mother * size;
        for (int first = 0; first < size; first++)
        {
            ulong seconds = possible[mother + first];
            for (int i = 0; seconds != 0 && i < mating.Children.Length; i++)
            {
                int child = mating.Children[i] * size;

                // The child needs one of these from the mother. Her first allele, or else her
                // second, must be one.
                ulong wanted = possible[child + a] | possible[child + b];
                seconds &= (wanted >> first & 1) == 0 ? wanted : ulong.MaxValue;
            }

            supported[mother + first] |= seconds;
            maternal |= seconds;
        }

        return maternal;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepSupported(int person)
    {
        Span<ulong> rows = possible.AsSpan(person * size, size);
        Span<ulong> support = supported.AsSpan(person * size, size);
        for (int a = 0; a < size; a++)
        {
            for (ulong doubtful = rows[a] & ~support[a]; doubtful != 0; doubtful &= doubtful - 1)
            {
                int b = BitOperations.TrailingZeroCount(doubtful);
                if ((support[b] >> a & 1) == 0)
                {
                    rows[a] &= ~(1UL << b);
                    changed = true;
                }
            }
        }

        support.Clear();
    }
}
