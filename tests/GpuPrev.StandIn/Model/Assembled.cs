using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;
using GpuPrev.Backends;

namespace GpuPrev.StandIn;

/// <summary>A kernel as NVIDIA's own assembler builds it for one kind of card.</summary>
/// <param name="Registers">How many each thread has.</param>
/// <param name="SpilledBytes">What each thread stores to memory for lack of them.</param>
/// <param name="Binary">The file of machine code.</param>
internal sealed partial record Assembled(int Registers, int SpilledBytes, string Binary)
{
    private static readonly ConcurrentDictionary<(KernelId, string), Lazy<Assembled>> Known = [];

    /// <param name="kernel">The kernel.</param>
    /// <param name="target">Such as sm_89.</param>
    public static Assembled Of(KernelId kernel, string target) =>
        Known.GetOrAdd((kernel, target), _ => new(() => Assemble(kernel, target))).Value;

    /// <summary>The machine code, with the line of PTX that each instruction came from.</summary>
    public string Disassemble() => Run("nvdisasm", "--print-code", "--print-line-info-ptx", Binary).Output;

    private static Assembled Assemble(KernelId kernel, string target)
    {
        string stem = Path.Combine(Workshop.Folder, $"{kernel}-{target}");
        File.WriteAllText($"{stem}.ptx", Workshop.Ptx(kernel));
        string log = Run(
            "ptxas",
            "--verbose",
            "--generate-line-info",
            $"--gpu-name={target}",
            $"{stem}.ptx",
            "-o",
            $"{stem}.cubin"
        ).Log;
        static int Figure(Match match) => int.Parse(match.Groups[1].Value, null);
        return new(Figure(RegisterCount().Match(log)), SpillCount().Matches(log).Sum(Figure), $"{stem}.cubin");
    }

    private static (string Output, string Log) Run(string program, params string[] arguments)
    {
        using Process process = Process.Start(
            new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        Task<string> log = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output, log.Result)
            : throw new NotSupportedException($"{program}: {log.Result}");
    }

    [GeneratedRegex(@"Used (\d+) registers")]
    private static partial Regex RegisterCount();

    [GeneratedRegex(@"(\d+) bytes spill stores")]
    private static partial Regex SpillCount();
}
