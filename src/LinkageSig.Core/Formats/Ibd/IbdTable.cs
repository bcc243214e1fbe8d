using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads IBD with a row for each pair and position: MERLIN's .ibd, GENEHUNTER's dump, or rows from
/// Get-IbdSharing.
/// </summary>
internal sealed class IbdTable(Study study, IbdCollector collector, StudyDraft draft)
{
    private static readonly string[] FirstKeys = ["PERSON1", "ID1", "IID1"];
    private static readonly string[] SecondKeys = ["PERSON2", "ID2", "IID2"];
    private static readonly string[] PositionKeys = ["POSITION", "POS", "CM", "MARKER"];

    private readonly Dictionary<string, Marker> markers = study.Markers.ToDictionary(
        marker => marker.Name,
        StringComparer.OrdinalIgnoreCase
    );
    private readonly IbdRuns runs = new();

    public bool TryRead(SourceText text)
    {
        int header = text
            .Lines.Take(10)
            .ToList()
            .FindIndex(line =>
                text.Words(line) is [_, _, _, _, ..] words
                && Cells.Key(string.Concat(words[..3])) == "POSPEDIGREEPAIR"
            );
        runs.StartFile(text.Path);
        if (header >= 0)
        {
            ReadGenehunter(text, header);
            return true;
        }

        string[][] needed = [FirstKeys, SecondKeys, PositionKeys];
        bool IsHeader(string[] names) => needed.All(keys => TextTable.Column(names, keys) >= 0);
        if (TextTable.Find(text, IsHeader) is not { } table)
        {
            return false;
        }

        ReadNamedColumns(table);
        return true;
    }

    public int[] ChromosomesOfRuns() => runs.Chromosomes(study, draft);

    private void ReadGenehunter(SourceText text, int header)
    {
        foreach (TextLine line in text.Lines.Skip(header + 1))
        {
            Place place = text.At(line);
            string[] words = text.Words(line);
            if (words[0].Equals("pos", StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            if (words.Length != 9 || words[2].Split(',') is not [string first, string second])
            {
                throw place.Fault(
                    "InvalidIbd",
                    "A line of GENEHUNTER's dump has a position, a pedigree, a pair such as 3,4, "
                        + "and six probabilities."
                );
            }

            double position = Position(words[0], place);
            IbdLocus locus = new(runs.Next(words[1], first, second, position), position);
            collector.Add(
                collector.Find(words[1], first, place),
                collector.Find(words[1], second, place),
                locus,
                Probabilities(words[6], words[7], words[8], place),
                isKinship: false,
                place
            );
        }
    }

    private void ReadNamedColumns(TextTable table)
    {
        int family = PersonColumns.FamilyColumn(table.Header);
        int first = table.Column(FirstKeys);
        int second = table.Column(SecondKeys);
        int chromosome = MapColumns.Of(table.Header).Chromosome;
        int position = table.Column(PositionKeys);
        int sharing = table.Column("SHARING");
        int[] p = [table.Column("P0", "Z0"), table.Column("P1", "Z1"), table.Column("P2", "Z2")];
        if (p.Min() < 0 && sharing < 0)
        {
            throw table.Place.Fault(
                "MissingColumn",
                "IBD needs the columns P0, P1 and P2, or Sharing."
            );
        }

        foreach (TableRow row in table.Rows)
        {
            Place place = table.At(row);
            IbdLocus locus;
            if (chromosome < 0 && !Cells.IsNumber(row[position]))
            {
                Marker marker = markers.GetValueOrDefault(row[position])
                    ?? throw place.Fault(
                        "InvalidIbd",
                        $"{Cells.Quote(row[position])} is neither a position nor one of the "
                            + "study's markers."
                    );
                locus = new IbdLocus(marker.Chromosome, marker.Position);
            }
            else
            {
                double at = Position(row[position], place);
                locus = new IbdLocus(
                    chromosome < 0
                        ? runs.Next(row[family], row[first], row[second], at)
                        : ChromosomeNames.NumberOrZero(row[chromosome], place),
                    at
                );
            }

            // A source with no P2, once imported, is written with those cells empty.
            (double Sharing, double Both) ibd =
                sharing >= 0 && Cells.IsMissing(row[p[2]])
                    ? (0, double.NaN)
                    : Probabilities(row[p[0]], row[p[1]], row[p[2]], place);
            ibd.Sharing = sharing >= 0 ? Cells.Number(row[sharing], "Sharing", place) : ibd.Sharing;
            string? id = family < 0 ? null : row[family];
            collector.Add(
                collector.Find(id, row[first], place),
                collector.Find(id, row[second], place),
                locus,
                ibd,
                isKinship: sharing >= 0,
                place
            );
        }
    }

    private static double Position(string text, Place place) =>
        Cells.Number(text, "The position", place) is var position && Math.Abs(position) <= 100_000
            ? position
            : throw place.Fault("InvalidIbd", $"The position {text} cannot be in cM.");

    private static (double Sharing, double Both) Probabilities(
        string none,
        string one,
        string both,
        Place place
    )
    {
        double p0 = Cells.Number(none, "P0", place);
        double p1 = Cells.Number(one, "P1", place);
        double p2 = Cells.Number(both, "P2", place);
        if (
            Math.Min(p0, Math.Min(p1, p2)) < -IbdCollector.Slack
            || Math.Abs(p0 + p1 + p2 - 1) > IbdCollector.Slack
        )
        {
            throw place.Fault(
                "InvalidIbd",
                $"The probabilities {none}, {one} and {both} should lie between 0 and 1, "
                    + "and sum to 1."
            );
        }

        return (p1 / 2 + p2, Math.Clamp(p2, 0, 1));
    }
}
