using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>Someone who has genotypes, which are read here with their Mendelian errors.</summary>
internal sealed class TypedPerson(Family family, int index)
{
    private readonly ulong[] carriesFirst = family.Genotypes.Snps.PlanesOf(index).First;
    private readonly ulong[] carriesSecond = family.Genotypes.Snps.PlanesOf(index).Second;

    public Family Family => family;

    public int Index => index;

    public bool IsMale => family.Pedigree[index].Sex == Sex.Male;

    /// <summary>The pedigree before any split.</summary>
    public Pedigree Whole => family.Origin?.Pedigree ?? family.Pedigree;

    public int PlaceInWhole => family.Origin?.People[index] ?? index;

    public static TypedPerson[] In(Family family)
    {
        SnpCalls calls = family.Genotypes.Snps;
        bool HasGenotypes(int person) =>
            calls.CarriesFirst(person).ContainsAnyExcept(0UL)
            || (!calls.CarriesFirst(person).IsEmpty && family.IsTyped(person));

        return
        [
            .. Enumerable
                .Range(0, calls.PersonCount)
                .Where(HasGenotypes)
                .Select(person => new TypedPerson(family, person)),
        ];
    }

    /// <summary>At a marker with any number of alleles.</summary>
    public uint Genotype(int marker)
    {
        uint code = family.Genotypes.AsRead(marker, index);
        return GenotypeCode.IsHalf(code) ? GenotypeCode.Missing : code;
    }

    /// <summary>At a SNP: 0 if missing, or else one more than the second allele's copies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Call(int marker)
    {
        // Alleles carried 00, 01, 10 and 11 are calls 0, 1, 3 and 2.
        int first = (int)(carriesFirst[marker >> 6] >> marker) & 1;
        int second = (int)(carriesSecond[marker >> 6] >> marker) & 1;
        return 3 * second ^ first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint SnpGenotype(int marker) => SnpErrors.CodeOf(Call(marker));

    /// <summary>At several SNPs, as a <see cref="SnpCluster"/> holds them.</summary>
    public int Calls(int[] markers)
    {
        int calls = 0;
        for (int snp = 0; snp < markers.Length; snp++)
        {
            calls |= Call(markers[snp]) << 2 * snp;
        }

        return calls;
    }

    /// <param name="other">Of the same pedigree before any split.</param>
    public double KinshipWith(TypedPerson other) => Whole.Kinship(PlaceInWhole, other.PlaceInWhole);
}
