using System.Text.RegularExpressions;
using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Reads SOLAR's multipoint IBD matrices, one file for each position.</summary>
/// <remarks>Their fourth column is often only the prior Δ₇, so it is not taken for P2.</remarks>
internal sealed partial class MibdFiles(IbdCollector collector, StudyDraft draft)
{
    private const string IndexName = "pedindex.out";

    private readonly Dictionary<string, Dictionary<int, int>> indexes = [];
    private readonly Dictionary<int, string> arms = [];

    // Of the matrix that is being read.
    private readonly List<(int First, int Second, double Sharing, Place Place)> rows = [];

    public bool WereRead { get; private set; }

    public static bool IsNamedLikeOne(string path) => Name().IsMatch(Path.GetFileName(path));

    public bool TryRead(SourceText text)
    {
        if (Name().Match(Path.GetFileName(text.Path)) is not { Success: true } name)
        {
            return false;
        }

        WereRead = true;
        rows.Clear();
        IbdLocus locus = new(
            ChromosomeNames.NumberOrZero(name.Groups[1].Value, text.Place),
            Cells.Number(name.Groups[2].Value, "The position", text.Place)
        );
        if (text.Lines.Count == 0)
        {
            throw text.Place.Fault("InvalidIbd", "The matrix is empty.");
        }

        if (
            !Cells.IsNumber(text.Words(text.Lines[0])[0])
            && TextTable.Find(text, names => TextTable.Column(names, "MATRIX1") >= 0) is { } table
        )
        {
            ReadWithIds(table);
        }
        else
        {
            ReadWithNumbers(text);
        }

        RefuseSecondArm(name.Groups[1].Value, locus.Chromosome, text.Place);
        Collect(locus);
        return true;
    }

    /// <summary>SOLAR takes 10p and 10q for two chromosomes, so their positions may overlap.</summary>
    private void RefuseSecondArm(string label, int chromosome, Place place)
    {
        if (
            char.IsLetter(label[^1])
            && !arms.TryAdd(chromosome, label)
            && arms[chromosome] != label
        )
        {
            throw place.Fault(
                "InvalidIbd",
                $"There are matrices for both {arms[chromosome]} and {label}. Name them all by "
                    + $"chromosome {chromosome}, with positions from its start."
            );
        }
    }

    /// <summary>
    /// A sharing of -1 stands for what the kinship predicts. On the diagonal, it does so for all of
    /// that person's pairs that are not listed.
    /// </summary>
    private void Collect(IbdLocus locus)
    {
        const double Prior = -1;
        HashSet<(int, int)>? listed = null;
        foreach ((int first, int second, double sharing, Place place) in rows)
        {
            void Add(int other, double value) =>
                collector.Add(first, other, locus, (value, double.NaN), isKinship: true, place);

            Add(second, sharing == Prior ? collector.PriorSharing(first, second) : sharing);
            if (sharing == Prior && first == second)
            {
                listed ??= [.. rows.Select(row => (row.First, row.Second))];
                foreach (int other in collector.FamilyOf(first))
                {
                    if (!listed.Contains((other, first)) && listed.Add((first, other)))
                    {
                        Add(other, collector.PriorSharing(first, other));
                    }
                }
            }
        }
    }

    private void ReadWithNumbers(SourceText text)
    {
        Dictionary<int, int> rowOf = Index(text.Path);
        foreach (TextLine line in text.Lines)
        {
            draft.Work.ThrowIfCancelled();
            Place place = text.At(line);
            int RowOf(string number) =>
                Cells.TryWhole(number, out int key) && rowOf.TryGetValue(key, out int row)
                    ? row
                    : throw place.Fault(
                        "IbdMismatch",
                        $"{Cells.Quote(number)} is not a person's number in {IndexName}. "
                            + "Check that both come from one SOLAR run."
                    );
            string[] words = text.Words(line) is { Length: 3 or 4 } found
                ? found
                : throw place.Fault(
                    "InvalidIbd",
                    "A line of a SOLAR matrix has two people's numbers, then one or two values."
                );
            rows.Add(
                (
                    RowOf(words[0]),
                    RowOf(words[1]),
                    Cells.Number(words[2], "The sharing", place),
                    place
                )
            );
        }
    }

