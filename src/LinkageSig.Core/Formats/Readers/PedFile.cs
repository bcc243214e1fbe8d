using System.Text;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// Reads a pedigree file of MERLIN, LINKAGE or PLINK: family, person, father, mother and sex, then
/// the columns of a layout.
/// </summary>
internal sealed class PedFile
{
    private const int BytesPerBatch = 1 << 17;

    private readonly SourceText text;
    private readonly PedLayout layout;
    private readonly StudyDraft draft;
    private readonly List<TextLine> lines;
    private readonly bool afterMakeped;
    private readonly GenotypeTable genotypes;
    private readonly string?[][] traits;
    private readonly PedRow[] rows;

    private PedFile(SourceText text, List<TextLine> lines, PedLayout layout, StudyDraft draft)
    {
        (this.text, this.lines, this.layout, this.draft) = (text, lines, layout, draft);
        Limit.People.Check(lines.Count, text.Place);
        Limit.Phenotypes.Check((long)lines.Count * layout.Traits.Count, text.Place);
        afterMakeped = Makeped.Made(text, lines, layout);
        genotypes = GenotypeTable.Allocate(
            layout.Markers,
            [.. Enumerable.Range(0, lines.Count)],
            text.Place
        ) with
        {
            IsPlink = layout.Format == PedFormat.Plink,
        };
        traits = [.. layout.Traits.Select(_ => new string?[lines.Count])];
        rows = new PedRow[lines.Count];
    }

    public static void Read(SourceText text, PedLayout layout, StudyDraft draft)
    {
        List<TextLine> lines = DataLines(text);
        bool isMerlin = layout.Format == PedFormat.Merlin;
        if (isMerlin)
        {
            StopAtEnd(text, lines, draft.Log);
        }

        new PedFile(text, lines, layout, draft).Read();
        draft.SettleDoubtfulParents();
        if (isMerlin)
        {
            MerlinIds.IgnoreCase(draft.People, draft.Log);
        }

        ParentColumns.CheckOrder(draft.People, mayBeInEitherOrder: isMerlin, draft.Log);
    }

    /// <summary>The lines below any title or header, without any "end".</summary>
    public static List<TextLine> DataLines(SourceText text)
    {
        // A title has no person's shape: it is short, or has neither a founder's parent nor a sex
        // where they belong.
        static bool IsProse(string[] words) =>
            Cells.ToSex(words[4]) is null
            && words[2..4].All(word => Cells.Parent(word) is not null)
            && words[1..5].Count(Cells.IsNumber) < 2;
        bool IsTitle(TextLine line) =>
            text.Words(line with { Length = Math.Min(line.Length, 500) }) is var words
            && (
                words.Length < 5
                    ? !words.Skip(2).Any(word => Cells.Parent(word) is null)
                    : IsProse(words)
            );
        List<TextLine> lines = [.. text.Lines.SkipWhile(IsTitle).Where(line => !IsEnd(text, line))];
        if (lines.Count == 0)
        {
            throw text.Place.Fault(
                "NoPeople",
                "No people were found. A pedigree file has the columns family, person, father, "
                    + "mother and sex, or a header that names ID, Father and Mother."
            );
        }

        return lines;
    }

    /// <summary>The values in a line, counting each allele.</summary>
    public static int CountValues(SourceText text, TextLine line) =>
        text.Words(line)
            .Select(
                (word, i) =>
                    i < 5 || Cells.IsMissing(word)
                        ? 1
                        : word.Split(['/', '|'], StringSplitOptions.RemoveEmptyEntries).Length
            )
            .Sum();

    private static bool IsEnd(SourceText text, TextLine line) =>
        line.Length < 20
        && text.Text(line).Trim().Equals("end", StringComparison.OrdinalIgnoreCase);

