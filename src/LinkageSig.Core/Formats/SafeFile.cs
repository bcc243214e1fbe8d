using System.Text;

namespace LinkageSig.Formats;

/// <summary>
/// Writes text so that a failure or Ctrl+C never leaves half a file, nor harms the one that was
/// there.
/// </summary>
internal static class SafeFile
{
    private const int BufferBytes = 1 << 16;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>
    /// Writes UTF-8 with line feeds, beside the target, and then moves the result into place.
    /// </summary>
    public static void Write(string path, bool noClobber, Action<TextWriter> write) =>
        WriteAll([(path, write)], noClobber);

    /// <summary>Replaces none of the files until all of them are whole.</summary>
    public static void WriteAll(
        IReadOnlyList<(string Path, Action<TextWriter> Write)> files,
        bool noClobber
    )
    {
        foreach ((string path, _) in files)
        {
            RefuseUnusable(path, noClobber);
        }

        List<string> drafts = [];
        string current = "";
        try
        {
            foreach ((string path, Action<TextWriter> write) in files)
            {
                current = path;
                drafts.Add(
                    Path.Join(Path.GetDirectoryName(path), $".{Path.GetRandomFileName()}.tmp")
                );
                using StreamWriter writer = new(drafts[^1], append: false, Utf8, BufferBytes);
                writer.NewLine = "\n";
                write(writer);
            }

            for (int i = 0; i < files.Count; i++)
            {
                current = files[i].Path;
                File.Move(drafts[i], current, overwrite: !noClobber);
            }
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new LinkageException(
                "WriteFailed",
                $"Could not write '{current}': {fault.Message}",
                fault
            );
        }
        finally
        {
            foreach (string draft in drafts.Where(File.Exists))
            {
                File.Delete(draft);
            }
        }
    }

    public static void RefuseUnusable(string path, bool noClobber)
    {
        if (Directory.Exists(path))
        {
            throw new LinkageException(
                "WriteFailed",
                $"'{path}' is a folder. Give the name of a file."
            );
        }

        if (noClobber && File.Exists(path))
        {
            throw new LinkageException(
                "FileExists",
                $"'{path}' already exists. Choose another path, or leave out -NoClobber."
            );
        }

        if (Path.GetDirectoryName(path) is { Length: > 0 } folder && !Directory.Exists(folder))
        {
            throw new LinkageException(
                "WriteFailed",
                $"Could not write '{path}': the folder '{folder}' does not exist."
            );
        }
    }
}
