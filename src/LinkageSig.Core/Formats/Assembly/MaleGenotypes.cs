using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A male's one allele on X, which files write as A/A, A/0, 0/A or A/Y.</summary>
internal static class MaleGenotypes
{
    /// <summary>Writes it once in the draft's tables, so that it is counted once.</summary>
    public static void WriteOnce(PlacedMarker[] onX, List<CheckedFamily> families, StudyDraft draft)
    {
        HashSet<int> males = Rows(families);
        _ = draft.Alleles.TryEncode("Y", out ushort y);
        foreach (IGrouping<int, int> group in onX.GroupBy(m => m.Table, m => m.Column))
        {
            GenotypeTable table = draft.Genotypes[group.Key];
            int[] columns = [.. group];
            for (int row = 0; row < table.People.Length; row++)
            {
                if (males.Contains(table.People[row]))
                {
                    WriteOnce(table.Row(row), columns, y);
                }
            }
        }
    }

    /// <summary>The person rows of the males.</summary>
    public static HashSet<int> Rows(List<CheckedFamily> families) =>
        [
            .. families.SelectMany(family =>
                family.Rows.Where((_, person) => family.Pedigree[person].Sex == Sex.Male)
            ),
        ];

    /// <summary>Writes it twice, as a study holds it.</summary>
    public static uint Doubled(uint code)
    {
        int allele = GenotypeCode.First(code) | GenotypeCode.Second(code);
        return GenotypeCode.IsHalf(code) ? GenotypeCode.Of(allele, allele) : code;
    }

    private static void WriteOnce(Span<ushort> row, int[] columns, ushort y)
    {
        foreach (int column in columns)
        {
            ref ushort first = ref row[2 * column];
            ref ushort second = ref row[2 * column + 1];
            if (second == first || second == y)
            {
                second = 0;
            }
            else if (first == y && second != 0)
            {
                first = 0;
            }
        }
    }
}
