using System.Collections.Concurrent;

namespace GpuPrev.Tables.Writing;

/// <summary>A file that appears under its name whole, or not at all.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly ConcurrentDictionary<string, string> Unfinished = [];

    private readonly string _path;
    private readonly string? _temporary;

    public AtomicFile(string path)
    {
        try
        {
            var target = new FileInfo(path);
            if (OpenIfIrreplaceable(target) is { } direct)
            {
                _path = path;
                Stream = direct;
                return;
            }

            // A link is kept by replacing what it points to.
            FileSystemInfo? linked = target.LinkTarget is null
                ? null
                : target.ResolveLinkTarget(returnFinalTarget: true);
            _path = (linked ?? target).FullName;
            if (Directory.Exists(_path))
            {
                throw new IOException("it is a folder");
            }

            _temporary = Path.Combine(Path.GetDirectoryName(_path)!, $".gpuprev-{Path.GetRandomFileName()}.partial");
            Unfinished[_temporary] = _path;
            Stream = new FileStream(
                _temporary,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.Read | FileShare.Delete,
                bufferSize: 0
            );
            if (target.Exists && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(_temporary, File.GetUnixFileMode(_path));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw error switch
            {
                DirectoryNotFoundException => new UsageException(
                    $"cannot write '{path}': its folder does not exist",
                    error
                ),
                UnauthorizedAccessException => new UsageException(
                    $"cannot write '{path}': permission is denied",
                    error
                ),
                _ when Directory.Exists(path) => new UsageException($"cannot write '{path}': {error.Message}", error),
                _ => new IOException($"cannot write '{path}': {error.Message}", error),
            };
        }
    }

    public FileStream Stream { get; }

    public static void DiscardAll()
    {
        foreach (string temporary in Unfinished.Keys)
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Removes what killed runs left in a folder that is ours.</summary>
    public static void Sweep(string folder) =>
        Array.ForEach(Directory.GetFiles(folder, ".gpuprev-*.partial"), File.Delete);

    public static void Write(string path, string text)
    {
        using var file = new AtomicFile(path);
        file.Commit(text);
    }

    public void Commit(string text)
    {
        Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
        Commit(isOnlyCopy: true);
    }

    /// <param name="isOnlyCopy">
    /// Whether to wait for the disk, because what the file was made from is about to be deleted.
    /// </param>
    public void Commit(bool isOnlyCopy)
    {
        Stream.Flush(flushToDisk: isOnlyCopy && _temporary is not null);
        Stream.Dispose();
        if (_temporary is not null)
        {
            File.Move(_temporary, _path, overwrite: true);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (_temporary is not null)
        {
            File.Delete(_temporary);
            Unfinished.TryRemove(_temporary, out _);
        }
    }

    /// <summary>
    /// A device or a named pipe must be written in place. Opening any other file shows that it may be written.
    /// </summary>
    private static FileStream? OpenIfIrreplaceable(FileInfo target)
    {
        bool isDevice =
            target.FullName.StartsWith("/dev/", StringComparison.Ordinal)
            && !target.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
        if (!isDevice && !target.Exists)
        {
            return null;
        }

        var existing = new FileStream(
            target.FullName,
            FileMode.Open,
            FileAccess.Write,
            FileShare.ReadWrite,
            bufferSize: 0
        );
        if (isDevice || !existing.CanSeek)
        {
            return existing;
        }

        existing.Dispose();
        return null;
    }
}
