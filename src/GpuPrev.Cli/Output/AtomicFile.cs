using System.Collections.Concurrent;

namespace GpuPrev.Cli.Output;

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
            // A device or a named pipe cannot be replaced, and a link is kept by replacing what it points to.
            var target = new FileInfo(path);
            bool isDevice = target.FullName.StartsWith("/dev/", StringComparison.Ordinal) && !target.FullName.StartsWith("/dev/shm/", StringComparison.Ordinal);
            FileStream? existing = isDevice || target.Exists ? new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0) : null;
            if (existing is not null && (isDevice || !existing.CanSeek))
            {
                (_path, Stream) = (path, existing);
                return;
            }

            existing?.Dispose();
            _path = (target.LinkTarget is null ? null : target.ResolveLinkTarget(returnFinalTarget: true))?.FullName ?? target.FullName;
            _temporary = Directory.Exists(_path)
                ? throw new IOException("it is a folder")
                : Path.Combine(Path.GetDirectoryName(_path)!, $".gpuprev-{Path.GetRandomFileName()}.partial");
            Unfinished[_temporary] = _path;
            Stream = new FileStream(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Read | FileShare.Delete, bufferSize: 0);
            if (existing is not null && !OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(_temporary, File.GetUnixFileMode(_path));
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error is DirectoryNotFoundException ? "its folder does not exist" : error is UnauthorizedAccessException ? "permission is denied" : error.Message;
            throw Directory.Exists(path) || error is DirectoryNotFoundException or UnauthorizedAccessException ? new UsageException($"cannot write '{path}': {reason}", error) : new IOException($"cannot write '{path}': {reason}", error);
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
    public static void Sweep(string folder) => Array.ForEach(Directory.GetFiles(folder, ".gpuprev-*.partial"), File.Delete);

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

    /// <param name="isOnlyCopy">Whether to wait for the disk, because what the file was made from is about to be deleted.</param>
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
}
