using GpuPrev.Storage;
using GpuPrev.Studies;

namespace GpuPrev.Tables;

/// <summary>
/// Runs a simulation study into a folder of tables, as <c>gpuprev simulate</c> does. A killed job resumes when it is
/// run again.
/// </summary>
/// <param name="study">The study.</param>
public sealed class StudyJob(Study study) : Job
{
    private const int MostStudyBytes = 4 << 20;

    /// <summary>The back end and the seed.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>How <see cref="Method.Bayes"/> is computed.</summary>
    [Common.Solver]
    public Solver Solver { get; init; }

    /// <summary><c>csv</c> or <c>parquet</c>, to write every data set's results as well.</summary>
    [Common.DataSets]
    public string? DataSetsFormat { get; init; }

    /// <summary>A report to write as well.</summary>
    public Report? Report { get; init; }

    /// <summary>
    /// One share of the study to do. The output folder then gets a shard, for a <see cref="MergeJob"/>.
    /// </summary>
    [Common.Shard]
    public Shard? Shard { get; init; }

    /// <summary>The study's file, if it has one, so that no output overwrites it.</summary>
    public string? StudyPath { get; init; }

    private protected override Report? ItsReport => Report;

    private protected override IEnumerable<string?> OtherInputs => [StudyPath];

    private Study Solved => study.SolvedBy(Solver);

    /// <summary>A preset by its name, or a study file in any encoding; <c>-</c> for the terminal's input.</summary>
    /// <exception cref="UsageException">There is no such study, or its file is wrong.</exception>
    public static Study Load(string name, Terminal? terminal = null)
    {
        if (Study.Presets.Contains(name))
        {
            return Study.Preset(name);
        }

        if (name != "-" && !File.Exists(name))
        {
            throw new UsageException(
                $"'{name}' is neither a file nor a preset; the presets are {string.Join(" and ", Study.Presets)}"
            );
        }

        using Stream source = name == "-" ? (terminal ?? Terminal.OfConsole()).OpenInput() : File.OpenRead(name);
        byte[] bytes = new byte[MostStudyBytes];
        int length = source.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        Require.That(length < MostStudyBytes, $"'{name}' is over 4 MB, so it is no study file");
        using TextReader text = TextDecoding.Open(
            new MemoryStream(bytes, 0, length),
            bytes.AsSpan(0, length),
            encodingName: null,
            tell: _ => { }
        );
        try
        {
            return Study.Parse(text.ReadToEnd());
        }
        catch (FormatException error)
        {
            throw new UsageException($"{name}, {error.Message}", error);
        }
    }

    private protected override JobOutcome Execute(Terminal terminal)
    {
        if (Output is null)
        {
            UsageException.ThrowIfGiven($"needs {Setting("output")} FOLDER", ("shard", Shard));
        }

        var output = new StudyOutput(Output, DataSetsFormat, Report, terminal);
        CheckFiles(terminal, hasFolder: true);
        return Shard is { } shard ? RunShard(shard, terminal) : RunWhole(output, terminal);
    }

    private JobOutcome RunShard(Shard shard, Terminal terminal)
    {
        UsageException.ThrowIfGiven(MergeJob.OwnsOutput, ("report", Report), ("data-sets", DataSetsFormat));
        using var runner = new StudyRunner(Solved, terminal.Attach(Options), shard);
        string path = Path.Combine(Output!, ShardFiles.Name(shard));
        ShardFiles.Produce(path, runner.Header, terminal.Tell, checkpoint => Complete(runner, checkpoint, terminal));
        return JobOutcome.Done;
    }

    /// <summary>The checkpoint goes only when every table is on the disk.</summary>
    private JobOutcome RunWhole(StudyOutput output, Terminal terminal)
    {
        string checkpoint = Output is null ? Path.GetTempFileName() : Path.Combine(Output, "run.checkpoint");
        using var runner = new StudyRunner(Solved, terminal.Attach(Options), GpuPrev.Shard.Whole);
        Complete(runner, checkpoint, terminal);
        StudyResults results = StudyTables.Build(Solved.Design, Journal.Read(checkpoint));
        JobOutcome outcome = output.Write(
            Solved,
            results,
            new(CommandLine, terminal) { Backend = runner.Engine.Description, Seed = Options.Seed }
        );
        File.Delete(checkpoint);
        return outcome;
    }

    private void Complete(StudyRunner runner, string checkpoint, Terminal terminal)
    {
        QuadratureHint.Offer(runner.Work, CommandLine, terminal);
        void ShowProgress(double share) =>
            terminal.Progress((long)Math.Round(share * runner.Parts), $"of {runner.Parts} parts", share);
        runner.RunInto(checkpoint, ShowProgress, terminal.Cancellation);
    }
}
