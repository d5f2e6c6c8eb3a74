using System.Reflection;

namespace GpuPrev;

/// <summary>The release that is running.</summary>
internal static class Release
{
    public static string Version { get; } =
        typeof(Release)
            .Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
            .InformationalVersion.Split('+')[0];
}
