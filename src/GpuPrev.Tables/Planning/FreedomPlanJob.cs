namespace GpuPrev.Tables;

/// <summary>
/// Plans a survey to show freedom from disease, as <c>gpuprev plan freedom</c> does. Its settings are prevalence, se,
/// sp, population, confidence and power. With positive and tested, it judges that result instead.
/// </summary>
public sealed class FreedomPlanJob : CasesJob
{
    private const double UsualDemand = 0.95;

    internal override SettingInfo[] CaseSettings =>
        [
            Varying("prevalence", "Design prevalence", "The design prevalence: the least that must not be missed.") with
            {
                Alias = "design-prevalence",
            },
            .. TestSettings,
            Varying("population", "Population", "The population's size. Default: infinite."),
            Varying(
                "confidence",
                "Confidence",
                "The chance of exceeding the cut-off at the design prevalence.",
                UsualDemand
            ),
            Varying("power", "Power", "The chance that a free population stays within the cut-off.", UsualDemand),
            Varying("positive", "Positives", "The positives of a result to judge, in place of a plan."),
            Varying("tested", "Number tested", "How many that result tested."),
        ];

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        using var cases = new CaseTable(this, "plan freedom", terminal);
        cases.Need("prevalence", "se", "sp");
        if (!cases.Has("tested") && !cases.Has("positive"))
        {
            return cases.Solve("tested cut_off achieved_confidence%", Size).Write(Output, terminal);
        }

        cases.Need("tested", "positive");
        SolvedCases judged = cases.Solve(
            "achieved_confidence% shows_freedom:",
            Judge,
            lastLayout: "below_design: chance_if_free"
        );
        return judged.Write(Output, terminal);
    }

    private static double Demand(Case each, string role) => each.Accuracy(role)?.Value ?? UsualDemand;

    private static string YesOrNo(bool holds) => holds ? "yes" : "no";

    private static Answer Size(Case each)
    {
        SampleSize plan = Plan.Freedom(
            each.NeededShare("prevalence"),
            each.KnownAccuracy("se"),
            each.KnownAccuracy("sp"),
            each.Count("population"),
            Demand(each, "confidence"),
            Demand(each, "power")
        );
        return new([plan.Size, plan.CutOff, plan.Achieved], plan.Notices);
    }

    private static Answer Judge(Case each)
    {
        FreedomVerdict verdict = Plan.JudgeFreedom(
            each.NeededCount("positive"),
            each.NeededCount("tested"),
            each.NeededShare("prevalence"),
            each.KnownAccuracy("se"),
            each.KnownAccuracy("sp"),
            each.Count("population"),
            Demand(each, "confidence"),
            Demand(each, "power")
        );
        return new(
            [verdict.Confidence, YesOrNo(verdict.ShowsFreedom), YesOrNo(verdict.IsBelowDesign), verdict.ChanceIfFree],
            verdict.Notices
        );
    }
}
