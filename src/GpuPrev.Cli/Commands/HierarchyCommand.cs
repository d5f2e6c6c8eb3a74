namespace GpuPrev.Cli.Commands;

internal sealed class HierarchyCommand()
    : ToolCommand(
        "hierarchy",
        "Fit many populations together, with one test and a shared distribution of prevalence.",
        AllSettings,
        TableFile
    )
{
    private static readonly SettingInfo Apparent = new(
        "apparent",
        SettingType.Switch,
        "Apparent prevalence",
        "Model the apparent prevalence, as if the test were perfect."
    );

    public override string[] Examples =>
        [
            "hierarchy examples/herds.csv --mu 'beta(2,8)' --psi 'gamma(8,0.6)' --se 35/50 --sp 396/400 "
                + "--infected 'beta(2,2)' -o groups.csv --summary fit.json",
            "hierarchy examples/regions.csv --se 103/122 --sp 399/401 --weight population --total-by zone",
        ];

    private static HierarchyOptions NewOptions => new() { Sensitivity = 1, Specificity = 1 };

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(
                new HierarchyJob(TableSettings.AnyTable),
                NewOptions,
                new TotalSettings(""),
                new ReportSettings()
            ),
            Apparent,
            .. TableSettings.OfGroups,
        ];

    public override ExitCode Run(Call call)
    {
        Proportion? perfect = null;
        if (call.Words.Has(Apparent.Name))
        {
            call.Words.Forbid($"contradicts {Setting(Apparent.Name)}", "se", "sp");
            perfect = 1;
        }

        return call.Run(
            new HierarchyJob(call.NeededInput("groups"))
            {
                Options = call.Fill(NewOptions),
                Sensitivity = perfect,
                Specificity = perfect,
                Totals = TotalSettings.From(call.Words),
                Report = call.Report(),
            }
        );
    }
}
