using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>
/// The files that one path stands for: a stem, or any file of a set, leads to the set's pedigree
/// file, and the file that was named is always among those that are read.
/// </summary>
internal sealed class FileSet
{
    private readonly string named;

    public FileSet(string given, StudyDraft draft)
    {
        named = File.Exists(given) ? given : FromStem(given, draft.Log);
        Pedigree = PedigreeOf(named, draft);
    }

    public string Pedigree { get; }

    /// <summary>Whether it holds PLINK's six columns, with any genotypes in another file.</summary>
    private bool IsSampleList => HasExtension(Pedigree, ".fam", ".tfam", ".psam");

    public static bool HasExtension(string file, params string[] extensions) =>
        extensions.Contains(
            Path.GetExtension(SourceFiles.WithoutGzip(file)),
            StringComparer.OrdinalIgnoreCase
        );

    /// <summary>The file that was named, if it is of this kind and not the pedigree.</summary>
    private string? Named(string extension) =>
        named != Pedigree && HasExtension(named, extension) ? named : null;

    /// <summary>The set's file of this kind, or null.</summary>
    public string? Companion(string extension) =>
        Named(extension)
        ?? (HasExtension(Pedigree, extension) ? null : SourceFiles.Beside(Pedigree, extension));

    /// <summary>LINKAGE's programs pair pedfile.dat with datafile.dat, and pedin with datain.</summary>
    public string? DataFile()
    {
        string name = Path.GetFileName(Pedigree);
        string paired = Path.Join(
            Path.GetDirectoryName(Pedigree),
            $"data{name[Math.Min(3, name.Length)..]}"
        );
        bool isPaired =
            name.StartsWith("pedfile.", StringComparison.Ordinal)
            || name.StartsWith("pedin.", StringComparison.Ordinal);
        string? conventional =
            !isPaired ? null
            : HasExtension(paired, ".dat") && File.Exists(paired) ? paired
            : SourceFiles.Beside(paired, ".dat");
        return IsSampleList ? null : Named(".dat") ?? conventional ?? Companion(".dat");
    }

    /// <summary>The .bed or .tped that goes with a list of samples, or null.</summary>
    public string? GenotypeFile() =>
        HasExtension(Pedigree, ".tfam") ? Companion(".tped")
        : HasExtension(Pedigree, ".fam") ? Named(".tped") ?? Companion(".bed") ?? Companion(".tped")
        : null;

    private static string FromStem(string stem, ProblemLog log)
    {
        string[] extensions = [".ped", ".pre", ".fam", ".tfam", ".psam"];
        string[] found =
        [
            .. extensions.Select(end => SourceFiles.Beside(stem + ".stem", end)).OfType<string>(),
        ];
        if (found.Length > 1)
        {
            log.Warn(
                new Place(found[0]),
                "SeveralPedigrees",
                $"It was read, and not {Phrases.List(found.Skip(1).Select(Path.GetFileName)!)}. "
                    + "Give the whole name of the file that you mean."
            );
        }

        return found.FirstOrDefault() ?? (File.Exists(stem + ".gz") ? stem + ".gz" : stem);
    }

    private static string PedigreeOf(string file, StudyDraft draft)
    {
        string Required(params string[] extensions) =>
            SourceFiles.Beside(file, extensions)
            ?? throw new Place(file).Fault(
                "MissingCompanion",
                $"There is no {extensions[0]} file beside it."
            );

        if (!File.Exists(file))
        {
            return file;
        }

        if (HasExtension(file, ".pvar") && SourceFiles.Beside(file, ".pgen") is { } genotypes)
        {
            throw new Place(genotypes).Fault("NotText", ForeignFiles.AboutPgen(genotypes));
        }

        if (HasExtension(file, ".lgen"))
        {
            throw new Place(file).Fault("NoPeople", ForeignFiles.AboutLgen(file));
        }

        return HasExtension(file, ".bed", ".bim") ? Required(".fam")
            : HasExtension(file, ".tped") ? Required(".tfam", ".fam")
            : HasExtension(file, ".dat") && HoldsPeople(file, draft) ? file
            : HasExtension(file, ".dat", ".map", ".freq")
                ? SourceFiles.Beside(file, ".ped", ".pre") ?? file
            : file;
    }

    /// <summary>LINKAGE's pedigree file is pedfile.dat. A locus file has short lines.</summary>
    private static bool HoldsPeople(string file, StudyDraft draft)
    {
        SourceText text = draft.Files.ReadText(file);
        static bool IsPerson(string[] words) =>
            words.Length >= 5 && (Cells.ToSex(words[4]) is not null || Cells.IsNumber(words[4]));
        return text.Lines.Count > 1 && text.Lines.Skip(1).Take(10).Select(text.Words).All(IsPerson);
    }
}