    /// <summary>MERLIN reads nothing from a line that starts with the word "end" on.</summary>
    private static void StopAtEnd(SourceText text, List<TextLine> lines, ProblemLog log)
    {
        int first = lines[0].Number;
        TextLine? end = text.Lines.Find(line =>
            line.Number > first
            && Ascii.EqualsIgnoreCase(new WordCursor(text.Bytes(line)).Next(), "end"u8)
        );
        if (end is null)
        {
            return;
        }

        int below = lines.Count(line => line.Number > end.Number);
        lines.RemoveAll(line => line.Number >= end.Number);
        if (below > 0)
        {
            log.Warn(
                text.At(end),
                "EndLine",
                $"MERLIN stops at 'end', so {Phrases.Count(below, "line")} below it went unread. "
                    + "Remove this line to read on."
            );
        }
    }

    private void Read()
    {
        int batch = Math.Max(1, BytesPerBatch / (lines[0].Length + 1));
        draft.Work.For((lines.Count + batch - 1) / batch, index =>
        {
            for (int row = index * batch; row < Math.Min(lines.Count, (index + 1) * batch); row++)
            {
                rows[row] = ReadRow(row);
            }
        });
        ExcuseTrailingColumns();
        ReportFaults();
        int[] kept = afterMakeped
            ? Makeped.Undo(rows, text.Place)
            : [.. Enumerable.Range(0, rows.Length)];
        Array.Fill(genotypes.People, Person.Nobody);
        foreach (int index in kept)
        {
            PedRow row = rows[index];
            genotypes.People[index] = draft.People.Count;
            draft.AddPerson(
                row.Family,
                row.Id,
                row.Father,
                row.Mother,
                row.Sex,
                text.At(lines[index]),
                row.TwinLabel
            );
        }

        int[] numbers = Array.ConvertAll(kept, row => lines[row].Number);
        draft.Traits.AddRange(
            layout.Traits.Select(
                (trait, i) =>
                    trait with
                    {
                        Place = text.Place,
                        Texts = Array.ConvertAll(kept, row => traits[i][row]),
                        Lines = numbers,
                    }
            )
        );
        draft.Genotypes.Add(genotypes);
    }

    private PedRow ReadRow(int index)
    {
        WordCursor cursor = new(text.Bytes(lines[index]));
        PedRow row = new(
            cursor.NextText(),
            cursor.NextText(),
            cursor.NextText(),
            cursor.NextText()
        );
        for (int pointer = 0; afterMakeped && pointer < 3; pointer++)
        {
            cursor.Next();
        }

        row.Sex = cursor.NextText();
        row.Proband = afterMakeped ? cursor.NextText() : null;
        ReadOnlySpan<byte> data = cursor.Rest;
        Span<ushort> codes = genotypes.Row(index);
        int trait = 0;
        foreach ((PedField field, int count) in layout.Runs)
        {
            if (field == PedField.Genotypes)
            {
                Span<ushort> run = codes[..(2 * count)];
                string? bad = layout.JoinedAlleles
                    ? draft.Alleles.ReadJoined(ref cursor, run)
                    : draft.Alleles.Read(ref cursor, run, genotypes.IsPlink);
                if (bad is not null)
                {
                    row.Fault = (
                        "InvalidGenotype",
                        $"has {Cells.Quote(bad)} where {layout.Source} calls for an allele. "
                            + "Check the order of the columns."
                    );
                    break;
                }

                codes = codes[(2 * count)..];
                continue;
            }

            for (int i = 0; i < count && !cursor.RanOut; i++)
            {
                string value = cursor.NextText();
                if (field == PedField.Trait)
                {
                    traits[trait++][index] = value;
                }
                else if (field == PedField.Zygosity)
                {
                    ReadZygosity(value, row);
                }
                else if (value.Contains('/') && !Cells.IsMissing(value))
                {
                    // S2 skips a marker, whose alleles may be one word.
                    i += value[^1] == '/' ? 0 : 1;
                }
            }
        }

        if (afterMakeped)
        {
            row.Data = Encoding.UTF8.GetString(data[..^cursor.Rest.Length]);
            Makeped.ReadOriginalIds(ref cursor, row);
        }

        if (cursor.RanOut || !cursor.AtEnd)
        {
            long found = CountValues(text, lines[index]);
            long expected = layout.Width + (afterMakeped ? Makeped.ExtraColumns : 0);
            bool endsInGenotype = cursor.Rest is [(byte)'/' or (byte)'|', ..];
            row.Extra =
                cursor.RanOut || row.Fault is not null || endsInGenotype
                    ? null
                    : (found - expected, cursor.NextText());
            row.Fault =
                found == expected && row.Fault is not null
                    ? row.Fault
                    : (
                        "ColumnCount",
                        $"has {found} values, counting each allele, where {layout.Source} calls "
                            + $"for {expected}. Look for a lost or extra column."
                    );
        }

        return row;
    }

