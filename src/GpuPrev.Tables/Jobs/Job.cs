namespace GpuPrev.Tables;

/// <summary>Work from file to file. Each of the tool's commands is one kind of job.</summary>
public abstract class Job
{
    private protected Job() { }

    /// <summary>
    /// Where the results go: a file, in the format of its extension, or for a study a folder. By default, the terminal.
    /// </summary>
    public string? Output { get; init; }

    /// <summary>
    /// For a program that stands in for the tool: the words after <c>gpuprev</c> that state this same job, with each
    /// option as <c>--flag=value</c>. Reports quote them, and shards keep them for their merge.
    /// </summary>
    public IReadOnlyList<string>? CommandLine { get; init; }

    /// <summary>The report that the job writes, if that may need preparing.</summary>
    private protected virtual Report? ItsReport => null;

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
            ItsReport?.Prepare(terminal);
            return Execute(terminal);
        }
        catch (UsageException error) when (error.Remedy.Count > 0)
        {
            throw new UsageException($"{error.Message}. For example:\n  {ToPaste(error.Remedy)}", error);
        }
        finally
        {
            terminal.EndProgress();
        }
    }

    private protected abstract JobOutcome Execute(Terminal terminal);

    /// <summary>The command with more flags, as a person would type it.</summary>
    private string ToPaste(IReadOnlyList<string> flags) =>
        CommandWords.ToPaste(CommandLine is null ? flags : ["gpuprev", .. CommandLine, .. flags]);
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
