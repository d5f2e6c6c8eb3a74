namespace GpuPrev.Tables.Reading;

internal static class TemporaryFile
{
    /// <summary>An empty file that is deleted when it is closed.</summary>
    public static FileStream Create() =>
        new(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            bufferSize: 1 << 16,
            FileOptions.DeleteOnClose
        );
}
