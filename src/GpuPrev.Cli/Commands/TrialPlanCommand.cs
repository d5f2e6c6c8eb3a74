namespace GpuPrev.Cli.Commands;

internal sealed class TrialPlanCommand()
    : CasesCommand("trial", "The size or power of a two-arm trial, by Fisher's exact test.", new TrialPlanJob())
{
    public override string[] Examples =>
        [
            "plan trial --control 0.05 --treated 0.025 --se 0.8 --sp 0.95 --power 0.8",
            "plan trial --control 0.05 --treated 0.025 --se 0.62 --sp 0.98 --treated-se 0.61 --treated-sp "
                + "0.99 --per-group 1000",
        ];

    public override ExitCode Run(Call call) =>
        call.Run(new TrialPlanJob { Input = call.Input(), Values = ValuesIn(call) });
}
