using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;
using CsCheck;

namespace LinkageSig.Tests.Formats;

/// <summary>One way in which people and programs write the same files.</summary>
/// <param name="Choice">Picks among the forms that are peculiar to each format.</param>
internal sealed record Spelling(
    string NewLine,
    Encoding Encoding,
    bool IsGzipped,
    string Blank,
    char Delimiter,
    bool IsQuoted,
    string Missing,
    string Title,
    int Choice
)
{
    private readonly Random random = new(Choice);

    public static Gen<Spelling> Generator { get; } =
        from newLine in Gen.OneOf("\n", "\r\n", "\r")
        from encoding in Gen.OneOf<Encoding>(
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode
        )
        from isGzipped in Gen.Bool
        from blank in Gen.OneOf(" ", "\t", "   ")
        from delimiter in Gen.OneOf(',', ';', '\t')
        from isQuoted in Gen.Bool
        from missing in Gen.OneOf("", "NA", ".", "None", "NULL", "\\N", "<NA>", "nan", "#N/A")
        from title in Gen.OneOf("", "# Made in May\n", "Our study\n\n")
        from choice in Gen.Int
        select new Spelling(
            newLine,
            encoding,
            isGzipped,
            blank,
            delimiter,
            isQuoted,
            missing,
            title,
            choice
        );

    public T OneOf<T>(params T[] forms) => forms[random.Next(forms.Length)];

    public T[] Shuffled<T>(IEnumerable<T> rows)
    {
        T[] all = [.. rows];
        random.Shuffle(all);
        return all;
    }

    /// <summary>Blank-separated text. Returns the path, which may have gained .gz.</summary>
    public string WriteWords(string path, IEnumerable<object?[]> rows) =>
        Save(
            path,
            string.Concat(rows.Select(row => string.Join(Blank, row.Select(Invariant)) + "\n"))
        );

    /// <summary>A null is a missing value. Semicolons go with decimal commas.</summary>
    public string WriteTable(string path, string[] header, IEnumerable<object?[]> rows)
    {
        string Cell(object? value)
        {
            string text = value is null ? Missing : Invariant(value);
            text = value is double && Delimiter == ';' ? text.Replace('.', ',') : text;
            return IsQuoted ? $"\"{text}\"" : text;
        }

        IEnumerable<object?[]> all = rows.Prepend(header);
        return Save(
            path,
            Title
                + string.Concat(all.Select(row => string.Join(Delimiter, row.Select(Cell)) + "\n"))
        );
    }

    /// <summary>The least that makes an .xlsx of one sheet.</summary>
    public static string WriteWorkbook(string path, IEnumerable<object?[]> rows)
    {
        const string Schemas = "http://schemas.openxmlformats.org";
        const string Main = $"xmlns='{Schemas}/spreadsheetml/2006/main'";
        const string Relations = $"{Schemas}/officeDocument/2006/relationships";
        static string Cell(object? value) =>
            value switch
            {
                null => "<c/>",
                string text =>
                    $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
                _ => $"<c><v>{Invariant(value)}</v></c>",
            };
        static string Relation(string type, string target) =>
            $"<Relationships xmlns='{Schemas}/package/2006/relationships'>"
            + $"<Relationship Id='r' Type='{Relations}/{type}' Target='{target}'/></Relationships>";

        using ZipArchive archive = new(File.Create(path), ZipArchiveMode.Create);
        void Add(string name, string xml)
        {
            using StreamWriter writer = new(archive.CreateEntry(name).Open());
            writer.Write(xml);
        }

        string cells = string.Concat(
            rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>")
        );
        Add("_rels/.rels", Relation("officeDocument", "xl/workbook.xml"));
        Add("xl/_rels/workbook.xml.rels", Relation("worksheet", "sheet.xml"));
        Add("xl/sheet.xml", $"<worksheet {Main}><sheetData>{cells}</sheetData></worksheet>");
        Add(
            "xl/workbook.xml",
            $"<workbook {Main} xmlns:r='{Relations}'>"
                + "<sheets><sheet name='People' sheetId='1' r:id='r'/></sheets></workbook>"
        );
        return path;
    }

    private static string Invariant(object? value) =>
        $"{Convert.ToString(value, CultureInfo.InvariantCulture)}";

    private string Save(string path, string text)
    {
        path += IsGzipped ? ".gz" : "";
        using Stream file = File.Create(path);
        using Stream stream = IsGzipped ? new GZipStream(file, CompressionLevel.Fastest) : file;
        stream.Write([.. Encoding.Preamble, .. Encoding.GetBytes(text.Replace("\n", NewLine))]);
        return path;
    }
}
