using LinkageSig.Formats;
using LinkageSig.Pedigrees;

namespace LinkageSig.Commands;

/// <summary>Sorts a cmdlet's input into studies: paths, files, studies or pedigree rows.</summary>
internal sealed class StudyInput
{
    private readonly PipedTable rows = new();
    private readonly RowReader reader = new();

    /// <summary>The study of the current input. Null for a row, which is kept.</summary>
    public StudySource? Next(StudyFileCmdlet given)
    {
        switch (given.InputObject?.BaseObject)
        {
            case null when given.LiteralPath is not null:
                return File(given.FullPath(given.LiteralPath));
            case null:
                return File(given.InputFile(given.Path!));
            case LinkageStudy study:
                return new StudySource(study.Study, null);
            case FileSystemInfo file:
                return File(file.FullName);
            case string path:
                return File(given.InputFile(path));
            default:
                rows.Add(reader.Read(given.InputObject));
                return null;
        }

        StudySource File(string path) => new(null, given.ImportOptions() with { Path = path });
    }

    /// <summary>The study of the rows that were kept, if any, once the pipeline ends.</summary>
    public StudySource? Rest(StudyFileCmdlet given) =>
        rows.IsEmpty ? null : new(null, given.ImportOptions() with { Rows = rows.ToTable() });
}

/// <summary>Either a study that is already imported, or how to read one.</summary>
internal sealed record StudySource(Study? Imported, ImportOptions? Options)
{
    public Study Load(Work work) => Imported ?? StudyImporter.Import(Options!, work);

    /// <summary>The study is null if an import would refuse it.</summary>
    public (Study? Study, IReadOnlyList<Problem> Problems) Inspect(Work work) =>
        Imported is null ? StudyImporter.Inspect(Options!, work) : (Imported, Imported.Problems);
}
