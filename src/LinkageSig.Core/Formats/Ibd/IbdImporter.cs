using LinkageSig.Pedigrees;

namespace LinkageSig.Formats;

/// <summary>Attaches IBD that another program computed to a study.</summary>
internal static class IbdImporter
{
    public static Study Attach(
        Study study,
        List<CheckedFamily> families,
        PersonIndex people,
        StudyDraft draft
    )
    {
        IbdCollector collector = new(families, people, draft);
        IbdTable tables = new(study, collector, draft);
        MibdFiles matrices = new(collector, draft);
        string[] paths = [.. draft.Options.IbdPaths.SelectMany(FilesAt)];
        for (int i = 0; i < paths.Length; i++)
        {
            draft.Work.Progress("Reading IBD", (double)i / paths.Length);
            SourceText text = draft.Files.ReadText(paths[i]);
            if (!tables.TryRead(text) && !matrices.TryRead(text))
            {
                throw text.Place.Fault(
                    "InvalidIbd",
                    "This is not MERLIN's .ibd, GENEHUNTER's IBD dump, a SOLAR matrix named "
                        + "mibd.<chromosome>.<cM>, or rows from Get-IbdSharing."
                );
            }
        }

        return new IbdAssembler(study, draft, zerosAreOmitted: matrices.WereRead).Assemble(
            collector,
            tables.ChromosomesOfRuns()
        );
    }

    /// <summary>A folder stands for the SOLAR matrices in it.</summary>
    private static IEnumerable<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
        {
            return [path];
        }

        string[] files = [.. Directory.GetFiles(path).Where(MibdFiles.IsNamedLikeOne)];
        if (files.Length == 0)
        {
            throw new LinkageException(
                "FileNotFound",
                $"The folder '{path}' has no files named mibd.<chromosome>.<cM>."
            );
        }

        return files.Order(StringComparer.Ordinal);
    }
}
