using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace GpuPrev.Web;

/// <summary>
/// Loads a shared framework that the tool does not declare. A declared one must be installed for every command, and
/// lengthens every start.
/// </summary>
internal static class SharedFramework
{
    /// <exception cref="UsageException">It is not installed beside the runtime.</exception>
    public static void MakeLoadable(string name)
    {
        int major = Environment.Version.Major;
        string versions = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", name));
        static Version? VersionOf(string folder) =>
            Version.TryParse(Path.GetFileName(folder).Split('-')[0], out Version? version) ? version : null;

        string folder = (Directory.Exists(versions) ? Directory.GetDirectories(versions) : [])
            .Where(each => VersionOf(each)?.Major == major)
            .MaxBy(VersionOf)
            ?? throw new UsageException(
                $"the page needs the ASP.NET Core {major} runtime, which comes with the .NET SDK; there is none in {versions}"
            );
        AssemblyLoadContext.Default.Resolving += (context, assembly) =>
            Path.Combine(folder, assembly.Name + ".dll") is var path && File.Exists(path)
                ? context.LoadFromAssemblyPath(path)
                : null;
    }
}
