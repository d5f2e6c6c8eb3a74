using System.ComponentModel;
using System.Diagnostics;
using GpuPrev.Cli.Commands;
using static GpuPrev.Tables.UserText;

namespace GpuPrev.Cli;

/// <summary>One shell script that submits a job array and its merge. Every word of the user's is quoted.</summary>
/// <param name="call">The job.</param>
/// <param name="folder">Where the shards and logs go.</param>
/// <param name="shardsAreFiles">Whether a shard's -o names its file rather than the folder.</param>
internal sealed class SlurmScript(Call call, string folder, bool shardsAreFiles)
{
    private const string TaskNumber = "\"$SLURM_ARRAY_TASK_ID\"";

    private readonly string _folder = Path.GetFullPath(folder);
    private readonly long _shards = call.Get(ClusterFlags.Slurm).GetValueOrDefault();

    /// <summary>Runs the script, or prints it if that is all that was asked.</summary>
    public ExitCode Submit()
    {
        string script = Write();
        if (call.Has(ClusterFlags.PrintScript))
        {
            call.Terminal.Print(script);
            return ExitCode.Done;
        }

        string[] path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!path.Any(place => File.Exists(Path.Combine(place, "sbatch"))))
        {
            throw new UsageException(
                "sbatch is not on the path: run this on a Slurm login node, or add --print-script"
            );
        }

        return RunInShell(script) ? ExitCode.Done : throw new IOException("Slurm refused a job, for the reason above");
    }

    private static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(QuoteForShell));

    private static bool AsksForGpus(string option) =>
        option.StartsWith("--", StringComparison.Ordinal)
        && (
            option.Split('=')[0].Contains("gpu", StringComparison.Ordinal)
            || option.StartsWith("--gres=gpu", StringComparison.Ordinal)
        );

    /// <summary>One word that runs this tool in this folder.</summary>
    private static string ToolCall(string arguments)
    {
        string program = Environment.ProcessPath!;
        string[] tool =
            Path.GetFileNameWithoutExtension(program) == "dotnet"
                ? [program, typeof(SlurmScript).Assembly.Location]
                : [program];
        return QuoteForShell($"cd {QuoteForShell(Environment.CurrentDirectory)} && exec {Join(tool)} {arguments}");
    }

    private bool RunInShell(string script)
    {
        try
        {
            using Process shell = Process.Start(
                new ProcessStartInfo("/bin/sh", ["-c", script])
                {
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            Task<string> complaint = shell.StandardError.ReadToEndAsync();
            call.Terminal.Print(shell.StandardOutput.ReadToEnd());
            shell.WaitForExit();
            call.Terminal.PrintAside(complaint.Result);
            return shell.ExitCode == 0;
        }
        catch (Win32Exception error)
        {
            throw new IOException($"cannot start a shell to run sbatch: {error.Message}", error);
        }
    }

    private string Write()
    {
        string[] common = [.. Passed(ClusterFlags.Time)];
        string[] others = call.Get(ClusterFlags.Others);
        string[] forArray =
        [
            Log("shard-%a"),
            .. Passed(ClusterFlags.Partition),
            .. common,
            .. PassedAs("--gres=gpu:", ClusterFlags.Gpus),
            .. PassedAs("--cpus-per-task=", BackendFlags.Threads),
            .. others,
        ];
        string[] forMerge = [Log("merge"), .. common, .. others.Where(option => !AsksForGpus(option))];
        string[] mergeAttempts = [.. MergePlaces(others).Select(place => $"submit_merge {Join(place)}".TrimEnd())];
        string advice = $"when the array has ended, run: gpuprev {MergeArguments()}";
        return $$"""
            #!/bin/sh
            # Running this again is safe: finished shards are kept, and unfinished ones resume.
            set -eu
            mkdir -p {{QuoteForShell(_folder)}}
            shards=$(sbatch --parsable --job-name=gpuprev --array=1-{{_shards}} --requeue --open-mode=append \
              {{Join(forArray)}} \
              --wrap={{ToolCall(ShardArguments())}})
            shards=${shards%%;*}
            submit_merge() {
              sbatch --parsable --job-name=gpuprev-merge --dependency="afterany:$shards" \
                {{Join(forMerge)}} "$@" \
                --wrap={{ToolCall(MergeArguments())}}
            }
            if merge=$({{string.Join(" || ", mergeAttempts)}}); then
              echo "submitted the job array $shards and its merge ${merge%%;*}"
            else
              echo "submitted the job array $shards but not its merge; 'scancel $shards' takes it back"
              printf '%s\n' {{QuoteForShell(advice)}}
              exit 1
            fi

            """;
    }

    /// <summary>
    /// Where to try the merge, in turn. It needs no GPU, and many sites refuse such a job on a GPU partition; but at
    /// others that is the only one a user may use.
    /// </summary>
    private string[][] MergePlaces(string[] others)
    {
        if (call.Has(ClusterFlags.MergePartition))
        {
            return
            [
                [.. PassedAs("--partition=", ClusterFlags.MergePartition)],
            ];
        }

        string[] besideShards = [.. Passed(ClusterFlags.Partition)];
        bool usesGpus = call.Has(ClusterFlags.Gpus) || others.Any(AsksForGpus);
        return usesGpus && besideShards.Length > 0
            ?
            [
                [],
                besideShards,
            ]
            : [besideShards];
    }

    private IEnumerable<string> Passed(Flag flag) => PassedAs(flag.Name + "=", flag);

    private IEnumerable<string> PassedAs(string option, Flag flag) => call.Texts(flag).Select(value => option + value);

    /// <summary>A log's path is a pattern to Slurm, in which % can be escaped and a backslash cannot.</summary>
    private string Log(string name) =>
        _folder.Contains('\\', StringComparison.Ordinal)
            ? throw new UsageException("Slurm cannot write logs under a path that holds a backslash; choose another -o")
            : $"--output={_folder.Replace("%", "%%", StringComparison.Ordinal)}/{name}.log";

    private string ShardArguments()
    {
        string job = Join(call.Words([.. ClusterFlags.ForSlurm, .. MergeCommand.AllFlags]));
        string shardFile = QuoteForShell($"{SharedFlags.Output.Name}={_folder}/") + $"{TaskNumber}-of-{_shards}.shard";
        string output = shardsAreFiles ? shardFile : Join(Passed(SharedFlags.Output));
        return $"{job} {ClusterFlags.Shard.Name}={TaskNumber}/{_shards} {output}";
    }

    private string MergeArguments()
    {
        Flag[] outputs = [SharedFlags.Output, .. ReportFlags.All, TotalFlags.Output, SharedFlags.DataSets];
        return Join(["merge", _folder, .. outputs.SelectMany(Passed)]);
    }
}
