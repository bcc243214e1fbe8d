using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Tests.Formats;

/// <summary>A scratch folder that also has the files of some folders of tests/cases/formats.</summary>
public abstract class CaseFolder : StudyFolder
{
    protected CaseFolder(params string[] folders)
    {
        foreach (
            string file in folders.SelectMany(name =>
                Directory.GetFiles(Cases.PathOf($"formats/{name}"))
            )
        )
        {
            File.Copy(file, PathOf(Path.GetFileName(file)));
        }
    }

    private protected static double[] Positions(Study study) =>
        [.. study.Markers.Select(marker => marker.Position)];

    private protected static string[] ScannedTraits(Study study) =>
        [
            .. study
                .Traits.Where(trait => trait.Kind is TraitKind.Affection or TraitKind.Quantitative)
                .Select(trait => trait.Name),
        ];

    private protected ImportOptions At(string name) => new() { Path = PathOf(name) };

    protected string Read(string name) => File.ReadAllText(PathOf(name));

    protected void Copy(string from, string to) => File.Copy(PathOf(from), PathOf(to), true);
}
