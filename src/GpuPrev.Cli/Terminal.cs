using System.Collections.Concurrent;
using System.Diagnostics;

namespace GpuPrev.Cli;

/// <summary>The tool's surroundings: its three streams, and whether people are watching them.</summary>
internal sealed class Terminal(Func<Stream> input, Func<Stream> output, Func<TextWriter> error)
{
    private readonly ConcurrentDictionary<string, string> _said = [];
    private readonly Lazy<TextWriter> _error = new(error);
    private readonly long _started = Stopwatch.GetTimestamp();
    private double _nextProgress = 0.7;
    private int _progressWidth;

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Stands in for the machine's GPUs.</summary>
    public Func<IReadOnlyList<Backends.Device>>? FindDevices { get; init; }

    public TextWriter Error => _error.Value;

    /// <summary>What has been said, for a report.</summary>
    public List<string> Messages { get; } = [];

    /// <summary>Users' text may hold control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => letter != '\n' && char.IsControl(letter) ? ' ' : letter));

    public Stream OpenInput() => input();

    public Stream OpenOutput() => output();

    public void Print(string text)
    {
        using Stream stream = OpenOutput();
        stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Writes a message to standard error, once however often it is said.</summary>
    public void Say(string message)
    {
        if (_said.TryAdd(message, message))
        {
            lock (_said)
            {
                EndProgress();
                Messages.Add(message);
                Error.WriteLine("gpuprev: " + Printable(message));
            }
        }
    }

    /// <summary>Shows a line of progress on a screen, once the run has proved long.</summary>
    public void Progress(long done, string unit, double? share)
    {
        double seconds = Stopwatch.GetElapsedTime(_started).TotalSeconds;
        if (ErrorIsScreen && seconds > _nextProgress)
        {
            lock (_said)
            {
                string line = Text.Of($"{done:N0} {unit}") + (share is > 0 and <= 1 ? Text.Of($", {share:P0}, about {seconds * (1 - share) / share:0} s left") : "");
                Error.Write("\r" + line.PadRight(_progressWidth));
                (_nextProgress, _progressWidth) = (seconds + 0.2, line.Length);
            }
        }
    }

    public void EndProgress()
    {
        if (_progressWidth > 0)
        {
            Error.Write("\r" + new string(' ', _progressWidth) + "\r");
            _progressWidth = 0;
        }
    }
}
