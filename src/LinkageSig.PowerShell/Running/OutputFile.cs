using System.Management.Automation;
using LinkageSig.Formats;

namespace LinkageSig.Commands;

/// <summary>A text file that a cmdlet will write, with -WhatIf, -NoClobber and -PassThru.</summary>
internal sealed class OutputFile
{
    private readonly PSCmdlet cmdlet;
    private readonly string file;
    private readonly bool noClobber;

    /// <summary>Checks the path now, so that no work is done for a file that must fail.</summary>
    /// <param name="extensions">The endings that suit the file, the usual one first.</param>
    public OutputFile(PSCmdlet cmdlet, string path, bool noClobber, params string[] extensions)
    {
        this.cmdlet = cmdlet;
        this.noClobber = noClobber;
        file = cmdlet.FullPath(path);
        SafeFile.RefuseUnusable(file, noClobber);
        if (!extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase))
        {
            throw new LinkageException(
                "WrongExtension",
                $"{cmdlet.MyInvocation.MyCommand.Name} writes only {extensions[0]} files, so "
                    + $"'{path}' would mislead. "
                    + $"Name it '{Path.ChangeExtension(path, extensions[0])}'."
            );
        }
    }

    /// <param name="compose">Gives the text. With -WhatIf it is not called.</param>
    public void Write(Func<string> compose, bool passThru)
    {
        if (!cmdlet.ShouldProcess(file, "Write"))
        {
            return;
        }

        string text = compose();
        SafeFile.Write(file, noClobber, writer => writer.Write(text));
        if (passThru)
        {
            // The provider's own item has the PSPath that Get-Content and its kin bind to.
            cmdlet.WriteObject(
                cmdlet.InvokeProvider.Item.Get([file], force: true, literalPath: true),
                enumerateCollection: true
            );
        }
    }
}
