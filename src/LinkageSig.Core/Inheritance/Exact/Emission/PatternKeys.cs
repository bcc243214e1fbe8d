using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Alleles = System.Runtime.Intrinsics.Vector256<ushort>;

namespace LinkageSig.Inheritance.Exact;

/// <summary>
/// A small family's genotypes at up to sixteen markers, one to a lane. A marker's key has its
/// alleles renumbered from 1 in order of appearance: four bits to an allele, and 0 where missing.
/// </summary>
internal unsafe struct PatternKeys
{
    public const int MaxPeople = 8;
    public const int Markers = 16;

    private fixed ushort alleles[2 * MaxPeople * Markers];
    private fixed ushort quarters[4 * Markers];
    private fixed ushort newSlots[Markers];

    public static void Unpack(ulong key, Span<int> alleles)
    {
        for (int slot = 0; slot < alleles.Length; slot++)
        {
            alleles[slot] = (int)(key >> (4 * slot)) & 15;
        }
    }

    /// <summary>
    /// Has no branch that depends on the alleles, since whether one is new cannot be predicted.
    /// </summary>
    /// <param name="run">[marker][person in the family].</param>
    /// <param name="people">[person in the shape]: their place in the family.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Fill(PatternKeys* keys, ReadOnlySpan<uint> run, int familySize, int[] people)
    {
        // Lanes past the last marker hold anything.
        uint* codes = stackalloc uint[MaxPeople * Markers];
        for (int person = 0; person < people.Length; person++)
        {
            uint* own = codes + person * Markers;
            for (int at = people[person]; (uint)at < (uint)run.Length; at += familySize)
            {
                *own++ = run[at];
            }
        }

        Alleles* labels = stackalloc Alleles[2 * MaxPeople];
        Alleles* all = (Alleles*)keys->alleles,
            quarters = (Alleles*)keys->quarters;
        quarters[0] = quarters[1] = quarters[2] = quarters[3] = Alleles.Zero;
        Alleles count = Alleles.Zero,
            news = Alleles.Zero;
        for (int slot = 0; slot < 2 * people.Length; slot++)
        {
            var pair = (Vector256<uint>*)(codes + slot / 2 * Markers);
            int half = 16 * (slot & 1);
            Alleles allele = Vector256.Narrow(pair[0] >>> half, pair[1] >>> half);
            Alleles label = Alleles.Zero;
            for (int earlier = 0; earlier < slot; earlier++)
            {
                label |= Vector256.Equals(allele, all[earlier]) & labels[earlier];
            }

            Alleles isNew = Vector256.AndNot(
                Vector256.Equals(label, Alleles.Zero),
                Vector256.Equals(allele, Alleles.Zero)
            );
            count -= isNew;
            news |= isNew & Vector256.Create((ushort)(1 << slot));
            all[slot] = allele;
            labels[slot] = label | (isNew & count);
        }

        for (int person = 0; person < people.Length; person++)
        {
            Alleles a = labels[2 * person],
                b = labels[2 * person + 1];
            quarters[person / 2] |=
                (Vector256.Min(a, b) | Vector256.Max(a, b) << 4) << 8 * (person & 1);
        }

        *(Alleles*)keys->newSlots = news;
    }

    /// <summary>[slot × <see cref="Markers"/>]: a marker's alleles as they were.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ushort* AllelesAt(PatternKeys* keys, int marker) => keys->alleles + marker;

    /// <summary>With more than 15 alleles it means nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ulong Key(int marker) =>
        quarters[marker]
        | (ulong)quarters[marker + Markers] << 16
        | (ulong)quarters[marker + 2 * Markers] << 32
        | (ulong)quarters[marker + 3 * Markers] << 48;

    /// <summary>One bit for each slot where an allele first appears.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly uint NewSlots(int marker) => newSlots[marker];
}
