using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace LinkageSig.Commands;

/// <summary>
/// Loads the module's assemblies on first use, apart from any other module's copies of them.
/// </summary>
/// <remarks>
/// LinkageSig.psm1 reaches this class by <see cref="Assembly.LoadFile"/>, which loads a path once
/// in a process. All
/// runspaces therefore share one context, and a study made in one binds in another. It must use no
/// other type of ours.
/// </remarks>
public sealed class ModuleContext : AssemblyLoadContext
{
    private static readonly Assembly Bootstrap = typeof(ModuleContext).Assembly;

    private readonly string[] folders;

    // Precompiled assemblies run only on the platform that built them. Any other takes the portable
    // ones.
    private ModuleContext(string library)
        : base("LinkageSig") => folders = [Path.Combine(library, Platform), library];

    public static Assembly Cmdlets { get; } =
        new ModuleContext(Path.GetDirectoryName(Bootstrap.Location)!).LoadFromAssemblyName(
            Bootstrap.GetName()
        );

    private static string Platform =>
        (
            OperatingSystem.IsWindows() ? "win-"
            : OperatingSystem.IsMacOS() ? "osx-"
            : OperatingSystem.IsLinux() ? "linux-"
            : "other-"
        ) + RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        foreach (string folder in folders)
        {
            string path = Path.Combine(folder, assemblyName.Name + ".dll");
            if (File.Exists(path))
            {
                return LoadFromAssemblyPath(path);
            }
        }

        return null;
    }
}
