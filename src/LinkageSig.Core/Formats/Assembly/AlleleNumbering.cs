using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Replaces the codes in one genotype table with allele numbers from 1, and describes each of its
/// markers.
/// </summary>
/// <param name="rows">The table's rows for people in the study.</param>
internal sealed class AlleleNumbering(GenotypeTable table, List<int> rows, StudyDraft draft)
{
    // Wide enough that each row is read in long stretches, which matters more than anything else
    // here.
    private readonly int tileMarkers = Math.Clamp((table.Markers.Count + 31) / 32 * 16, 64, 1024);

    /// <param name="byColumn">Null for a column that is skipped.</param>
    /// <returns>The marker of each column that is not.</returns>
    public Marker?[] Run(PlacedMarker?[] byColumn)
    {
        var markers = new Marker?[byColumn.Length];
        var problems = new List<Problem>[(byColumn.Length + tileMarkers - 1) / tileMarkers];
        draft.Work.For(
            problems.Length,
            () => new AlleleTally(tileMarkers),
            (tile, tally) =>
            {
                draft.Work.Progress("Counting alleles", (double)tile / problems.Length);
                problems[tile] = RunTile(tile * tileMarkers, byColumn, markers, tally);
            }
        );
        Array.ForEach(problems, draft.Log.AddRange);
        return markers;
    }

    private List<Problem> RunTile(
        int first,
        PlacedMarker?[] byColumn,
        Marker?[] markers,
        AlleleTally tally
    )
    {
        int count = Math.Min(tileMarkers, byColumn.Length - first);
        tally.Clear();
        foreach (int row in rows)
        {
            draft.Work.ThrowIfCancelled();
            tally.Count(table.Row(row).Slice(2 * first, 2 * count));
        }

        AlleleFrequencies frequencies = new(draft);
        List<SeenAllele> seen = [];
        bool renumber = false;
        for (int i = 0; i < count; i++)
        {
            if (byColumn[first + i] is not { } placed)
            {
                continue;
            }

            tally.Seen(i, seen);
            Limit.Alleles.Check(seen.Count, placed.Marker.Place);
            Name(seen, placed.Column);
            markers[first + i] = frequencies.Describe(placed, seen);
            foreach (SeenAllele allele in seen)
            {
                int number = frequencies.NumberOf(allele.Name);
                tally.SetNumber(i, allele.Code, number);
                renumber |= number != allele.Code;
            }
        }

        for (int i = 0; renumber && i < rows.Count; i++)
        {
            tally.Renumber(table.Row(rows[i]).Slice(2 * first, 2 * count));
        }

        return frequencies.Problems;
    }

    private void Name(List<SeenAllele> seen, int column)
    {
        bool isPlain = true;
        foreach (SeenAllele allele in seen)
        {
            allele.Name = draft.Alleles.NameOf(allele.Code);
            isPlain &= AlleleCodes.IsNumber(allele.Code) || allele.Name is "A" or "C" or "G" or "T";
        }

        if (!isPlain)
        {
            SettleLetters(seen, column);
        }
    }

    /// <summary>
    /// N and X are alleles only where the alphabet is in use up to them. Case matters only where
    /// someone is A/a.
    /// </summary>
    private void SettleLetters(List<SeenAllele> seen, int column)
    {
        List<string> capitals = seen.ConvertAll(allele => allele.Name!.ToUpperInvariant());
        bool Uses(string letters) =>
            capitals.Exists(name => name.Length == 1 && letters.Contains(name[0]));
        bool caseMatters =
            capitals.Distinct().Count() < seen.Count
            && rows.Exists(row =>
                DifferInCase(table.Row(row)[2 * column], table.Row(row)[2 * column + 1])
            );
        for (int i = 0; i < seen.Count; i++)
        {
            bool isMissing = capitals[i] switch
            {
                "N" => !Uses("JKLMOP"),
                "X" => !Uses("UVW"),
                _ => capitals[i] == "-",
            };
            isMissing = isMissing && !IsPlinkAllele(seen, column);
            string? name = caseMatters ? seen[i].Name : capitals[i];
            seen[i].Name = isMissing ? null : name;
        }
    }

    /// <summary>
    /// PLINK takes - or N for an allele, but arrays write them for no call, and then always twice.
    /// </summary>
    private bool IsPlinkAllele(List<SeenAllele> seen, int column) =>
        table.IsPlink
        && seen.Count == 2
        && rows.Exists(row =>
            table.Row(row).Slice(2 * column, 2) is [not 0 and var first, not 0 and var second]
            && first != second
        );

    private bool DifferInCase(ushort first, ushort second) =>
        first != second
        && draft
            .Alleles.NameOf(first)
            .Equals(draft.Alleles.NameOf(second), StringComparison.OrdinalIgnoreCase);
}
