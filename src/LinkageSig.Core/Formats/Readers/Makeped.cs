using LinkageSig.Pedigrees;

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
        string[] Start(TextLine line) =>
            text.Words(line with { Length = Math.Min(line.Length, 200) });

        // A row with a remark at its end is known by its pointer to the person's first child.
        bool PointsToChild(string[] words) =>
            words[4] == "0"
            || lines
                .Select(Start)
                .Any(child =>
                    child.Length > 3
                    && child[0] == words[0]
                    && child[1] == words[4]
                    && child.AsSpan(2, 2).Contains(words[1])
                );
        bool HasItsShape(TextLine line) =>
            Start(line) is { Length: >= 9 } words
            && words[1..9].All(word => Cells.TryWhole(word, out _))
            && words[7] is "1" or "2"
            && (words[2] != "0" || (words[5], words[6]) == ("0", "0"))
            && (
                text.Bytes(line).IndexOf("Ped:"u8) >= 0
                || (PedFile.CountValues(text, line) - layout.Width - ExtraColumns) switch
                {
                    < 0 => false,
                    0 => layout.Format == PedFormat.Linkage || PointsToChild(words),
                    _ => PointsToChild(words),
                }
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
    public static int[] Undo(PedRow[] rows, Place place)
    {
        Dictionary<PedRow, PedRow> sameAs = [];
        foreach (IGrouping<string, PedRow> family in rows.GroupBy(row => row.Family))
        {
            JoinCopies([.. family], sameAs, place);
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

    /// <summary>
    /// The copies in loop k carry k + 1, except that a proband who breaks a loop keeps their 1. Some
    /// versions mark every loop 2, so original ids and then data tell whose copy each is.
    /// </summary>
    private static void JoinCopies(PedRow[] family, Dictionary<PedRow, PedRow> sameAs, Place place)
    {
        PedRow[] marked = Array.FindAll(family, row => row.Proband is not ("0" or ""));
        PedRow[] copies = Array.FindAll(marked, row => row.Father == "0" && row.Proband != "1");
        foreach (PedRow copy in copies)
        {
            // A founder who breaks a loop is the first of their copies.
            PedRow[] originals = Array.FindAll(marked, row =>
                row.Father != "0"
                || row.Proband == "1"
                || Array.IndexOf(copies, row) < Array.IndexOf(copies, copy)
                    && !sameAs.ContainsKey(row)
            );
            if (OriginalOf(copy, originals, family, place) is { } original)
            {
                sameAs[copy] = original;
            }
        }
    }

    private static PedRow? OriginalOf(PedRow copy, PedRow[] originals, PedRow[] family, Place place)
    {
        if (
            copy.Original is not null
            && Array.Find(originals, row => row.Original == copy.Original) is { } labelled
        )
        {
            return labelled;
        }

        static string[] Values(PedRow row) => TextTable.Split(row.Data, ' ');
        bool IsAlike(PedRow row) => row.Sex == copy.Sex && Values(row).SequenceEqual(Values(copy));
        PedRow[] inLoop = Array.FindAll(originals, row => row.Proband == copy.Proband);
        PedRow[] alike = Array.FindAll(inLoop, IsAlike);
        int members = family.Count(row => row.Proband == copy.Proband);
        PedRow[] candidates =
            members == 1 ? Array.FindAll(originals, row => row.Proband == "1")
            : alike.Length > 0 ? alike
            : members == 2 ? inLoop
            : Array.FindAll(originals, row => row.Proband == "1" && IsAlike(row));
        if (candidates.Length <= 1)
        {
            return candidates.FirstOrDefault();
        }

        // makeped writes a copy straight below its original.
        return Array.Find(candidates, row =>
            Array.IndexOf(family, row) == Array.IndexOf(family, copy) - 1
        )
            ?? throw place.Fault(
                "AmbiguousLoop",
                $"Person {copy.Id} of family {copy.Family} is a copy that breaks a loop, of any of "
                    + $"{Phrases.List(candidates.Select(row => row.Id))}. Give each loop its own "
                    + "number in the proband column, or import the file from before makeped."
            );
    }
}
