using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Output;

/// <summary>Checks, before any work, that a call's outputs can be written and would not overwrite its input or each other.</summary>
internal static class OutputPaths
{
    public static void Check(Call call, params string[] flags)
    {
        var taken = new Dictionary<string, string>();
        Array.ForEach(call.Operands, operand => taken.TryAdd(Resolve(operand), "the input"));
        foreach (string flag in flags)
        {
            if (call.Text(flag) is not { } path || path == "-" || path.StartsWith("/dev/", StringComparison.Ordinal))
            {
                continue;
            }

            if (path.Length == 0 || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            {
                throw new UsageException($"{flag}: cannot write '{path}'; name a file in a folder that exists");
            }

            if (!taken.TryAdd(Resolve(path), flag))
            {
                throw new UsageException($"{flag} '{path}' would overwrite {taken[Resolve(path)]}; choose another name");
            }

            if (flag is not ("--report" or "--summary"))
            {
                TableOutput.Format(path);
            }
        }
    }

    private static string Resolve(string path) => path.Length == 0 ? path : (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName : null) ?? Path.GetFullPath(path);
}
