using System.Diagnostics;
using System.Text;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>Catches what this thread writes to <see cref="Trace"/>, where ILGPU puts a driver's complaints.</summary>
internal sealed class CompilerLog : TraceListener
{
    private const int LongestText = 2000;

    private readonly int _thread = Environment.CurrentManagedThreadId;
    private readonly StringBuilder _text = new();

    public CompilerLog() => Trace.Listeners.Add(this);

    /// <summary>The log on one line.</summary>
    public string Text
    {
        get
        {
            string[] words = _text.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            string line = string.Join(' ', words);
            return line.Length > LongestText ? $"{line[..LongestText]}..." : line;
        }
    }

    /// <summary>ILGPU passes on the whole of a fixed buffer, whose text ends at a NUL.</summary>
    public override void Write(string? message)
    {
        if (Environment.CurrentManagedThreadId == _thread)
        {
            _text.Append(message?.Split('\0')[0]).Append(' ');
        }
    }

    public override void WriteLine(string? message) => Write(message);

    protected override void Dispose(bool disposing)
    {
        Trace.Listeners.Remove(this);
        base.Dispose(disposing);
    }
}
