using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>A marker in a table: one column with both alleles, or a column for each.</summary>
internal sealed partial record GenotypeColumns(string Marker, int First, int Second = -1)
{
    private static readonly char[] Joiners = ['_', '.', '-', ' '];

    /// <summary>
    /// The mapped marker that two headers such as D1S243_1 and D1S243_2 share, or null.
    /// </summary>
    public static string? SharedName(string first, string second, HashSet<string> mapped)
    {
        if (mapped.Contains(first))
        {
            return
                second.Length == 0
                || second == first
                || (second == $"{first}.1" && !mapped.Contains(second))
                ? first
                : null;
        }

        if (StemOf(first, second) is not { } stem || mapped.Contains(second))
        {
            return null;
        }

        string[] names = [stem, stem.TrimEnd(Joiners), stem.TrimEnd('a', 'A').TrimEnd(Joiners)];
        return Array.Find(names, mapped.Contains);
    }

    /// <summary>
    /// What is left of two headers that differ only in a last 1 and 2, or a and b.
    /// </summary>
    public static string? StemOf(string first, string second)
    {
        bool areAlike =
            first.Length > 1 && first.Length == second.Length && first[..^1] == second[..^1];
        return areAlike && $"{first[^1]}{second[^1]}" is "12" or "ab" or "AB" ? first[..^1] : null;
    }

    public static bool LookLikeGenotypes(IEnumerable<string> cells) =>
        cells.Where(cell => !Cells.IsMissing(cell) && !Cells.MeansUnknown(cell)).Take(20).ToArray()
            is { Length: > 0 } sample
        && Array.TrueForAll(sample, Slashed().IsMatch);

    /// <summary>
    /// Whether the two columns hold alleles, of which nearly every child shares one with a parent.
    /// </summary>
    public bool LookInherited(List<(TableRow Row, int Person)> rows, List<PersonRow> people)
    {
        static bool IsTyped(string cell) => cell != "0" && !Cells.IsMissing(cell);
        static bool IsAllele(string cell) =>
            Cells.TryWhole(cell, out _) || cell is "A" or "B" or "C" or "G" or "T";
        Dictionary<(string, string?), string[]> typed = [];
        foreach ((TableRow row, int person) in rows)
        {
            string[] alleles = Array.FindAll([row[First], row[Second]], IsTyped);
            if (alleles.Length == 1 || !Array.TrueForAll(alleles, IsAllele))
            {
                return false;
            }

            if (alleles.Length == 2)
            {
                typed[(people[person].Family, people[person].Id)] = alleles;
            }
        }

        bool[] share =
        [
            .. from child in people
            where typed.ContainsKey((child.Family, child.Id))
            from parent in new[] { child.Father, child.Mother }
            where typed.ContainsKey((child.Family, parent))
            select typed[(child.Family, child.Id)].Intersect(typed[(child.Family, parent)]).Any(),
        ];
        return share.Length == 0
            ? typed.Count > 0 && typed.Values.All(alleles => !Cells.IsNumber(alleles[0]))
            : share.Length >= 4 && share.Count(shares => !shares) <= share.Length / 50;
    }

    public static GenotypeTable Read(
        TextTable table,
        List<GenotypeColumns> markers,
        List<(TableRow Row, int Person)> rows,
        StudyDraft draft
    )
    {
        var genotypes = GenotypeTable.Allocate(
            [.. markers.Select(marker => new MarkerName(marker.Marker, table.Place))],
            [.. rows.Select(row => row.Person)],
            table.Place
        );
        Dictionary<string, (ushort, ushort)?> known = [];
        var reported = new bool[markers.Count];
        for (int i = 0; i < rows.Count; i++)
        {
            draft.Work.ThrowIfCancelled();
            (TableRow row, int person) = rows[i];
            Span<ushort> codes = genotypes.Row(i);
            for (int k = 0; k < markers.Count; k++)
            {
                string cell =
                    markers[k].Second < 0
                        ? row[markers[k].First]
                        : $"{row[markers[k].First]}/{row[markers[k].Second]}";
                if (!known.TryGetValue(cell, out (ushort, ushort)? genotype))
                {
                    genotype = Parse(cell, draft.Alleles);
                    known[cell] = genotype;
                }

                (codes[2 * k], codes[2 * k + 1]) = genotype ?? (0, 0);
                if (genotype is null && !reported[k])
                {
                    reported[k] = true;
                    string predicate =
                        $"has {Cells.Quote(cell)} at marker {markers[k].Marker}. "
                        + "Write two alleles, as AB, E1 E3 or 123/456; "
                        + "a spreadsheet may have made 1/2 a date.";
                    PersonRow who = draft.People[person] with { Place = table.At(row) };
                    Problem problem = who.Error("InvalidGenotype", predicate);
                    draft.Log.Add(problem with { Marker = markers[k].Marker });
                }
            }
        }

        return genotypes;
    }

    private static (ushort, ushort)? Parse(string cell, AlleleCodes codes)
    {
        string text = cell.Trim('(', ')', ' ');
        if (
            text is "0" or "-9" or "--" or "NC" or "NoCall"
            || Cells.IsMissing(text)
            || Cells.MeansUnknown(text)
        )
        {
            return (0, 0);
        }

        string[] alleles = SplitAlleles(text);
        return
            alleles.Length == 2
            && codes.TryEncode(alleles[0], out ushort first)
            && codes.TryEncode(alleles[1], out ushort second)
            ? (first, second)
            : null;
    }

    private static string[] SplitAlleles(string text)
    {
        if (text.AsSpan().ContainsAny("/|"))
        {
            return text.Split(['/', '|'], StringSplitOptions.TrimEntries);
        }

        return Joined().Match(text) is { Success: true } match
            ? [match.Groups["first"].Value, match.Groups["second"].Value]
            : TextTable.Split(text, ' ');
    }

    [GeneratedRegex("^[A-Za-z0-9]{1,3} ?/ ?[A-Za-z0-9]{1,3}$")]
    private static partial Regex Slashed();

    // AB, E1E3, 1a1b or 12. A letter and a digit, as in E1, is one allele.
    [GeneratedRegex(
        "^(?:(?<first>[A-Za-z][0-9]*)(?<second>[A-Za-z][0-9]*)"
            + "|(?<first>[0-9]+[A-Za-z]+)(?<second>[0-9]+[A-Za-z]+)"
            + "|(?<first>[0-9])(?<second>[0-9]))$"
    )]
    private static partial Regex Joined();
}
