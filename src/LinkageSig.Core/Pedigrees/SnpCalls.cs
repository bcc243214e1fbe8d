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

    public int PersonCount => first.Length;

    public static int WordsFor(int markers) => (markers + WordBits - 1) / WordBits;

    public static bool IsSet(ReadOnlySpan<ulong> bits, int marker) =>
        !bits.IsEmpty && (bits[marker >> 6] >> marker & 1) != 0;

    /// <summary>Packs the genotypes as they were read.</summary>
    public static SnpCalls Of(Genotypes genotypes)
    {
        ulong[][] first = [.. Enumerable.Repeat<ulong[]>([], genotypes.PersonCount)];
        ulong[][] second = [.. first];
        for (int marker = 0; marker < genotypes.MarkerCount; marker++)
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

        void Add(int marker, int person, uint code)
        {
            if (code == GenotypeCode.Missing)
            {
                return;
            }

            if (first[person].Length == 0)
            {
                first[person] = new ulong[WordsFor(genotypes.MarkerCount)];
                second[person] = new ulong[first[person].Length];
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
}
