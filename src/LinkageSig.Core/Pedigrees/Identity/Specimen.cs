using System.Numerics;
using System.Runtime.CompilerServices;

namespace LinkageSig.Pedigrees;

/// <summary>The genotypes that a study holds for one person, on an <see cref="IdentityPanel"/>.</summary>
/// <param name="pedigree">The whole one, if the study's families are pieces.</param>
/// <param name="row">Theirs in the calls.</param>
internal sealed class Specimen(string family, Pedigree pedigree, int index, SnpCalls calls, int row)
{
    private int[]? ancestors;

    public string Family => family;

    public Pedigree Pedigree => pedigree;

    public int Index => index;

    public Person Person => Pedigree[Index];

    /// <summary>As -ExcludeSample takes it.</summary>
    public string Name => $"{Family}/{Person.Id}";

    public ReadOnlySpan<ulong> First => calls.CarriesFirst(row);

    public ReadOnlySpan<ulong> Second => calls.CarriesSecond(row);

    /// <summary>F, by the pedigree.</summary>
    public double Inbreeding => 2 * Pedigree.Kinship(Index, Index) - 1;

    public bool IsParentOf(Specimen other) =>
        Family == other.Family
        && !other.Person.IsFounder
        && (
            Pedigree.FirstTwin(other.Person.Father) == Pedigree.FirstTwin(Index)
            || Pedigree.FirstTwin(other.Person.Mother) == Pedigree.FirstTwin(Index)
        );

    public bool IsAncestorOf(Specimen other) =>
        Family == other.Family
        && Index < other.Index
        && (other.ancestors ??= Pedigree.WithAncestors([other.Index])).Contains(Index);
}

/// <summary>How two people's genotypes compare, at the sites where both are typed.</summary>
internal readonly record struct PairCounts(int BothHeterozygous, int OneHeterozygous, int Opposite)
{
    /// <summary>The two people's heterozygous genotypes together.</summary>
    public int Heterozygous => 2 * BothHeterozygous + OneHeterozygous;

    /// <summary>The sum of squared differences in the copies of an allele.</summary>
    public int Distance => OneHeterozygous + 4 * Opposite;

    /// <param name="mostWords">Limits it to the start of the panel.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static PairCounts Of(Specimen one, Specimen other, int mostWords = int.MaxValue)
    {
        ReadOnlySpan<ulong> a1 = one.First;
        ReadOnlySpan<ulong> a2 = one.Second;
        ReadOnlySpan<ulong> b1 = other.First;
        ReadOnlySpan<ulong> b2 = other.Second;
        (int both, int single, int opposite) = (0, 0, 0);
        for (int i = 0; i < Math.Min(mostWords, a1.Length); i++)
        {
            ulong typed = (a1[i] | a2[i]) & (b1[i] | b2[i]);
            both += BitOperations.PopCount(a1[i] & a2[i] & b1[i] & b2[i]);
            single += BitOperations.PopCount((a1[i] & a2[i] ^ b1[i] & b2[i]) & typed);
            opposite += BitOperations.PopCount(~(a1[i] & b1[i] | a2[i] & b2[i]) & typed);
        }

        return new PairCounts(both, single, opposite);
    }
}
