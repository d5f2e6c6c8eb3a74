namespace GpuPrev.Cli.Commands;

internal sealed class MultitestCommand()
    : ToolCommand(
        "multitest",
        "Learn prevalences, Se and Sp from several tests on the same subjects, with no gold standard.",
        AllSettings,
        TableFile
    )
{
    public override string[] Examples =>
        [
            "multitest examples/three-tests.csv --tests elisa,pcr,culture --count count --by region --sp culture=1",
            "multitest examples/strongyloides.csv --tests stool,serum --count count --se "
                + "'stool=beta(4.44,13.31)' --sp 'stool=beta(71.25,3.75)' --se 'serum=beta(21.96,5.49)' --sp "
                + "'serum=beta(4.1,1.76)'",
        ];

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(
                new TestSettings(),
                new SharedPrior(),
                new MultitestJob(TableSettings.AnyTable) { Tests = [] },
                new MultitestOptions(),
                new ReportSettings()
            ),
            .. TableSettings.OfSamples.Without("column"),
        ];

    public override ExitCode Run(Call call)
    {
        TestSettings tests = call.Fill(new TestSettings());
        if (!tests.SharesPrior)
        {
            call.Words.Forbid($"needs {Setting("prior", TestSettings.Shared)}", "mu", "psi");
        }

        MultitestOptions options = call.Fill(new MultitestOptions()) with { Dependent = tests.DependentPairs() };
        options = tests.SharesPrior
            ? options with
            {
                Shared = call.Fill(new SharedPrior()),
            }
            : options with
            {
                Prior = UserText.Read(Setting("prior"), tests.Prior, Proportion.Parse),
            };
        return call.Run(
            new MultitestJob(call.NeededInput("results"))
            {
                Tests = tests.Tests(),
                Options = options,
                Report = call.Report(),
            }
        );
    }
}
