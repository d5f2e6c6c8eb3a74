using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public class ScreenTests
{
    private static readonly string Regions = Repository.Example("regions.csv");

    [Fact]
    public void A_screen_gets_percentages_and_no_control_characters()
    {
        string screen = Call(
                Words("estimate - --se 0.5 --sp 0.995"),
                "name,positive,tested\n[red]\u001b[2J,4,130\nb,0,130\n"u8.ToArray(),
                onScreen: true
            )
            .Expect()
            .Output;
        Assert.Contains("[red]", screen);
        Assert.Contains("13.98%", screen);
        Assert.Contains("(1) fewer positives", screen);
        Assert.DoesNotContain('\u001b', screen);
    }

    [TheoryNeeding("script", "stty")]
    [InlineData(80)]
    [InlineData(100)]
    public void A_narrow_terminal_drops_columns_and_breaks_no_row(int width)
    {
        string line = $"stty cols {width}; dotnet \"$TOOL\" estimate \"$TABLE\" --se 103/122 --sp 399/401 --ess 500";
        string screen = Shell
            .Finish(
                Shell.Start(
                    "script",
                    ["-qec", line, "/dev/null"],
                    null,
                    ("TOOL", Support.Gpuprev.Assembly),
                    ("TABLE", Regions)
                )
            )
            .Expect()
            .Output;
        string row = Assert.Single(screen.Split("\r\n"), each =>
            each.StartsWith("Cold Harbour", StringComparison.Ordinal)
        );
        Assert.Matches(" 4 +394 bayes .* ok", row);
        Assert.InRange(row.Length, 0, width);
        Assert.Contains("Not shown, for room: mcse", screen);
    }
}
