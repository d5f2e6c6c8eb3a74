using System.ComponentModel;
using System.Diagnostics;
using GpuPrev.Cli.Commands;
using static GpuPrev.Tables.UserText;

namespace GpuPrev.Cli;

/// <summary>One shell script that submits a job array and its merge. Every word of the user's is quoted.</summary>
/// <param name="call">The job.</param>
/// <param name="slurm">How to submit it.</param>
/// <param name="folder">Where the shards and logs go.</param>
/// <param name="shardsAreFiles">Whether a shard's -o names its file rather than the folder.</param>
internal sealed class SlurmScript(Call call, SlurmSettings slurm, string folder, bool shardsAreFiles)
{
    private const string TaskNumber = "\"$SLURM_ARRAY_TASK_ID\"";

    private readonly string _folder = Path.GetFullPath(folder);

    /// <summary>Runs the script, or prints it if that is all that was asked.</summary>
    public ExitCode Submit()
    {
        string script = Write();
        if (slurm.PrintsScript)
        {
            call.Terminal.Print(script);
            return ExitCode.Done;
        }

        string[] path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        if (!path.Any(place => File.Exists(Path.Combine(place, "sbatch"))))
        {
            throw new UsageException(
                $"sbatch is not on the path: run this on a Slurm login node, or add {Setting("print-script")}"
            );
        }

        return RunInShell(script) ? ExitCode.Done : throw new IOException("Slurm refused a job, for the reason above");
    }

    private static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(QuoteForShell));

    private static string[] SbatchOption(string start, string? value) => value is null ? [] : [start + value];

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
        string[] timeLimit = SbatchOption("--time=", slurm.Time);
        string[] forArray =
        [
            Log("shard-%a"),
            .. SbatchOption("--partition=", slurm.Partition),
            .. timeLimit,
            .. SbatchOption("--gres=gpu:", slurm.Gpus),
            .. SbatchOption("--cpus-per-task=", call.Words.Value("threads")),
            .. slurm.Others,
        ];
        string[] forMerge = [Log("merge"), .. timeLimit, .. slurm.Others.Where(option => !AsksForGpus(option))];
        string[] mergeAttempts = [.. MergePlaces().Select(place => $"submit_merge {Join(place)}".TrimEnd())];
        string advice = $"when the array has ended, run: gpuprev {MergeArguments()}";
        return $$"""
            #!/bin/sh
            # Running this again is safe: finished shards are kept, and unfinished ones resume.
            set -eu
            mkdir -p {{QuoteForShell(_folder)}}
            shards=$(sbatch --parsable --job-name=gpuprev --array=1-{{slurm.Shards}} --requeue --open-mode=append \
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
    private string[][] MergePlaces()
    {
        string[] stated = SbatchOption("--partition=", slurm.MergePartition ?? slurm.Partition);
        bool usesGpus = slurm.Gpus is not null || slurm.Others.Any(AsksForGpus);
        bool triesDefaultFirst = usesGpus && slurm is { MergePartition: null, Partition: not null };
        return triesDefaultFirst
            ?
            [
                [],
                stated,
            ]
            : [stated];
    }

    /// <summary>A log's path is a pattern to Slurm, in which % can be escaped and a backslash cannot.</summary>
    private string Log(string name) =>
        _folder.Contains('\\', StringComparison.Ordinal)
            ? throw new UsageException("Slurm cannot write logs under a path that holds a backslash; choose another -o")
            : $"--output={_folder.Replace("%", "%%", StringComparison.Ordinal)}/{name}.log";

    private IEnumerable<string> Given(params string[] settings) =>
        settings.SelectMany(call.Words.Values, (name, value) => Flags.ToWord(Setting(name, value)));

    private string ShardArguments()
    {
        SettingInfo[] notForShards = [.. SettingList.DeclaredBy(typeof(SlurmSettings)), .. MergeCommand.AllSettings];
        string job = Join(call.CommandLine([.. notForShards.Select(setting => setting.Name), "read-plan"]));
        string shardFile = QuoteForShell($"{Flags.Of("output")}={_folder}/") + $"{TaskNumber}-of-{slurm.Shards}.shard";
        string output = shardsAreFiles ? shardFile : Join(Given("output"));
        return $"{job} {Flags.Of("shard")}={TaskNumber}/{slurm.Shards} {output}";
    }

    private string MergeArguments() =>
        Join(["merge", _folder, .. Given([.. MergeCommand.AllSettings.Select(setting => setting.Name)])]);
}