    private static void ReadZygosity(string value, PedRow row)
    {
        if (!Cells.TryZygosity(value, out string? label))
        {
            row.Fault = (
                "InvalidTwins",
                $"has the zygosity {Cells.Quote(value)}. {Cells.ZygosityCodes}"
            );
        }

        row.TwinLabel = label;
    }

    /// <summary>
    /// MERLIN and LINKAGE ignore the rest of a row. It is taken for further columns if all rows have
    /// as many, or for a remark if it is text; anything else shows a row that is out of step.
    /// </summary>
    private void ExcuseTrailingColumns()
    {
        if (layout.Format == PedFormat.Plink || layout.Runs.Count == 0)
        {
            return;
        }

        bool areAlike = Array.TrueForAll(rows, row => row.Extra?.Count == rows[0].Extra?.Count);
        static bool IsRemark(string word) => word.Count(char.IsLetter) > 2 || word.StartsWith('<');
        int[] excused =
        [
            .. Enumerable
                .Range(0, rows.Length)
                .Where(i => rows[i].Extra is { } extra && (areAlike || IsRemark(extra.First))),
        ];
        Array.ForEach(excused, i => rows[i].Fault = null);
        if (excused is [int first, ..])
        {
            draft.Log.Warn(
                text.At(lines[first]),
                "TrailingColumns",
                $"The end of {Phrases.Count(excused.Length, "row")}, from "
                    + $"{Cells.Quote(rows[first].Extra!.Value.First)} on, is more than "
                    + $"{layout.Source} calls for, and is ignored. Check that no column is left "
                    + $"out of {layout.Source}."
            );
        }
    }

    private void ReportFaults()
    {
        if (
            rows.Length > 1
            && Array.TrueForAll(rows, row =>
                row.Fault is ("ColumnCount", _) && row.Fault == rows[0].Fault
            )
        )
        {
            throw text.At(lines[0])
                .Fault("ColumnCount", $"Every row {rows[0].Fault!.Value.Predicate}");
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] is { Fault: (string kind, string predicate) } row)
            {
                row.Id = row.Id.Length == 0 ? "?" : row.Id;
                PersonRow person = new(
                    row.Family,
                    row.Id,
                    null,
                    null,
                    Sex.Unknown,
                    text.At(lines[i])
                );
                draft.Log.Add(person.Error(kind, predicate));

                // Its columns may be out of step, and one report of that is enough.
                Array.ForEach(traits, column => column[i] = null);
                genotypes.Row(i).Clear();
                row.Sex = Cells.ToSex(row.Sex) is null ? "" : row.Sex;
            }
        }
    }
}

/// <summary>The text of one person's pedigree columns.</summary>
internal sealed class PedRow(string family, string id, string father, string mother)
{
    public string Family { get; set; } = family;

    public string Id { get; set; } = id;

    public string Father { get; set; } = father;

    public string Mother { get; set; } = mother;

    public string Sex { get; set; } = "";

    public string? TwinLabel { get; set; }

    public string? Proband { get; set; }

    /// <summary>The ids that makeped replaced.</summary>
    public (string Family, string Id)? Original { get; set; }

    /// <summary>After makeped: the phenotypes and genotypes, which a loop's copies share.</summary>
    public string Data { get; set; } = "";

    /// <summary>The number of values past the layout's, and the first of them.</summary>
    public (long Count, string First)? Extra { get; set; }

    public (string Kind, string Predicate)? Fault { get; set; }
}
