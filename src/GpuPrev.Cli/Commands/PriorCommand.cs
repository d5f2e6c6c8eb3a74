namespace GpuPrev.Cli.Commands;

internal sealed class PriorCommand() : ToolCommand("prior", "Turn an expert's statements into a prior.", AllSettings)
{
    public override string[] Examples =>
        [
            "prior --mean 0.9 --above 0.8 --certainty 0.95",
            "prior --percentile 20%=0.3 --percentile 97%=0.7",
            "prior --mean 0.2 --below 0.3 --groups 90% --groups-below 0.35 --groups-bound 0.45",
        ];

    private static SettingInfo[] AllSettings =>
        [
            .. SettingList.Of(new Statements()),
            .. SettingList.DeclaredBy(typeof(PriorJob)).Without("output"),
            .. PlainReport,
        ];

    public override ExitCode Run(Call call)
    {
        Statements statements = call.Fill(new Statements());
        Elicited<Proportion> proportion = statements.Proportion();
        return call.Run(
            new PriorJob(proportion) { Spread = statements.Spread(proportion.Prior.Value), Report = call.Report() }
        );
    }
}
