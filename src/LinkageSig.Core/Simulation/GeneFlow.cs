using System.Numerics;
using System.Runtime.CompilerServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>
/// Passes marker alleles down a pedigree, with no interference.
/// </summary>
/// <remarks>
/// Genotypes are [marker × people + person], the father's allele in the low 16 bits and the
/// mother's in the high. Each takes one word of a SplitMix64 sequence, whose counter stays in a
/// register.
/// </remarks>
internal static class GeneFlow
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    /// <param name="alleles">Null when the founders' genotypes are already in place.</param>
    /// <param name="start">
    /// For each person, the strands that they received where the run begins: bit 0 from the father,
    /// bit 1 from the mother. Empty for a run that starts on either strand.
    /// </param>
    /// <param name="genotypes">Begins at marker <paramref name="firstMarker"/>.</param>
    /// <param name="kept">
    /// Laid out like the genotypes: founders' alleles that are not drawn.
    /// </param>
    /// <param name="path">
    /// [marker of the run × slots + slot]: every meiosis's pick, where these are not to be drawn.
    /// </param>
    public static void Drop(
        Pedigree pedigree,
        AlleleSampler? alleles,
        MarkerRun run,
        ReadOnlySpan<byte> start,
        ulong key,
        Span<uint> genotypes,
        int firstMarker,
        ReadOnlySpan<uint> kept = default,
        ReadOnlySpan<byte> path = default
    )
    {
        int people = pedigree.Count;
        int row = (run.First - firstMarker) * people;
        int stride = run.Step * people;
        int length = run.Switches.Length;
        uint founders = 0;
        for (int i = 0; i < people; i++)
        {
            Person person = pedigree[i];
            ulong counter = key + (ulong)((long)i * length) * Increment;
            if (person.IsLaterTwin)
            {
                for (int m = 0, at = row; m < length; m++, at += stride)
                {
                    genotypes[at + i] = genotypes[at + person.Twin];
                }
            }
            else if (!person.IsFounder && !path.IsEmpty)
            {
                Follow(pedigree, i, run, path, genotypes, row);
            }
            else if (!person.IsFounder)
            {
                Inherit(
                    run.Switches,
                    start.IsEmpty ? 0 : start[i],
                    counter,
                    genotypes,
                    row + i,
                    stride,
                    person.Father - i,
                    person.Mother - i
                );
            }
            else if (alleles is { AreUnique: true })
            {
                LabelFounder(alleles, run, founders++, key, genotypes, row + i, stride);
            }
            else if (alleles is not null)
            {
                DrawFounder(alleles, run, counter, genotypes, row + i, stride);
                for (int m = 0, at = row + i; !kept.IsEmpty && m < length; m++, at += stride)
                {
                    genotypes[at] = kept[at] == GenotypeCode.Missing ? genotypes[at] : kept[at];
                }
            }

            for (
                int m = 0, at = row + i;
                run.Kind.IsHemizygous(person) && m < length;
                m++, at += stride
            )
            {
                int maternal = GenotypeCode.Second(genotypes[at]);
                genotypes[at] = GenotypeCode.Of(maternal, maternal);
            }
        }
    }

    /// <summary>
    /// Forgets the phase by putting the smaller allele first, and blanks each genotype that is 0 in
    /// the pattern.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Observe(Span<uint> genotypes, ReadOnlySpan<uint> pattern)
    {
        int i = 0;
        for (; i <= genotypes.Length - Vector<uint>.Count; i += Vector<uint>.Count)
        {
            Vector<uint> pair = new(genotypes[i..]),
                swapped = (pair << 16) | (pair >>> 16);
            Vector
                .AndNot(
                    Vector.Max(pair, swapped),
                    Vector.Equals(new Vector<uint>(pattern[i..]), Vector<uint>.Zero)
                )
                .CopyTo(genotypes[i..]);
        }

        for (; i < genotypes.Length; i++)
        {
            genotypes[i] =
                pattern[i] == 0
                    ? 0
                    : Math.Max(genotypes[i], BitOperations.RotateLeft(genotypes[i], 16));
        }
    }

    /// <summary>Copies some people's genotypes out of their pedigree's.</summary>
    public static void Gather(
        ReadOnlySpan<uint> genotypes,
        int people,
        ReadOnlySpan<int> chosen,
        Span<uint> piece
    )
    {
        for (int from = 0, to = 0; to < piece.Length; from += people)
        {
            foreach (int person in chosen)
            {
                piece[to++] = genotypes[from + person];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Follow(
        Pedigree pedigree,
        int child,
        MarkerRun run,
        ReadOnlySpan<byte> path,
        Span<uint> genotypes,
        int row
    )
    {
        (int father, int mother) = (pedigree[child].Father, pedigree[child].Mother);
        int toMaternal = run.Kind.IsHemizygous(pedigree[child]) ? 0 : 1;
        int people = pedigree.Count;
        for (int slot = 2 * child; slot < path.Length; slot += 2 * people, row += run.Step * people)
        {
            genotypes[row + child] =
                ((genotypes[row + father] >> (16 * path[slot])) & 0xFFFF)
                | (genotypes[row + mother] >> (16 * path[slot + toMaternal]) << 16);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Inherit(
        SwitchChance[] switches,
        int start,
        ulong counter,
        Span<uint> genotypes,
        int at,
        int stride,
        int toFather,
        int toMother
    )
    {
        // A strand is held as the shift that selects it: 0 or 16.
        int paternal = (start & 1) << 4,
            maternal = (start & 2) << 3;
        foreach (SwitchChance chance in switches)
        {
            ulong bits = RandomStream.Mix(counter += Increment);
            paternal ^= (int)(((uint)bits - (long)chance.Paternal) >> 63) & 16;
            maternal ^= (int)(((long)(bits >> 32) - chance.Maternal) >> 63) & 16;
            genotypes[at] =
                ((genotypes[at + toFather] >> paternal) & 0xFFFF)
                | (genotypes[at + toMother] >> maternal << 16);
            at += stride;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawFounder(
        AlleleSampler alleles,
        MarkerRun run,
        ulong counter,
        Span<uint> genotypes,
        int at,
        int stride
    )
    {
        for (
            int left = run.Switches.Length, marker = run.First, step = run.Step;
            left > 0;
            left--, marker += step, at += stride
        )
        {
            ulong bits = RandomStream.Mix(counter += Increment);
            genotypes[at] =
                alleles.Draw(marker, (uint)bits) | (alleles.Draw(marker, (uint)(bits >> 32)) << 16);
        }
    }

    // All founders count on from the same random allele, so that theirs differ and every allele is
    // as common as any other.
    private static void LabelFounder(
        AlleleSampler alleles,
        MarkerRun run,
        uint founder,
        ulong counter,
        Span<uint> genotypes,
        int at,
        int stride
    )
    {
        for (
            int left = run.Switches.Length, marker = run.First;
            left > 0;
            left--, marker += run.Step, at += stride
        )
        {
            uint count = alleles.AlleleCount(marker),
                first =
                    alleles.Draw(marker, (uint)RandomStream.Mix(counter += Increment))
                    + 2 * founder;
            genotypes[at] = (first % count + 1) | (((first + 1) % count + 1) << 16);
        }
    }
}
