namespace GpuPrev.Cli.Commands;

/// <summary>The parent of the three kinds of plan.</summary>
internal sealed class PlanCommand : ToolCommand
{
    public PlanCommand()
        : base("plan", $"Sample sizes that allow for an imperfect test. {CasesHelp}", settings: [])
    {
        Subcommands.Add(new TrialPlanCommand());
        Subcommands.Add(new SurveyPlanCommand());
        Subcommands.Add(new FreedomPlanCommand());
    }

    public override string[] Examples => [.. Subcommands.Cast<ToolCommand>().Select(kind => kind.Examples[0])];

    public override ExitCode Run(Call call) =>
        throw new UsageException("say what to plan: trial, survey or freedom. See 'gpuprev plan --help'.");
}
