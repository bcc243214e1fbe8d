using System.Globalization;
using System.Text;
using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>
/// A scratch folder that starts with a small MERLIN study, for tests to alter and import.
/// </summary>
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

    /// <summary>
    /// Everything that an analysis can see, whatever the order of people and of the two alleles.
    /// </summary>
    private protected static string Describe(Study study, bool names = true, int decimals = 12)
    {
        string Number(double value) =>
            Math.Round(value, decimals).ToString(CultureInfo.InvariantCulture);
        string Numbers(IEnumerable<double> values) => string.Join(' ', values.Select(Number));

        string TraitLine(Trait trait) =>
            $"{(names ? trait.Name : "")} {trait.Kind} {string.Join('|', trait.Levels)}";

        string MarkerLine(Marker marker) =>
            $"{marker.Name} {marker.Chromosome} {Number(marker.Position)} "
            + $"{string.Join(' ', names ? marker.Alleles : [])} {Numbers(marker.Frequencies)}";

        string PersonLine(Family family, int index)
        {
            string IdOf(int relative) => relative < 0 ? "0" : family.Pedigree[relative].Id;
            string GenotypeAt(int marker) =>
                string.Join('/', family.AllelesOf(index, marker).Order());

            Person person = family.Pedigree[index];
            string relatives = $"{IdOf(person.Father)} {IdOf(person.Mother)} {IdOf(person.Twin)}";
            string values = Numbers(family.Values.Select(column => column[index]));
            string genotypes = string.Join(
                ' ',
                Enumerable.Range(0, study.Markers.Count).Select(GenotypeAt)
            );
            return $"{family.Id} {person.Id} {person.Sex} {relatives} {values} {genotypes}";
        }

        IEnumerable<string> people =
            from family in study.Families
            from index in Enumerable.Range(0, family.Pedigree.Count)
            select PersonLine(family, index);
        return string.Join(
            '\n',
            [
                .. study.Traits.Select(TraitLine),
                .. study.Markers.Select(MarkerLine),
                .. people.Order(StringComparer.Ordinal),
            ]
        );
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
