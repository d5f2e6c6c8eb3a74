using System.Collections.Concurrent;
using System.Diagnostics;
using Microsoft.Win32.SafeHandles;

namespace GpuPrev.Tables;

/// <summary>
/// A job's surroundings: three streams, each opened when it is first needed, and whether people are watching them.
/// </summary>
/// <param name="input">Opens what the path <c>-</c> reads.</param>
/// <param name="output">Opens the stream for results that have no file.</param>
/// <param name="error">Opens the stream for messages.</param>
public sealed class Terminal(Func<Stream> input, Func<Stream> output, Func<TextWriter> error)
{
    private const double SecondsBeforeProgress = 0.7;
    private const double SecondsBetweenProgress = 0.2;

    private readonly ConcurrentDictionary<Message, Notice> _said = [];
    private readonly Lazy<TextWriter> _error = new(error);
    private readonly long _started = Stopwatch.GetTimestamp();
    private double _nextProgress = SecondsBeforeProgress;
    private int _progressWidth;

    /// <summary>Whether results are laid out for people, rather than as CSV.</summary>
    public bool OutputIsScreen { get; init; }

    /// <summary>Whether a long job shows its progress.</summary>
    public bool ErrorIsScreen { get; init; }

    /// <summary>Stops a job.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Stands in for the machine's GPUs.</summary>
    internal Func<IReadOnlyList<Backends.Device>>? FindDevices { get; init; }

    /// <summary>Stands in for the disk.</summary>
    internal MemoryFolder? Folder { get; init; }

    internal IJobWatcher? Watcher { get; init; }

    /// <summary>What has been told, in order.</summary>
    internal List<Notice> Notices { get; } = [];

    /// <summary>The latest plan of each table that has been read.</summary>
    internal OrderedDictionary<TableInput, ReadPlan> Plans { get; } = [];

    /// <summary>What became of the rows of the job's main table, which is the first to be read.</summary>
    internal IReadOnlyList<FlowStep> Flow => Plans.Values.FirstOrDefault()?.Flow ?? [];

    /// <summary>Is given the notices of each row, while a job writes them to a file.</summary>
    internal NoticeLog? Log { get; set; }

    /// <summary>The process's own three streams.</summary>
    public static Terminal OfConsole() =>
        new(Console.OpenStandardInput, OpenStandardOutput, () => Console.Error)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = !Console.IsErrorRedirected,
        };

    /// <summary>Writes text to the output as it is.</summary>
    public void Print(string text)
    {
        using Stream stream = OpenOutput();
        stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes text to the stream for messages as it is.</summary>
    public void PrintAside(string text)
    {
        EndProgress();
        _error.Value.Write(text);
    }

    /// <summary>Writes a message, once however often it is said.</summary>
    public void Say(string message) => Tell(NoticeCode.Information, message);

    /// <summary>A notice as a line of the messages, which begins with its severity.</summary>
    internal static string LineOf(Notice notice) =>
        notice switch
        {
            { Code: NoticeCode.Failed } => $"failed: {notice.Text}",
            { Severity: Severity.Remark } => notice.Text,
            _ => $"{Text.Name(notice.Severity)}: {notice.Text}",
        };

    /// <summary>Tells a remark that touches no one result.</summary>
    internal void Tell(NoticeCode code, Message message, params (string, object)[] values) =>
        Tell(Notice.Remark(code, message, values));

    /// <summary>Tells a notice, once however often it comes.</summary>
    internal void Tell(Notice notice)
    {
        if (!_said.TryAdd(notice.Message, notice))
        {
            return;
        }

        lock (_said)
        {
            EndProgress();
            Notices.Add(notice);
            Watcher?.SeeNotice(notice);
            _error.Value.WriteLine("gpuprev: " + Printable(LineOf(notice)));
        }
    }

    internal void Show(ReadPlan plan)
    {
        Plans[plan.Input] = plan;
        Watcher?.SeePlan(plan);
    }

    /// <summary>Users' text may hold control characters that a terminal would obey.</summary>
    internal static string Printable(string text) =>
        string.Concat(text.Select(letter => letter != '\n' && char.IsControl(letter) ? ' ' : letter));

    internal Stream OpenInput() => input();

    internal Stream OpenOutput() => output();

    /// <exception cref="UsageException">It is not there, or may not be read.</exception>
    internal Stream OpenFile(string path) => Folder?.Open(path) ?? InputFile.OpenOnDisk(path);

    /// <summary>The options, with their warnings sent here unless the caller listens for them.</summary>
    internal TOptions Attach<TOptions>(TOptions options)
        where TOptions : RunOptions =>
        options with
        {
            Listener = Tell,
            FindDevices = options.FindDevices ?? FindDevices,
        };

    /// <summary>Shows a line of progress on a screen, once the run has proved long.</summary>
    internal void Progress(long done, string unit, double? share)
    {
        double seconds = Stopwatch.GetElapsedTime(_started).TotalSeconds;
        if ((!ErrorIsScreen && Watcher is null) || seconds <= _nextProgress)
        {
            return;
        }

        string forecast = share is > 0 and <= 1
            ? Text.Of($", {share:P0}, about {seconds * (1 - share) / share:0} s left")
            : "";
        string line = Text.Of($"{done:N0} {unit}{forecast}");
        lock (_said)
        {
            Watcher?.SeeProgress(line, share);
            _error.Value.Write("\r" + line.PadRight(_progressWidth));
            _nextProgress = seconds + SecondsBetweenProgress;
            _progressWidth = line.Length;
        }
    }

    internal void ShowTrajectories(long done) => Progress(done, "trajectories", share: null);

    internal void EndProgress()
    {
        if (_progressWidth > 0)
        {
            _error.Value.Write("\r" + new string(' ', _progressWidth) + "\r");
            _progressWidth = 0;
        }
    }

    /// <summary>
    /// The console's own stream hides a closed pipe, so a long job would run on after "head" has had enough.
    /// </summary>
    private static Stream OpenStandardOutput()
    {
        const int OutputHandle = 1;
        FileStream? direct = OperatingSystem.IsWindows()
            ? null
            : new(new SafeFileHandle(OutputHandle, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct is { CanSeek: false } ? direct : Console.OpenStandardOutput();
    }
}
