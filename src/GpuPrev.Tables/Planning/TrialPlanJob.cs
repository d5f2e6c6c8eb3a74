namespace GpuPrev.Tables;

/// <summary>
/// A trial's size or power, as <c>gpuprev plan trial</c> gives it. Its settings are control, treated, se, sp,
/// treated_se, treated_sp, power, per_group and alpha.
/// </summary>
public sealed class TrialPlanJob : CasesJob
{
    private const string Layout =
        "per_group achieved_power% steady_from observed_control% observed_treated% true_ratio observed_ratio "
        + "true_odds_ratio observed_odds_ratio";

    private const double UsualPower = 0.8;
    private const double UsualAlpha = 0.05;

    internal override SettingInfo[] CaseSettings =>
        [
            Varying("control", "Control rate", "The true rate in the control arm."),
            Varying("treated", "Treated rate", "The true rate in the treated arm."),
            .. TestSettings,
            Varying("treated-se", "Treated sensitivity", "The treated arm's sensitivity, if its test differs."),
            Varying("treated-sp", "Treated specificity", "The treated arm's specificity."),
            Varying("power", "Power", "The power to reach.", UsualPower),
            Varying("per-group", "Size of each arm", "Give the power at this size instead."),
            Varying("alpha", "Significance level", "The two-sided significance level.", UsualAlpha),
        ];

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        using var cases = new CaseTable(this, "plan trial", terminal);
        cases.Need("control", "treated", "se", "sp");
        return cases.Solve(Layout, Solve).Write(Output, terminal);
    }

    private static Answer Solve(Case each)
    {
        var control = new TrialArm(each.NeededShare("control"), each.KnownAccuracy("se"), each.KnownAccuracy("sp"));
        var treated = new TrialArm(
            each.NeededShare("treated"),
            each.KnownAccuracy("treated_se", "se"),
            each.KnownAccuracy("treated_sp", "sp")
        );
        double alpha = each.Share("alpha") ?? UsualAlpha;
        long? size = each.Count("per_group");
        double? power = each.Accuracy("power")?.Value;
        Require.That(
            size is null || power is null,
            "give the power to find the size, or the size to find the power, not both"
        );
        SampleSize plan = size is { } given
            ? new(given, Plan.TrialPower(control, treated, given, alpha))
            : Plan.Trial(control, treated, power ?? UsualPower, alpha);
        object?[] ratios =
        [
            treated.Rate / control.Rate,
            treated.Observed / control.Observed,
            OddsRatio(control.Rate, treated.Rate),
            OddsRatio(control.Observed, treated.Observed),
        ];
        return new(
            [plan.Size, plan.Achieved, plan.SteadyFrom, control.Observed, treated.Observed, .. ratios],
            plan.Notices.With(SpuriousEffect(control, treated))
        );
    }

    private static double OddsRatio(double control, double treated) =>
        treated * (1 - control) / (control * (1 - treated));

    private static Notice? SpuriousEffect(TrialArm control, TrialArm treated)
    {
        double difference = (treated with { Rate = control.Rate }).Observed - control.Observed;
        return Math.Abs(difference) < 1e-12
            ? null
            : Notice.Doubt(
                NoticeCode.TestsDiffer,
                "the arms' tests differ, so even with no effect their observed rates would differ by "
                    + Text.Of($"{difference:G3}, and the test's size is not alpha: use one test in both"),
                ("difference", difference)
            );
    }
}
