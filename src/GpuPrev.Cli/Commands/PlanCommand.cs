namespace GpuPrev.Cli.Commands;

/// <summary>The parent of the three kinds of plan.</summary>
internal sealed class PlanCommand : ToolCommand
{
    public PlanCommand()
        : base(
            "plan",
            "Sample sizes that allow for an imperfect test. Any value may be a list (0.8,0.9), "
                + "a range (0.5:1:0.1) or a table's column.",
            flags: []
        )
    {
        Subcommands.Add(new TrialPlanCommand());
        Subcommands.Add(new SurveyPlanCommand());
        Subcommands.Add(new FreedomPlanCommand());
    }

    /// <summary>The flags that every kind has.</summary>
    public static Flag[] Common => [.. InputFlags.All, .. TestFlags.All, SharedFlags.Output];

    public override string[] Examples => [.. Subcommands.Cast<ToolCommand>().Select(kind => kind.Examples[0])];

    public override ExitCode Run(Call call) =>
        throw new UsageException("say what to plan: trial, survey or freedom. See 'gpuprev plan --help'.");
}
