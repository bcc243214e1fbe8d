using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace LinkageSig.Pedigrees;

/// <summary>
/// One family's genotypes at markers with two alleles, in two bits each: whether the person carries
/// the first allele, and whether the second. Neither is a missing genotype.
/// </summary>
/// <remarks>
/// Marker m is bit m % 64 of word m / 64. At a marker with more than two alleles the bits mean
/// nothing to a caller.
/// </remarks>
/// <param name="first">[person][word]. Empty for someone who has no genotypes.</param>
internal sealed class SnpCalls(ulong[][] first, ulong[][] second)
{
    public const int Missing = -1;
    public const int WordBits = 64;

    private const int HalfWord = 32;

    public int PersonCount => first.Length;

    public static int WordsFor(int markers) => (markers + WordBits - 1) / WordBits;

    public static bool IsSet(ReadOnlySpan<ulong> bits, int marker) =>
        !bits.IsEmpty && (bits[marker >> 6] >> marker & 1) != 0;

    /// <summary>Packs the genotypes as they were read.</summary>
    public static SnpCalls Of(Genotypes genotypes)
    {
        ulong[][] first = [.. Enumerable.Repeat<ulong[]>([], genotypes.PersonCount)];
        ulong[][] second = [.. first];
        for (int person = 0; person < first.Length; person++)
        {
            if (genotypes.IsTyped(person))
            {
                Start(person);
            }
        }

        // The vector loop reads past a marker's last person, so it leaves the last markers.
        int packed = Math.Max(0, genotypes.MarkerCount - Vector256<uint>.Count) & -HalfWord;
        for (int person = 0; person < first.Length; person += Vector256<uint>.Count)
        {
            PackEight(genotypes, person, packed, first, second);
        }

        for (int marker = packed; marker < genotypes.MarkerCount; marker++)
        {
            ReadOnlySpan<uint> codes = genotypes.At(marker);
            for (int person = 0; person < codes.Length; person++)
            {
                Add(marker, person, codes[person]);
            }
        }

        foreach (SetAsideGenotype genotype in genotypes.SetAside)
        {
            if (genotype.Reason == SetAsideReason.MendelianError)
            {
                Add(genotype.Marker, genotype.Person, genotype.Code);
            }
        }

        return new SnpCalls(first, second);

        void Start(int person)
        {
            first[person] = new ulong[WordsFor(genotypes.MarkerCount)];
            second[person] = new ulong[first[person].Length];
        }

        void Add(int marker, int person, uint code)
        {
            if (code == GenotypeCode.Missing)
            {
                return;
            }

            if (first[person].Length == 0)
            {
                Start(person);
            }

            (int a, int b) = (GenotypeCode.First(code), GenotypeCode.Second(code));
            first[person][marker >> 6] |= (a == 1 | b == 1 ? 1UL : 0) << marker;
            second[person][marker >> 6] |= (a == 2 | b == 2 ? 1UL : 0) << marker;
        }
    }

    /// <summary>Empty for someone who has no genotypes.</summary>
    public ReadOnlySpan<ulong> CarriesFirst(int person) => first[person];

    /// <summary>Empty for someone who has no genotypes.</summary>
    public ReadOnlySpan<ulong> CarriesSecond(int person) => second[person];

    /// <summary>The same two, to keep for a loop over markers. They must not be changed.</summary>
    public (ulong[] First, ulong[] Second) PlanesOf(int person) => (first[person], second[person]);

    /// <summary>The copies of the second allele, or <see cref="Missing"/>.</summary>
    public int Copies(int marker, int person) =>
        (IsSet(first[person], marker), IsSet(second[person], marker)) switch
        {
            (true, false) => 0,
            (true, true) => 1,
            (false, true) => 2,
            _ => Missing,
        };

    /// <summary>The calls of some people, in the order given. The bits are shared.</summary>
    public SnpCalls OfPeople(int[] people) =>
        new(Array.ConvertAll(people, i => first[i]), Array.ConvertAll(people, i => second[i]));

    /// <summary>Packs so many markers of up to eight people, one to a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PackEight(
        Genotypes genotypes,
        int from,
        int markers,
        ulong[][] first,
        ulong[][] second
    )
    {
        ReadOnlySpan<uint> codes = genotypes.Run(0, genotypes.MarkerCount);
        for (int start = 0, at = from; start < markers; start += HalfWord)
        {
            (Vector256<uint> ones, Vector256<uint> twos) = (default, default);
            for (int k = 0; k < HalfWord; k++, at += first.Length)
            {
                Vector256<ushort> alleles = Vector256.Create(codes[at..]).AsUInt16();
                ones = ones >>> 1 | TopBitIfCarried(alleles, 1);
                twos = twos >>> 1 | TopBitIfCarried(alleles, 2);
            }

            for (int lane = 0; lane < Math.Min(Vector256<uint>.Count, first.Length - from); lane++)
            {
                if (first[from + lane].Length > 0)
                {
                    first[from + lane][start >> 6] |= (ulong)ones[lane] << start;
                    second[from + lane][start >> 6] |= (ulong)twos[lane] << start;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<uint> TopBitIfCarried(Vector256<ushort> alleles, ushort allele)
    {
        Vector256<uint> equal = Vector256.Equals(alleles, Vector256.Create(allele)).AsUInt32();
        return (equal | equal << 16) & Vector256.Create(1u << 31);
    }
}
