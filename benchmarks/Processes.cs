using System.Diagnostics;

namespace GpuPrev.Benchmarks;

internal sealed record Usage(double CpuSeconds, double WallSeconds, double Megabytes)
{
    public override string ToString() => $"{CpuSeconds:0.00} CPU s, {Megabytes:0} MB";
}

/// <summary>Runs and measures whole processes, through GNU time.</summary>
internal static class Processes
{
    public static string Output(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();

        // The tool's 3 says that its output is whole, and that some row is flagged.
        return process.ExitCode is 0 or 3
            ? output
            : throw new InvalidOperationException(
                $"{program} {string.Join(' ', arguments)} failed:\n{output}{error.Result}"
            );
    }

    /// <summary>The run with the median wall time.</summary>
    public static Usage Measure(int runs, params string[] command) =>
        Enumerable
            .Range(0, runs)
            .Select(_ =>
            {
                // Replacing a large file makes the file system write it out, which is no work of the tool's.
                if (command.SkipWhile(word => word != "-o").ElementAtOrDefault(1) is { } output && File.Exists(output))
                {
                    File.Delete(output);
                }

                string log = Path.GetTempFileName();
                long start = Stopwatch.GetTimestamp();
                Output("/usr/bin/time", ["-q", "-f", "%U %S %M", "-o", log, .. command]);
                double wall = Stopwatch.GetElapsedTime(start).TotalSeconds;
                double[] figures = Numbers(File.ReadAllText(log));
                File.Delete(log);
                return new Usage(figures[0] + figures[1], wall, figures[2] / 1024);
            })
            .OrderBy(usage => usage.WallSeconds)
            .ElementAt(runs / 2);

    /// <summary>A peer's script prints its rate, and then any answers to check.</summary>
    public static double[] Peer(string script, params string[] arguments) =>
        Numbers(
            Output(
                Path.GetExtension(script) == ".py" ? "python3" : "Rscript",
                [Path.Combine(AppContext.BaseDirectory, "peers", script), .. arguments]
            )
        );

    private static double[] Numbers(string text) =>
        [
            .. text.Split((char[])[' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, null)),
        ];
}
