namespace GpuPrev.Cli.Commands;

internal sealed class SurveyPlanCommand()
    : ToolCommand(
        "survey",
        "The size of a survey whose interval is expected to have a wanted width.",
        [.. PlanCommand.Common, .. Settings, Method, PosteriorFlags.Solver, SharedFlags.Level, .. BackendFlags.All],
        InputFlags.File()
    )
{
    private static readonly Flag[] Settings =
    [
        CaseFlags.Create("--prevalence", "P", "The expected true prevalence."),
        CaseFlags.Create("--width", "W", "The interval's wanted width, from limit to limit."),
    ];

    private static readonly Flag<string?> Method = new(
        SharedFlags.Methods.Name,
        "NAME",
        As.Text,
        "The method that will analyse it. Default: as for 'estimate'."
    );

    public override string[] Examples => ["plan survey --prevalence 0.1 --width 0.05 --se 0.9 --sp 0.98"];

    public override ExitCode Run(Call call)
    {
        EstimateOptions usual = BackendFlags.Apply(call, new EstimateOptions());
        var job = new SurveyPlanJob
        {
            Input = InputFlags.Read(call),
            Values = CaseFlags.Read(call, Settings),
            Options = usual with
            {
                Methods = SharedFlags.ReadMethods(call),
                Solver = call.Get(PosteriorFlags.Solver) ?? usual.Solver,
                Level = call.Get(SharedFlags.Level) ?? usual.Level,
            },
            Output = call.Get(SharedFlags.Output),
        };
        return Run(job, call);
    }
}
