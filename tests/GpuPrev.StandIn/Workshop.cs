namespace GpuPrev.StandIn;

/// <summary>A folder for the drivers and the compiled kernels, which lasts as long as this process.</summary>
internal static class Workshop
{
    public static string Folder { get; } = Create();

    private static string Create()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("gpuprev-stand-in-");
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
        return folder.FullName;
    }
}
