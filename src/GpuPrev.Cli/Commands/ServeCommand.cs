using GpuPrev.Web;

namespace GpuPrev.Cli.Commands;

internal sealed class ServeCommand()
    : ToolCommand(
        "serve",
        "Open a page in the browser, with sliders and menus in place of flags.",
        [.. SettingList.Of(new PageServer(Program.Run)), NoBrowser]
    )
{
    private static readonly SettingInfo NoBrowser = new(
        "no-browser",
        SettingType.Switch,
        "No browser",
        "Only print the page's address."
    );

    public override string[] Examples => ["serve", "serve --port 0 --no-browser"];

    public override ExitCode Run(Call call)
    {
        call.Fill(new PageServer(Program.Run) { OpensBrowser = !call.Words.Has(NoBrowser.Name) }).Run(call.Terminal);
        return ExitCode.Done;
    }
}
