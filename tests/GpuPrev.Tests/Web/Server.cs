using System.Diagnostics;

namespace GpuPrev.Tests.Web;

/// <summary>
/// The tool serving its page, as a process of its own, in a folder that is also its place for temporary files.
/// </summary>
public sealed class Server : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Process _process;

    public Server()
    {
        _scratch.Write("secret.csv", "positive,tested\n7,70\n");
        _process = Shell.Start(
            "dotnet",
            [Gpuprev.Assembly, "serve", "--port", "0", "--no-browser"],
            _scratch.Folder,
            ("TMPDIR", _scratch.Folder),
            ("DOTNET_EnableDiagnostics", "0"),
            ("ASPNETCORE_URLS", "http://0.0.0.0:0")
        );
        Address = new(
            _process.StandardOutput.ReadLine()
                ?? throw new InvalidOperationException(_process.StandardError.ReadToEnd())
        );
    }

    public Uri Address { get; }

    public string[] Files => [.. Directory.GetFileSystemEntries(_scratch.Folder).Select(Path.GetFileName)];

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
        _scratch.Dispose();
    }
}
