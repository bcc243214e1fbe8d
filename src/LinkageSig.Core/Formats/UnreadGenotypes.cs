using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Says why a study has no markers, when its folder suggests that it should.</summary>
internal static class UnreadGenotypes
{
    // Such a file beside another pedigree of its own stem belongs to that one.
    private static readonly string[] PedigreeExtensions = [".fam", ".tfam", ".psam", ".ped"];

    public static void Warn(StudyDraft draft, string? pedigree)
    {
        HashSet<string> read = [.. draft.Files.Sources.Select(file => Path.GetFullPath(file.Path))];
        string[] unread =
        [
            .. FilesBeside(pedigree)
                .Where(file => !read.Contains(file) && Belongs(file, pedigree!))
                .Where(file => Remedy(file) is not null)
                .Order(StringComparer.Ordinal),
        ];
        if (unread.Length > 0)
        {
            draft.Log.Warn(
                new Place(pedigree),
                "NoMarkers",
                "The study has no markers, although genotypes lie beside it in "
                    + $"{Phrases.List(unread.Select(Path.GetFileName)!, 3)}. {Remedy(unread[0])}"
            );
        }
        else if (pedigree is not null && FileSet.HasExtension(pedigree, ".raw"))
        {
            draft.Log.Warn(
                new Place(pedigree),
                "NoMarkers",
                "The study has no markers, since the allele counts of PLINK's .raw are read as "
                    + "phenotypes. Import the .bed or .ped that it was made from."
            );
        }
        else if (
            draft.Maps.Exists(map => map.Entries.Count > 0)
            && draft.Genotypes.All(table => table.Markers.Count == 0)
        )
        {
            draft.Log.Warn(
                draft.Maps[0].Place,
                "NoMarkers",
                "The study has no markers, since no column is named as one of this map's. "
                    + "If the genotypes are in another file, give -MarkerPath."
            );
        }
    }

    private static string? Remedy(string file) =>
        Path.GetExtension(SourceFiles.WithoutGzip(file)).ToUpperInvariant() switch
        {
            ".VCF" => $"Give -MarkerPath {Path.GetFileName(file)}.",
            ".BED" when SourceFiles.Beside(file, ".bim") is not null =>
                $"Give -MarkerPath {Path.GetFileName(file)}.",
            ".TPED" => $"Import {Path.GetFileName(file)}, with its .tfam beside it.",
            ".PED" when SourceFiles.Beside(file, ".map") is not null =>
                $"Import {Path.GetFileName(file)}.",
            ".LGEN" => ForeignFiles.AboutLgen(file),
            ".PGEN" => ForeignFiles.AboutPgen(file),
            ".BCF" => ForeignFiles.AboutBcf(file),
            _ => null,
        };

    private static bool Belongs(string file, string pedigree)
    {
        static string Stem(string path) =>
            Path.GetFileNameWithoutExtension(SourceFiles.WithoutGzip(path));
        return Stem(file) == Stem(pedigree)
            || (
                !FileSet.HasExtension(file, PedigreeExtensions)
                && SourceFiles.Beside(file, PedigreeExtensions) is null
            );
    }

    private static string[] FilesBeside(string? pedigree)
    {
        try
        {
            return pedigree is null
                ? []
                : Directory.GetFiles(Path.GetDirectoryName(Path.GetFullPath(pedigree))!);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            // A folder may let its files be read and not listed.
            return [];
        }
    }
}
