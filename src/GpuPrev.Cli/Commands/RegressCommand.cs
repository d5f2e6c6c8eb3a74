namespace GpuPrev.Cli.Commands;

internal sealed class RegressCommand()
    : ToolCommand(
        "regress",
        "Estimate small areas and trends by multilevel regression, weighted to a census.",
        AllSettings,
        TableFile
    )
{
    private const string MapHelp = "A map of the areas, for the report, and to find the neighbours of spatial(AREA).";

    public override string[] Examples =>
        [
            "regress examples/weekly.csv --model 'sex + (1|age) + (1|district) + walk(week)' --se 103/122 --sp "
                + "395/401 --census examples/weekly-census.csv --by district",
            "regress examples/weekly.csv --model '(1|district) + walk(week)' --se 103/122 --sp 395/401 --by "
                + "week --summary fit.json",
        ];

    private static RegressionOptions NewOptions => new() { Model = "1" };

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList
                .Of(new RegressJob(TableSettings.AnyTable) { Options = NewOptions }, NewOptions, new ReportSettings())
                .Select(setting => setting.Name == "map" ? setting with { Needs = null, Help = MapHelp } : setting),
            .. TableSettings.OfSamples,
        ];

    public override ExitCode Run(Call call) =>
        call.Run(
            new RegressJob(call.NeededInput("persons or of counts"))
            {
                Options = call.Fill(NewOptions),
                Report = call.Report(),
                Map = call.Map(),
            }
        );
}
