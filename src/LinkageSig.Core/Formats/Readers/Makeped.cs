namespace LinkageSig.Formats;

/// <summary>
/// Undoes LINKAGE's makeped, which adds three pointers and a proband column, renumbers people, and
/// doubles one in each loop.
/// </summary>
internal static class Makeped
{
    public const int ExtraColumns = 4;

    public static bool Made(SourceText text, List<TextLine> lines, PedLayout layout)
    {
        bool HasItsShape(TextLine line) =>
            text.Words(line with { Length = Math.Min(line.Length, 200) }) is { Length: >= 9 } words
            && words[1..9].All(word => Cells.TryWhole(word, out _))
            && words[7] is "1" or "2"
            && (words[2] != "0" || (words[5], words[6]) == ("0", "0"))
            && (
                text.Bytes(line).IndexOf("Ped:"u8) >= 0
                || PedFile.CountValues(text, line) == layout.Width + ExtraColumns
            );

        return lines.Take(5).All(HasItsShape);
    }

    /// <summary>Reads the "Ped: 12 Per: 301" that may end a line.</summary>
    public static void ReadOriginalIds(ref WordCursor cursor, PedRow row)
    {
        WordCursor ahead = cursor;
        if (
            ahead.NextText() == "Ped:"
            && ahead.NextText() is var family
            && ahead.NextText() == "Per:"
        )
        {
            row.Original = (family, ahead.NextText());
            cursor = ahead;
        }
    }

    /// <summary>Joins doubled people and restores ids. Returns the rows that remain.</summary>
    public static int[] Undo(PedRow[] rows)
    {
        Dictionary<PedRow, PedRow> sameAs = [];
        foreach (IGrouping<string, PedRow> family in rows.GroupBy(row => row.Family))
        {
            // Both copies in loop k carry k + 1, except that a proband who breaks the first loop
            // keeps their 1.
            ILookup<string?, PedRow> marked = family.ToLookup(row => row.Proband);
            foreach (
                IGrouping<string?, PedRow> loop in marked.Where(loop =>
                    loop.Key is not ("0" or "1" or "")
                )
            )
            {
                PedRow[] copies =
                [
                    .. loop.Concat(loop.Count() == 1 ? marked["1"] : [])
                        .OrderBy(row => row.Father == "0"),
                ];
                foreach (PedRow copy in copies.Skip(1).Where(row => row.Father == "0"))
                {
                    sameAs[copy] = copies[0];
                }
            }
        }

        PedRow[] kept = [.. rows.Where(row => !sameAs.ContainsKey(row))];
        bool restore =
            kept.All(row => row.Original is not null)
            && kept.DistinctBy(row => row.Original).Count() == kept.Length;
        Dictionary<(string, string), string> finalId = [];
        foreach (PedRow row in rows)
        {
            PedRow person = sameAs.GetValueOrDefault(row, row);
            finalId[(row.Family, row.Id)] =
                restore && person.Original is { } original ? original.Id : person.Id;
        }

        foreach (PedRow row in kept)
        {
            row.Father = finalId.GetValueOrDefault((row.Family, row.Father), row.Father);
            row.Mother = finalId.GetValueOrDefault((row.Family, row.Mother), row.Mother);
            (row.Family, row.Id) = restore ? row.Original!.Value : (row.Family, row.Id);
        }

        return [.. Enumerable.Range(0, rows.Length).Where(i => !sameAs.ContainsKey(rows[i]))];
    }
}
