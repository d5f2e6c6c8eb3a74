namespace GpuPrev.Cli.Commands;

internal sealed class CompareCommand()
    : ToolCommand(
        "compare",
        "Give the difference and the ratio of true prevalences, between groups or waves.",
        AllSettings,
        TableFile
    )
{
    public override string[] Examples =>
        [
            "compare examples/waves.csv --between wave --reference spring --by region --se 103/122 --sp 395/401",
            "compare examples/survey.csv --between sex --se 0.85 --sp 0.985 --weight weight --strata province "
                + "--cluster village",
        ];

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(
                new CompareJob(TableSettings.AnyTable, between: ""),
                new DesignSettings(),
                new CompareOptions()
            ),
            .. TableSettings.OfSamples,
            .. PlainReport,
        ];

    public override ExitCode Run(Call call) =>
        call.Run(
            new CompareJob(call.NeededInput("counts or of persons"), call.Words.Value("between")!)
            {
                Options = call.Fill(new CompareOptions()),
                Design = call.Fill(new DesignSettings()),
                Report = call.Report(),
            }
        );
}
