namespace GpuPrev.Cli.Commands;

internal sealed class TrialPlanCommand()
    : ToolCommand(
        "trial",
        "The size or power of a two-arm trial, by Fisher's exact test.",
        [.. PlanCommand.Common, .. Settings],
        InputFlags.File()
    )
{
    private static readonly Flag[] Settings =
    [
        CaseFlags.Create("--control", "P", "The true rate in the control arm."),
        CaseFlags.Create("--treated", "P", "The true rate in the treated arm."),
        CaseFlags.Create("--treated-se", "VALUE", "The treated arm's sensitivity, if its test differs."),
        CaseFlags.Create("--treated-sp", "VALUE", "The treated arm's specificity."),
        CaseFlags.Create("--power", "P", "The power to reach. Default 0.8."),
        CaseFlags.Create("--per-group", "N", "Give the power at this size instead."),
        CaseFlags.Create("--alpha", "P", "The two-sided significance level. Default 0.05."),
    ];

    public override string[] Examples =>
        [
            "plan trial --control 0.05 --treated 0.025 --se 0.8 --sp 0.95 --power 0.8",
            "plan trial --control 0.05 --treated 0.025 --se 0.62 --sp 0.98 --treated-se 0.61 --treated-sp "
                + "0.99 --per-group 1000",
        ];

    public override ExitCode Run(Call call)
    {
        var job = new TrialPlanJob
        {
            Input = InputFlags.Read(call),
            Values = CaseFlags.Read(call, Settings),
            Output = call.Get(SharedFlags.Output),
        };
        return Run(job, call);
    }
}
