namespace GpuPrev.Tables;

/// <summary>Work from file to file. Each of the tool's commands is one kind of job.</summary>
public abstract class Job
{
    private IReadOnlyList<string>? _commandLine;

    private protected Job() { }

    /// <summary>
    /// Where the results go: a file, in the format of its extension, or for a study a folder. By default, the terminal.
    /// </summary>
    [Setting(
        "output",
        SettingType.OutputTable,
        "File of results",
        "Write here instead of to standard output: .csv, .tsv, .json, .xlsx or .parquet; text may add .gz."
    )]
    public string? Output { get; init; }

    /// <summary>
    /// A JSON file for every notice, with its code and the rows that it touches. A job that stops writes it too.
    /// </summary>
    [Setting(
        "notices",
        SettingType.OutputFile,
        "File of notices",
        "Also write every notice, with its code and the rows that it touches.",
        Placeholder = "FILE.json"
    )]
    public string? NoticesOutput { get; init; }

    /// <summary>
    /// For a program that stands in for the tool: the words after <c>gpuprev</c> that state this same job, with each
    /// option as <c>--flag=value</c>. Reports quote them, and shards keep them for their merge.
    /// </summary>
    public IReadOnlyList<string>? CommandLine
    {
        get => _commandLine;
        init => _commandLine = value;
    }

    /// <summary>The report that the job writes, if any.</summary>
    private protected virtual Report? ItsReport => null;

    /// <summary>The table that it reads, if any.</summary>
    private protected virtual TableInput? ItsInput => null;

    /// <summary>The other files that it reads.</summary>
    private protected virtual IEnumerable<string?> OtherInputs => [];

    /// <summary>The objects, besides itself, whose settings may name outputs.</summary>
    private protected virtual IEnumerable<object?> OtherSettings => [];

    /// <summary>
    /// Deletes the half-written outputs of all running jobs, for a process that is about to be ended by a signal.
    /// </summary>
    public static void DiscardUnfinishedFiles() => AtomicFile.DiscardAll();

    /// <summary>Does the job. Each output file appears whole, or not at all.</summary>
    /// <param name="terminal">Where messages go, and results that have no file. By default, the console.</param>
    /// <exception cref="UsageException">A setting is wrong, or the input cannot be read.</exception>
    /// <exception cref="ArgumentException">An option is impossible.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public JobOutcome Run(Terminal? terminal = null)
    {
        terminal ??= Terminal.OfConsole();
        try
        {
            JobOutcome outcome = ExecuteOrAdvise(terminal);
            WriteRecords(terminal, terminal.Notices);
            return outcome;
        }
        catch (Exception error) when (error is not OperationCanceledException && HasCheckedFiles(terminal))
        {
            WriteRecords(terminal, [.. terminal.Notices, Stops.NoticeOf(error)]);
            throw;
        }
        finally
        {
            terminal.Log?.Dispose();
            terminal.Log = null;
            terminal.EndProgress();
        }
    }

    internal void StateCommand(IReadOnlyList<string> words) => _commandLine = words;

    private protected abstract JobOutcome Execute(Terminal terminal);

    /// <summary>Checks, before any work, that each output can be written and would overwrite no input.</summary>
    /// <param name="terminal">It gets the log of notices.</param>
    /// <param name="hasFolder">Whether <see cref="Output"/> names a folder.</param>
    private protected void CheckFiles(Terminal terminal, bool hasFolder = false)
    {
        var paths = new OutputPaths();
        paths.Read("the input", [ItsInput?.Path, .. ItsInput?.Joins ?? [], .. OtherInputs]);
        paths.Read("the map", ItsReport?.Input);
        foreach (object owner in OtherSettings.Prepend(ItsInput).Prepend(this).OfType<object>())
        {
            SettingInfo[] settings = SettingList.DeclaredBy(owner.GetType()).Without(hasFolder ? ["output"] : []);
            foreach (
                SettingInfo output in settings
                    .Where(setting => setting.Type.IsOutput())
                    .OrderBy(setting => setting.Name != "output")
            )
            {
                paths.Write(
                    output.Name,
                    (string?)output.ValueIn(owner),
                    isTable: output.Type == SettingType.OutputTable
                );
            }
        }

        paths.Write("report", ItsReport?.Path, isTable: false);
        terminal.Log = NoticesOutput is null ? null : new(NoticesOutput, terminal);
        ItsReport?.Prepare(terminal);
    }

    /// <summary>A table is read, and a log is opened, only after the check.</summary>
    private static bool HasCheckedFiles(Terminal terminal) => terminal.Log is not null || terminal.Plans.Count > 0;

    /// <summary>A stop that some settings would fix gets the command with those settings.</summary>
    private JobOutcome ExecuteOrAdvise(Terminal terminal)
    {
        try
        {
            return Execute(terminal);
        }
        catch (UsageException error) when (error.Remedy.Count > 0)
        {
            string command = CommandLine is null ? "" : Flags.ToPaste(["gpuprev", .. CommandLine]) + " ";
            throw new UsageException(
                $"{Message.Of(error)}. For example:\n  {command}{Message.Join(" ", error.Remedy)}",
                error
            );
        }
    }

    private void WriteRecords(Terminal terminal, IEnumerable<Notice> notices)
    {
        using NoticeLog? log = terminal.Log;
        terminal.Log = null;
        log?.Commit(notices);
        if (ItsInput?.PlanOutput is { } path)
        {
            JsonDocumentOutput.Write(
                path,
                JsonDocumentOutput.List(terminal.Plans.Values, ReadPlanJson.Describe),
                terminal
            );
        }
    }
}

/// <summary>How a job ended, if it threw nothing.</summary>
public enum JobOutcome
{
    /// <summary>It is done.</summary>
    Done,

    /// <summary>
    /// It is done, but some results are doubtful or invalid, did not converge, or disagree with the reference.
    /// </summary>
    DoneWithBadResults,
}
