namespace GpuPrev.Cli.Commands;

internal sealed class FreedomPlanCommand()
    : CasesCommand(
        "freedom",
        "The size and cut-off of a survey to show freedom from disease, or whether a result shows it.",
        new FreedomPlanJob()
    )
{
    public override string[] Examples =>
        [
            "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --population 2000",
            "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --tested 200 --positive 3",
        ];

    public override ExitCode Run(Call call) =>
        call.Run(new FreedomPlanJob { Input = call.Input(), Values = ValuesIn(call) });
}
