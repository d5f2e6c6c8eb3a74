using GpuPrev.Estimation;

namespace GpuPrev.Tables;

/// <summary>
/// A survey's size, as <c>gpuprev plan survey</c> gives it. Its settings are prevalence, width, se and sp.
/// </summary>
public sealed class SurveyPlanJob : CasesJob
{
    /// <summary>How the survey will be analysed.</summary>
    public EstimateOptions Options { get; init; } = new();

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckOutput();
        string[] roles = ["prevalence", "width", "se", "sp"];
        using var cases = new CaseTable(this, "plan survey", roles, terminal);
        cases.Need(roles);
        Options.Validate();
        EstimateOptions options = terminal.Attach(Options);
        return cases.Solve("tested expected_width% method:", each => Solve(each, options)).Write(Output, terminal);
    }

    private static Answer Solve(Case each, EstimateOptions options)
    {
        Proportion sensitivity = each.NeededAccuracy("se");
        Proportion specificity = each.NeededAccuracy("sp");
        SampleSize plan = Plan.Survey(
            each.NeededShare("prevalence"),
            each.NeededShare("width"),
            sensitivity,
            specificity,
            options
        );
        Method method = options.Methods?[0] ?? Methods.DefaultFor(new(0, 0, sensitivity, specificity), options);
        return Answer.Of(plan, [plan.Size, plan.Achieved, Text.Name(method)]);
    }
}
