using System.Diagnostics.CodeAnalysis;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// Checks, before any work, that a job's outputs can be written and would not overwrite its input or each other.
/// </summary>
internal sealed class OutputPaths
{
    /// <summary>What each file is used for.</summary>
    private readonly Dictionary<string, Message> _taken = [];

    /// <param name="use">Such as "the input".</param>
    /// <param name="paths">Files that are read.</param>
    public void Read(string use, params IEnumerable<string?> paths)
    {
        foreach (string path in paths.OfType<string>())
        {
            _taken.TryAdd(Resolve(path), use);
        }
    }

    /// <summary>Whether a path names a file, rather than the terminal or a device.</summary>
    public static bool IsFile([NotNullWhen(true)] string? path) =>
        path is not (null or "-") && !path.StartsWith("/dev/", StringComparison.Ordinal);

    /// <param name="setting">The setting that names the file.</param>
    /// <param name="path">The file, if it is given.</param>
    /// <param name="isTable">Whether its extension chooses its format.</param>
    public void Write(string setting, string? path, bool isTable)
    {
        if (!IsFile(path))
        {
            return;
        }

        if (
            path.Length == 0
            || Directory.Exists(path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
        )
        {
            throw new UsageException($"{Setting(setting)}: cannot write '{path}'; name a file in a folder that exists");
        }

        string file = Resolve(path);
        if (!_taken.TryAdd(file, Setting(setting).Message))
        {
            throw new UsageException(
                $"{Setting(setting)} '{path}' would overwrite {_taken[file]}; choose another name"
            );
        }

        if (isTable)
        {
            TableOutput.Format(path);
        }
    }

    private static string Resolve(string path)
    {
        if (path.Length == 0)
        {
            return path;
        }

        FileSystemInfo? linked = File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null;
        return linked?.FullName ?? Path.GetFullPath(path);
    }
}
