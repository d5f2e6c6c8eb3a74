namespace GpuPrev.Cli.Commands;

internal sealed class FreedomPlanCommand()
    : ToolCommand(
        "freedom",
        "The size and cut-off of a survey to show freedom from disease, or whether a result shows it.",
        [.. PlanCommand.Common, .. Settings],
        InputFlags.File()
    )
{
    private static readonly Flag[] Settings =
    [
        CaseFlags.Create("--prevalence", "P", "The design prevalence: the least that must not be missed.") with
        {
            Aliases = ["--design-prevalence"],
        },
        CaseFlags.Create("--population", "N", "The population's size. Default: infinite."),
        CaseFlags.Create(
            "--confidence",
            "P",
            "The chance of exceeding the cut-off at the design prevalence. Default 0.95."
        ),
        CaseFlags.Create("--power", "P", "The chance that a free population stays within the cut-off. Default 0.95."),
        CaseFlags.Create("--tested", "N", "With --positive: judge this result instead."),
        CaseFlags.Create("--positive", "N", "The result's positives."),
    ];

    public override string[] Examples =>
        [
            "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --population 2000",
            "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --tested 200 --positive 3",
        ];

    public override ExitCode Run(Call call)
    {
        var job = new FreedomPlanJob
        {
            Input = InputFlags.Read(call),
            Values = CaseFlags.Read(call, Settings),
            Output = call.Get(SharedFlags.Output),
        };
        return Run(job, call);
    }
}
