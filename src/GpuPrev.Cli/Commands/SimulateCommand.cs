using System.CommandLine;
using GpuPrev.Cli.Cluster;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using GpuPrev.Storage;
using GpuPrev.Studies;

namespace GpuPrev.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private const int MostStudyBytes = 4 << 20;

    public SimulateCommand()
        : base(
            "simulate",
            "Run a simulation study of the methods' coverage, length and bias. A killed run resumes when it is called again.",
            "simulate reiczigel-2010 -o results",
            "simulate flor-2020 --print > mine.yaml",
            "simulate mine.yaml -o results --slurm 16 --partition gpu --gpus 1")
    {
        Operand("study", "flor-2020, reiczigel-2010, or a study file.", ArgumentArity.ExactlyOne);
        Switch("--print", "Print the study file, to edit it, and run nothing.");
        Flag("--output", "FOLDER", "Where the tables and the checkpoint go. Without it, only the summary is printed.", "-o");
        Flag("--data-sets", "FORMAT", "Also write every data set's results, as csv or parquet.");
        ReportFlag();
        BackendFlags();
        ClusterFlags();
    }

    protected override int Run(Call call)
    {
        Study study = Load(call);
        if (call.Has("--print"))
        {
            call.Terminal.Print(study.Text);
            return Program.Done;
        }

        Slurm.CheckFlags(call);
        Shard? shard = call.Value("--shard", Shard.Parse);
        if (call.Text("--output") is not { } folder)
        {
            call.Forbid("needs -o FOLDER", "--shard", "--slurm");
            return RunWhole(call, study, new(call), Path.GetTempFileName());
        }

        if (call.Has("--slurm"))
        {
            return Slurm.Submit(call, folder, shardsAreFiles: false);
        }

        var output = new StudyOutput(call);
        if (shard is not { } own)
        {
            return RunWhole(call, study, output, Path.Combine(folder, "run.checkpoint"));
        }

        call.Forbid("belongs to 'gpuprev merge' when the job is in shards", "--report", "--data-sets");
        using var runner = new StudyRunner(study, call.Backend(new StudyOptions()), own);
        ShardFiles.Produce(Path.Combine(folder, ShardFiles.Name(own)), runner.Header, call.Terminal, checkpoint => Complete(call, runner, checkpoint, own.Share(study.Design.Parts)));
        return Program.Done;
    }

    private static Study Load(Call call)
    {
        string name = call.Operands[0];
        if (Study.Presets.Contains(name))
        {
            return Study.Preset(name);
        }

        if (name != "-" && !File.Exists(name))
        {
            throw new UsageException($"'{name}' is neither a file nor a preset; the presets are {string.Join(" and ", Study.Presets)}");
        }

        using Stream source = name == "-" ? call.Terminal.OpenInput() : File.OpenRead(name);
        byte[] bytes = new byte[MostStudyBytes];
        int length = source.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        Require.That(length < MostStudyBytes, $"'{name}' is over 4 MB, so it is no study file");
        try
        {
            return Study.Parse(TextDecoding.Open(new MemoryStream(bytes, 0, length), bytes.AsSpan(0, length), null, _ => { }).ReadToEnd());
        }
        catch (FormatException error)
        {
            throw new UsageException($"{name}, {error.Message}", error);
        }
    }

    private static void Complete(Call call, StudyRunner runner, string checkpoint, long parts) =>
        runner.RunInto(checkpoint, share => call.Terminal.Progress((long)Math.Round(share * parts), $"of {parts} parts", share), call.Terminal.Cancellation);

    /// <summary>The checkpoint goes only when every table is on the disk.</summary>
    private static int RunWhole(Call call, Study study, StudyOutput output, string checkpoint)
    {
        StudyOptions options = call.Backend(new StudyOptions());
        using var runner = new StudyRunner(study, options, Shard.Whole);
        Complete(call, runner, checkpoint, study.Design.Parts);
        int exit = output.Write(study, StudyTables.Build(study.Design, Journal.Read(checkpoint)), runner.Engine.Description, options.Seed);
        File.Delete(checkpoint);
        return exit;
    }
}
