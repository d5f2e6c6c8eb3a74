using System.Collections.Concurrent;
using GpuPrev.Backends;
using GpuPrev.Backends.Cuda;

namespace GpuPrev.StandIn;

/// <summary>A folder for the drivers and the compiled kernels, which lasts as long as this process.</summary>
internal static class Workshop
{
    private static readonly ConcurrentDictionary<KernelId, Lazy<string>> Texts = [];

    public static string Folder { get; } = Create();

    public static string KernelCache => Path.Combine(Folder, "ptx");

    /// <summary>The very text that the driver is given. The programs that run on the stand-in share it.</summary>
    public static string Ptx(KernelId kernel) =>
        Texts.GetOrAdd(kernel, _ => new(() => new KernelCache(KernelCache).GetOrAdd(kernel, PtxText.Of))).Value;

    private static string Create()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gpuprev-stand-in-");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        return folder.FullName;
    }
}
