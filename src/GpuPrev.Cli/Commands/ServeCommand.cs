using GpuPrev.Web;

namespace GpuPrev.Cli.Commands;

internal sealed class ServeCommand()
    : ToolCommand("serve", "Open a page in the browser, with sliders and menus in place of flags.", [Port, NoBrowser])
{
    private static readonly Flag<int?> Port = new(
        "--port",
        "N",
        As.Small,
        "The port on this computer; 0 takes a free one. Default 8765, if it is free."
    );

    private static readonly Switch NoBrowser = new("--no-browser", "Only print the page's address.");

    public override string[] Examples => ["serve", "serve --port 0 --no-browser"];

    public override ExitCode Run(Call call)
    {
        new PageServer(Program.Run) { Port = call.Get(Port), OpensBrowser = !call.Has(NoBrowser) }.Run(call.Terminal);
        return ExitCode.Done;
    }
}