    /// <summary>SOLAR's CSV matrices name people by their own ids.</summary>
    private void ReadWithIds(TextTable table)
    {
        int first = table.Column("ID1");
        int second = table.Column("ID2");
        int value = table.Column("MATRIX1");
        int firstFamily = table.Column("FAMID1", "FAMID");
        int secondFamily = table.Column("FAMID2", "FAMID");
        foreach (TableRow row in table.Rows.Where(row => row[first] != "checksum"))
        {
            draft.Work.ThrowIfCancelled();
            Place place = table.At(row);
            int RowOf(int family, int id) =>
                collector.Find(family < 0 ? null : row[family], row[id], place);
            double sharing = Cells.Number(row[value], "The sharing", place);
            rows.Add((RowOf(firstFamily, first), RowOf(secondFamily, second), sharing, place));
        }
    }

    /// <summary>
    /// The person row of each of SOLAR's numbers, from the index beside the matrices, above them,
    /// or beside the pedigree.
    /// </summary>
    private Dictionary<int, int> Index(string matrix)
    {
        string? folder = Path.GetDirectoryName(Path.GetFullPath(matrix));
        string?[] folders =
        [
            folder,
            Path.GetDirectoryName(folder),
            Path.GetDirectoryName(draft.Options.Path),
        ];
        string path = draft.Options.PedigreeIndexPath
            ?? folders
                .OfType<string>()
                .Select(candidate => Path.Join(candidate, IndexName))
                .FirstOrDefault(File.Exists)
            ?? throw new Place(matrix).Fault(
                "MissingCompanion",
                $"SOLAR's matrices number people as {IndexName} does, and it was not found. "
                    + "Give -PedigreeIndexPath."
            );
        if (!indexes.TryGetValue(path, out Dictionary<int, int>? index))
        {
            index = ReadIndex(path);
            indexes[path] = index;
        }

        return index;
    }

    private Dictionary<int, int> ReadIndex(string path)
    {
        Dictionary<string, (int Start, int Width)> fields = ReadFields(path);
        SourceText text = draft.Files.ReadText(path);
        Dictionary<int, int> rowOf = [];
        foreach (TextLine line in text.Lines)
        {
            string record = text.Text(line);
            string? Field(string name) =>
                fields.TryGetValue(name, out var field)
                    ? record
                        .PadRight(field.Start + field.Width)
                        .Substring(field.Start, field.Width)
                        .Trim()
                    : null;
            if (
                !Cells.TryWhole(Field("IBDID")!, out int number)
                || !rowOf.TryAdd(
                    number,
                    collector.Find(Field("FAMID"), Field("ID")!, text.At(line))
                )
            )
            {
                throw text.At(line)
                    .Fault(
                        "InvalidIbd",
                        "The line does not begin with a number of its own, "
                            + "in the columns that pedindex.cde gives."
                    );
            }
        }

        return rowOf;
    }

    /// <summary>
    /// The index has fixed columns, which may abut. Each line of its code file gives a width, a
    /// label, a name and a type.
    /// </summary>
    private Dictionary<string, (int, int)> ReadFields(string index)
    {
        SourceText text = draft.Files.ReadText(
            SourceFiles.Beside(index, ".cde")
                ?? throw new Place(index).Fault(
                    "MissingCompanion",
                    "There is no pedindex.cde beside it, to give its columns."
                )
        );
        Dictionary<string, (int, int)> fields = [];
        int start = 0;
        foreach (string[] words in text.Lines.Select(text.Words))
        {
            if (words.Length >= 3 && Cells.TryWhole(words[0], out int width) && width < 1000)
            {
                fields[words[^2].ToUpperInvariant()] = (start, width);
                start += width;
            }
        }

        if (!fields.ContainsKey("IBDID") || !fields.ContainsKey("ID"))
        {
            throw text.Place.Fault("InvalidIbd", "It does not describe the fields IBDID and ID.");
        }

        return fields;
    }

    [GeneratedRegex(
        @"^mibd\.([0-9]{1,3}[pq]?|X)\.(-?[0-9]{1,5}(?:\.[0-9]+)?)(?:\.csv)?(?:\.gz)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Name();
}
