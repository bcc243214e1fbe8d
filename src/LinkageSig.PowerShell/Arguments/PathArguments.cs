using System.Management.Automation;

namespace LinkageSig.Commands;

/// <summary>Resolves paths against the PowerShell location, which is not the process's.</summary>
internal static class PathArguments
{
    /// <summary>The one file that a path or wildcard names.</summary>
    public static string InputFile(this PSCmdlet cmdlet, string path)
    {
        string[] files = Matches(cmdlet, path);
        return files.Length == 1
            ? files[0]
            : throw new LinkageException(
                "AmbiguousPath",
                $"'{path}' matches {files.Length} files ({Phrases.List(files, 3)}). Name one."
            );
    }

    /// <summary>The files that some paths or wildcards name, each once.</summary>
    public static string[] InputFiles(this PSCmdlet cmdlet, string[] paths) =>
        [.. paths.SelectMany(path => Matches(cmdlet, path)).Distinct()];

    /// <summary>A path that need not exist, and has no wildcards.</summary>
    public static string FullPath(this PSCmdlet cmdlet, string path)
    {
        try
        {
            string full = cmdlet.SessionState.Path.GetUnresolvedProviderPathFromPSPath(
                path,
                out ProviderInfo provider,
                out _
            );
            return provider.Name == "FileSystem"
                ? full
                : throw new LinkageException(
                    "NotAFilePath",
                    $"'{path}' is not in the file system."
                );
        }
        catch (SessionStateException fault)
        {
            throw new LinkageException(
                "NotAFilePath",
                $"'{path}' is not a usable path: {fault.Message}",
                fault
            );
        }
    }

    // A path that matches nothing stands for itself, so that its reader says it is missing.
    private static string[] Matches(PSCmdlet cmdlet, string path)
    {
        string exact = cmdlet.FullPath(path);
        if (File.Exists(exact) || !WildcardPattern.ContainsWildcardCharacters(path))
        {
            return [exact];
        }

        try
        {
            string[] matches = [.. cmdlet.GetResolvedProviderPathFromPSPath(path, out _)];
            return matches.Length > 0 ? matches : [exact];
        }
        catch (ItemNotFoundException)
        {
            return [exact];
        }
    }
}
