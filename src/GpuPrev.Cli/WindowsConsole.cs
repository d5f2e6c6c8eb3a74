using System.Text;

namespace GpuPrev.Cli;

/// <summary>
/// The tool writes UTF-8, and a Windows console shows bytes in a legacy code page until it is told otherwise. The
/// setting outlives the process, so it is put back.
/// </summary>
internal sealed class WindowsConsole : IDisposable
{
    private readonly Encoding? _original;

    public WindowsConsole()
    {
        if (OperatingSystem.IsWindows())
        {
            _original = Console.OutputEncoding;
            Set(new UTF8Encoding(encoderShouldEmitUTF8Identifier: false));
        }
    }

    public void Dispose()
    {
        if (_original is not null)
        {
            Set(_original);
        }
    }

    private static void Set(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
        }
        catch (IOException)
        {
            // A service or a scheduled task has no console, and then there is nothing to set.
        }
    }
}
