using System.Numerics;

namespace LinkageSig.Pedigrees;

/// <summary>A family's SNPs in two bits each, and how to make codes of them again.</summary>
/// <param name="Heterozygotes">
/// [marker]: the code of a heterozygote, whose lower allele is the calls' first. Families share it.
/// </param>
/// <param name="Blanked">A bit for each marker that is set aside for a Mendelian error.</param>
internal sealed record PackedGenotypes(SnpCalls Calls, uint[] Heterozygotes, ulong[] Blanked)
{
    public uint AsRead(int marker, int person)
    {
        uint both = Heterozygotes[marker];
        int lower = Math.Min(GenotypeCode.First(both), GenotypeCode.Second(both));
        int higher = Math.Max(GenotypeCode.First(both), GenotypeCode.Second(both));
        return Calls.Copies(marker, person) switch
        {
            0 => GenotypeCode.Of(lower, lower),
            1 => both,
            2 => GenotypeCode.Of(higher, higher),
            _ => GenotypeCode.Missing,
        };
    }

    public uint Usable(int marker, int person) =>
        SnpCalls.IsSet(Blanked, marker) ? GenotypeCode.Missing : AsRead(marker, person);

    /// <summary>Everyone's usable genotypes at one marker.</summary>
    public void CopyTo(int marker, Span<uint> codes)
    {
        for (int person = 0; person < codes.Length; person++)
        {
            codes[person] = Usable(marker, person);
        }
    }

    public bool IsTyped(int person)
    {
        ReadOnlySpan<ulong> first = Calls.CarriesFirst(person);
        ReadOnlySpan<ulong> second = Calls.CarriesSecond(person);
        for (int word = 0; word < first.Length; word++)
        {
            if (((first[word] | second[word]) & ~Blanked[word]) != 0)
            {
                return true;
            }
        }

        return false;
    }

    public IEnumerable<int> BlankedMarkers()
    {
        for (int word = 0; word < Blanked.Length; word++)
        {
            for (ulong rest = Blanked[word]; rest != 0; rest &= rest - 1)
            {
                yield return word * SnpCalls.WordBits + BitOperations.TrailingZeroCount(rest);
            }
        }
    }

    /// <summary>The genotypes that are set aside if this marker is blanked.</summary>
    public IEnumerable<SetAsideGenotype> SetAsideAt(int marker) =>
        from person in Enumerable.Range(0, Calls.PersonCount)
        let code = AsRead(marker, person)
        where code != GenotypeCode.Missing
        select new SetAsideGenotype(marker, person, code, SetAsideReason.MendelianError);
}
