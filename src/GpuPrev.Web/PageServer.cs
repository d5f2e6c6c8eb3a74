using System.ComponentModel;
using System.Diagnostics;

namespace GpuPrev.Web;

/// <summary>The local page of <c>gpuprev serve</c>.</summary>
/// <param name="runTool">
/// Runs the tool with some words, and returns its exit code. The page's analyses are its commands.
/// </param>
public sealed class PageServer(Func<string[], Terminal, int> runTool)
{
    /// <summary>The port, or 0 for any free one. By default 8765, or any other if that is taken.</summary>
    [Setting(
        "port",
        SettingType.Whole,
        "Port",
        "The port on this computer; 0 takes a free one. Default 8765, if it is free.",
        Least = 0,
        Most = ushort.MaxValue
    )]
    public int? Port { get; init; }

    /// <summary>Whether to open the page in the user's browser.</summary>
    public bool OpensBrowser { get; init; }

    /// <summary>Prints the page's address, and serves it until the process or the terminal is stopped.</summary>
    /// <exception cref="UsageException">The port is taken, or ASP.NET Core is not installed.</exception>
    public void Run(Terminal terminal)
    {
        ArgumentNullException.ThrowIfNull(terminal);
        SettingList.CheckLimits(this);
        SharedFramework.MakeLoadable("Microsoft.AspNetCore.App");
        Site.ServeAsync(Port, runTool, address => Announce(address, terminal), terminal.Cancellation)
            .GetAwaiter()
            .GetResult();
    }

    private void Announce(string address, Terminal terminal)
    {
        terminal.Print(address + "\n");
        terminal.Say("the page is for this computer only; Ctrl+C stops it");
        try
        {
            using Process? browser = OpensBrowser
                ? Process.Start(new ProcessStartInfo(address) { UseShellExecute = true })
                : null;
        }
        catch (Win32Exception)
        {
            terminal.Say("no browser could be started; open that address in one");
        }
    }
}
