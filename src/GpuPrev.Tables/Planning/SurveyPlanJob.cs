using GpuPrev.Estimation;

namespace GpuPrev.Tables;

/// <summary>
/// A survey's size, as <c>gpuprev plan survey</c> gives it. Its settings are prevalence, width, se and sp.
/// </summary>
public sealed class SurveyPlanJob : CasesJob
{
    /// <summary>How the survey will be analysed.</summary>
    public EstimateOptions Options { get; init; } = new();

    internal override SettingInfo[] CaseSettings =>
        [
            Varying("prevalence", "Expected prevalence", "The expected true prevalence."),
            Varying("width", "Width", "The wanted width of the interval, from limit to limit."),
            .. TestSettings,
        ];

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        using var cases = new CaseTable(this, "plan survey", terminal);
        cases.Need(Array.ConvertAll(CaseSettings, RoleOf));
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
        return new([plan.Size, plan.Achieved, Text.Name(method)], plan.Notices);
    }
}
