using System.Runtime.InteropServices;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A marker's name, and where it was declared.</summary>
internal sealed record MarkerName(string Name, Place Place)
{
    /// <summary>From the genotypes' own file, for a map that has none.</summary>
    public double BasePair { get; init; } = double.NaN;
}

/// <summary>The genotypes of one file.</summary>
/// <param name="Codes">[(row × markers + marker) × 2 + k], in <see cref="AlleleCodes"/>.</param>
/// <param name="People">
/// The person row of each of the table's rows, or <see cref="Person.Nobody"/>.
/// </param>
internal sealed record GenotypeTable(
    IReadOnlyList<MarkerName> Markers,
    ushort[] Codes,
    int[] People
)
{
    private readonly int width = 2 * Markers.Count;

    /// <summary>Whether the file is PLINK's, in which -, N and X may be alleles.</summary>
    public bool IsPlink { get; init; }

    /// <summary>Set in place of the codes, for a .bed or a VCF.</summary>
    public PackedSnps? Snps { get; init; }

    /// <summary>
    /// The codes start uninitialised: the reader fills every row that has a person.
    /// </summary>
    public static GenotypeTable Allocate(
        IReadOnlyList<MarkerName> markers,
        int[] people,
        Place place
    )
    {
        Limit.Markers.Check(markers.Count, place);
        Limit.Genotypes.Check((long)markers.Count * people.Length, place);
        return new GenotypeTable(
            markers,
            GC.AllocateUninitializedArray<ushort>(2 * markers.Count * people.Length),
            people
        );
    }

    public Span<ushort> Row(int row) => Codes.AsSpan(row * width, width);

    /// <summary>A genotype's two codes, whether the table is packed or not.</summary>
    public uint CodeAt(int row, int column) =>
        Snps?.CodeAt(column, row)
        ?? GenotypeCode.Of(Row(row)[2 * column], Row(row)[2 * column + 1]);

    /// <summary>The table with codes. Its frequencies, if it has any, go to the draft.</summary>
    public GenotypeTable Unpacked(StudyDraft draft)
    {
        if (Snps is null)
        {
            return this;
        }

        GenotypeTable table = Allocate(Markers, People, new Place(draft.Options.Path));
        draft.Work.For(People.Length, row =>
        {
            Span<uint> codes = MemoryMarshal.Cast<ushort, uint>(table.Row(row));
            for (int column = 0; column < codes.Length; column++)
            {
                codes[column] = CodeAt(row, column);
            }
        });
        for (int column = 0; column < Markers.Count; column++)
        {
            if (Snps.Listed(column, Markers[column].Place, draft.Alleles) is { } listed)
            {
                draft.Frequencies.TryAdd(Markers[column].Name, listed);
            }
        }

        return table;
    }
}
