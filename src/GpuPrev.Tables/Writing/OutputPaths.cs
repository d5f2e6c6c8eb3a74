using System.Diagnostics.CodeAnalysis;

namespace GpuPrev.Tables.Writing;

/// <summary>
/// Checks, before any work, that a job's outputs can be written and would not overwrite its input or each other.
/// </summary>
internal sealed class OutputPaths
{
    /// <summary>What each file is used for.</summary>
    private readonly Dictionary<string, string> _taken = [];

    public OutputPaths(params ReadOnlySpan<string?> inputs)
    {
        foreach (string? input in inputs)
        {
            if (input is not null)
            {
                _taken.TryAdd(Resolve(input), "the input");
            }
        }
    }

    /// <summary>Whether a path names a file, rather than the terminal or a device.</summary>
    public static bool IsFile([NotNullWhen(true)] string? path) =>
        path is not (null or "-") && !path.StartsWith("/dev/", StringComparison.Ordinal);

    /// <summary>An output whose extension chooses its format.</summary>
    public OutputPaths Table(string flag, string? path)
    {
        Document(flag, path);
        if (IsFile(path))
        {
            TableOutput.Format(path);
        }

        return this;
    }

    public OutputPaths Report(Report? report)
    {
        if (report?.Input is { } map && !_taken.TryAdd(Resolve(map), "the map") && _taken[Resolve(map)].StartsWith('-'))
        {
            throw new UsageException($"{_taken[Resolve(map)]} '{map}' would overwrite the map; choose another name");
        }

        return Document("--report", report?.Path);
    }

    /// <summary>An output that has one format, whatever its name.</summary>
    public OutputPaths Document(string flag, string? path)
    {
        if (!IsFile(path))
        {
            return this;
        }

        if (
            path.Length == 0
            || Directory.Exists(path)
            || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path)))
        )
        {
            throw new UsageException($"{flag}: cannot write '{path}'; name a file in a folder that exists");
        }

        string file = Resolve(path);
        return _taken.TryAdd(file, flag)
            ? this
            : throw new UsageException($"{flag} '{path}' would overwrite {_taken[file]}; choose another name");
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
