using System.Runtime.InteropServices;
using LinkageSig.Numerics;
using LinkageSig.Pedigrees;

namespace LinkageSig.Simulation;

/// <summary>Plants wrong genotypes in a simulated family.</summary>
internal static class TypingErrors
{
    /// <summary>
    /// A wrong genotype has one of its two alleles replaced by another of the marker's, so a SNP's
    /// homozygote is read as a heterozygote and its heterozygote as either homozygote. A male's X
    /// stays homozygous.
    /// </summary>
    /// <param name="codes">Marker by marker, one for each person.</param>
    public static void Plant(
        Study frame,
        Pedigree pedigree,
        double rate,
        RandomStream random,
        Span<uint> codes
    )
    {
        for (int at = 0; at < codes.Length; at++)
        {
            if (codes[at] != GenotypeCode.Missing && random.NextDouble() < rate)
            {
                (int place, int person) = Math.DivRem(at, pedigree.Count);
                Marker marker = frame.Markers[place];
                ChromosomeKind kind = frame.ModelOf(marker.Chromosome).Kind;
                codes[at] = Misread(codes[at], marker, kind.IsHemizygous(pedigree[person]), random);
            }
        }
    }

    /// <summary>Sets aside each marker that breaks Mendel's laws, as an import would.</summary>
    public static Genotypes Screen(Study frame, Pedigree pedigree, uint[] codes)
    {
        MendelianCheck autosomal = new(pedigree);
        MendelianCheck onX = new(pedigree, ChromosomeKind.X);
        List<SetAsideGenotype> setAside = [];
        for (int marker = 0; marker < codes.Length / pedigree.Count; marker++)
        {
            Span<uint> everyone = codes.AsSpan(marker * pedigree.Count, pedigree.Count);
            MendelianCheck check = marker < frame.AutosomalMarkerCount ? autosomal : onX;
            if (check.FindConflict(MemoryMarshal.Cast<uint, ushort>(everyone)) == Person.Nobody)
            {
                continue;
            }

            for (int person = 0; person < everyone.Length; person++)
            {
                if (everyone[person] != GenotypeCode.Missing)
                {
                    uint code = everyone[person];
                    setAside.Add(new(marker, person, code, SetAsideReason.MendelianError));
                }
            }

            everyone.Clear();
        }

        return new Genotypes(pedigree.Count, codes, setAside);
    }

    private static uint Misread(uint code, Marker marker, bool isHemizygous, RandomStream random)
    {
        // An allele of frequency 0 would make the study invalid.
        bool keepsFirst = random.Next(2) == 0;
        int kept = keepsFirst ? GenotypeCode.First(code) : GenotypeCode.Second(code);
        int lost = keepsFirst ? GenotypeCode.Second(code) : GenotypeCode.First(code);
        int[] others =
        [
            .. Enumerable
                .Range(1, marker.Frequencies.Length)
                .Where(allele => allele != lost && marker.Frequencies[allele - 1] > 0),
        ];
        if (others.Length == 0)
        {
            return code;
        }

        int read = others[random.Next(others.Length)];
        int other = isHemizygous ? read : kept;
        return GenotypeCode.Of(Math.Min(read, other), Math.Max(read, other));
    }
}
