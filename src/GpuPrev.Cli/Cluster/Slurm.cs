using System.ComponentModel;
using System.Diagnostics;
using GpuPrev.Cli.Commands;

namespace GpuPrev.Cli.Cluster;

/// <summary>Writes one shell script that submits a job array and its merge, and runs or prints it. Every word of the user's is quoted.</summary>
internal static class Slurm
{
    private static readonly string[] Flags = ["--partition", "--gpus", "--time", "--sbatch", "--print-script"];
    private static readonly string[] MergeFlags = ["--output", "--report", "--totals", "--data-sets"];

    public static void CheckFlags(Call call)
    {
        if (call.Has("--slurm"))
        {
            call.Forbid("is set for each task by --slurm", "--shard");
            Require.That(call.Whole("--slurm") is >= 1 and <= 100_000, "--slurm must be from 1 to 100000");
        }
        else
        {
            call.Forbid("needs --slurm N", Flags);
        }
    }

    /// <param name="call">The job.</param>
    /// <param name="folder">Where the shards and logs go.</param>
    /// <param name="shardsAreFiles">Whether a shard's -o names its file rather than the folder.</param>
    public static int Submit(Call call, string folder, bool shardsAreFiles)
    {
        string script = Script(call, Path.GetFullPath(folder), shardsAreFiles);
        if (call.Has("--print-script"))
        {
            call.Terminal.Print(script);
            return Program.Done;
        }

        if (!(Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Any(place => File.Exists(Path.Combine(place, "sbatch"))))
        {
            throw new UsageException("sbatch is not on the path: run this on a Slurm login node, or add --print-script");
        }

        try
        {
            using Process shell = Process.Start(new ProcessStartInfo("/bin/sh", ["-c", script]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            Task<string> complaint = shell.StandardError.ReadToEndAsync();
            call.Terminal.Print(shell.StandardOutput.ReadToEnd());
            shell.WaitForExit();
            call.Terminal.Error.Write(complaint.Result);
            return shell.ExitCode == 0 ? Program.Done : throw new IOException("Slurm refused the job, for the reason above");
        }
        catch (Win32Exception error)
        {
            throw new IOException($"cannot start a shell to run sbatch: {error.Message}", error);
        }
    }

    private static string Script(Call call, string folder, bool shardsAreFiles)
    {
        static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Call.Quote));
        IEnumerable<string> Pass(string flag, string option) => call.Texts(flag).Select(value => option + value);
        string program = Environment.ProcessPath!;
        string[] tool = Path.GetFileNameWithoutExtension(program) == "dotnet" ? [program, typeof(Slurm).Assembly.Location] : [program];
        long count = call.Whole("--slurm").GetValueOrDefault();
        string Task(string arguments) => Call.Quote($"cd {Call.Quote(Environment.CurrentDirectory)} && exec {Join(tool)} {arguments}");

        // A log's path is a pattern to Slurm, in which % can be escaped and a backslash cannot.
        Require.That(!folder.Contains('\\', StringComparison.Ordinal), "Slurm cannot write logs under a path that holds a backslash; choose another -o");
        string Log(string name) => Call.Quote($"--output={folder.Replace("%", "%%", StringComparison.Ordinal)}/{name}.log");
        string place = shardsAreFiles ? $"{Call.Quote($"--output={folder}/")}\"$SLURM_ARRAY_TASK_ID\"-of-{count}.shard" : Join(Pass("--output", "--output="));
        string shard = $"{Join(call.Words([.. Flags, .. MergeFlags, "--slurm"]))} --shard=\"$SLURM_ARRAY_TASK_ID\"/{count} {place}";
        string merge = Join(["merge", folder, .. MergeFlags.SelectMany(flag => Pass(flag, flag + "="))]);
        string[] common = [.. Pass("--partition", "--partition="), .. Pass("--time", "--time=")];
        string[] arrayOnly = [.. Pass("--gpus", "--gres=gpu:"), .. Pass("--threads", "--cpus-per-task=")];
        return $$"""
            #!/bin/sh
            # Running this again is safe: finished shards are kept, and unfinished ones resume.
            set -eu
            mkdir -p {{Call.Quote(folder)}}
            shards=$(sbatch --parsable --job-name=gpuprev --array=1-{{count}} --requeue --open-mode=append {{Log("shard-%a")}} \
              {{Join([.. common, .. arrayOnly, .. call.Texts("--sbatch")])}} \
              --wrap={{Task(shard)}})
            merge=$(sbatch --parsable --job-name=gpuprev-merge --dependency="afterany:${shards%%;*}" {{Log("merge")}} \
              {{Join([.. common, .. call.Texts("--sbatch")])}} \
              --wrap={{Task(merge)}})
            echo "submitted the job array ${shards%%;*} and its merge ${merge%%;*}"

            """;
    }
}
