using System.Globalization;
using System.Text;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>A scratch folder that starts with a small MERLIN study, for tests to alter and import.</summary>
public abstract class StudyFolder : IDisposable
{
    protected const string Ped = """
        A 1 0 0 1 1 170.5 1/2 1/1
        A 2 0 0 2 1 160.25 3/4 1/2
        A 3 1 2 1 2 180 1/3 1/2
        A 4 1 2 2 2 x 1/4 1/1
        B 1 0 0 1 0 x 0/0 0/0
        B 2 0 0 2 1 155 2/2 2/2
        B 3 1 2 2 2 165.5 2/3 1/2
        B 4 1 2 1 2 175 1/2 2/2

        """;

    protected const string Dat = "A disease\nT height\nM m1\nM m2\n";
    protected const string Map = "CHROMOSOME MARKER POSITION\n1 m1 5\n1 m2 17.5\n";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("linkagesig");

    protected StudyFolder()
    {
        Write("s.ped", Ped);
        Write("s.dat", Dat);
        Write("s.map", Map);
    }

    private protected ImportOptions Options => new() { Path = PathOf("s.ped") };

    protected List<string> Warnings { get; } = [];

    public void Dispose()
    {
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Everything that an analysis can see, whatever the order of people and of the two alleles.</summary>
    private protected static string Describe(Study study, bool names = true, int decimals = 12)
    {
        string Number(double value) =>
            Math.Round(value, decimals).ToString(CultureInfo.InvariantCulture);
        StringBuilder text = new();
        text.AppendJoin(
                '\n',
                study.Traits.Select(trait =>
                    $"{(names ? trait.Name : "")} {trait.Kind} {string.Join('|', trait.Levels)}"
                )
            )
            .Append('\n');
        text.AppendJoin(
            '\n',
            study.Markers.Select(marker =>
                $"{marker.Name} {marker.Chromosome} {Number(marker.Position)} {string.Join(' ', names ? marker.Alleles : [])} {string.Join(' ', marker.Frequencies.Select(Number))}"
            )
        );
        foreach (
            Family family in study.Families.OrderBy(family => family.Id, StringComparer.Ordinal)
        )
        {
            string IdOf(int person) => person < 0 ? "0" : family.Pedigree[person].Id;
            foreach (
                (int i, Person person) in family
                    .Pedigree.People.Index()
                    .OrderBy(item => item.Item.Id, StringComparer.Ordinal)
            )
            {
                text.Append('\n')
                    .AppendJoin(
                        ' ',
                        family.Id,
                        person.Id,
                        IdOf(person.Father),
                        IdOf(person.Mother),
                        person.Sex,
                        IdOf(person.Twin),
                        ""
                    );
                text.AppendJoin(' ', family.Values.Select(values => Number(values[i]))).Append(' ');
                text.AppendJoin(
                    ' ',
                    study.Markers.Select(
                        (_, marker) =>
                            string.Join(
                                '/',
                                family.AllelesAt(marker).Slice(2 * i, 2).ToArray().Order()
                            )
                    )
                );
            }
        }

        return text.ToString();
    }

    protected string PathOf(string name) => Path.Combine(folder.FullName, name);

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    private protected Study Import(ImportOptions? options = null) =>
        StudyImporter.Import(options ?? Options, new Work { Warn = Warnings.Add });

    private protected Study Import(string name, string text) =>
        Import(new ImportOptions { Path = Write(name, text) });

    private protected IReadOnlyList<Problem> Check(ImportOptions? options = null) =>
        StudyImporter.Check(options ?? Options, Work.Default);

    private protected void AssertRefused(
        string errorId,
        string phrase,
        ImportOptions? options = null
    )
    {
        LinkageException fault = Assert.Throws<LinkageException>(() => Import(options));
        Assert.Contains(phrase, fault.Message, StringComparison.Ordinal);
        Assert.Equal(errorId, fault.ErrorId);
    }

    protected void AssertWarned(string phrase) =>
        Assert.Contains(Warnings, warning => warning.Contains(phrase, StringComparison.Ordinal));
}
