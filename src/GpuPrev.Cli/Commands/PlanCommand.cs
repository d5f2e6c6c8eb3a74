using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using static GpuPrev.Cli.Input.CaseTable;

namespace GpuPrev.Cli.Commands;

internal sealed class PlanCommand : ToolCommand
{
    public PlanCommand()
        : base("plan", "Sample sizes that allow for an imperfect test. Any value may be a list (0.8,0.9), a range (0.5:1:0.1) or a table's column.")
    {
        foreach (ToolCommand kind in (ToolCommand[])[new TrialCommand(), new SurveyCommand(), new FreedomCommand()])
        {
            Subcommands.Add(kind);
            Examples = [.. Examples, kind.Examples[0]];
        }
    }

    protected override int Run(Call call) => throw new UsageException("say what to plan: trial, survey or freedom. See 'gpuprev plan --help'.");

    private abstract class KindCommand : ToolCommand
    {
        protected KindCommand(string name, string description, params string[] examples)
            : base(name, description, examples)
        {
            InputFlags();
            TestFlags();
            OutputFlag();
        }

        /// <summary>The exact plans take one number for Se or Sp, and say so where more was stated.</summary>
        protected static double Known(Call call, Case each, params string[] roles)
        {
            Proportion value = roles.Select(each.Accuracy).FirstOrDefault(found => found is not null) ?? throw Case.Blank(roles[^1]);
            if (!value.IsExact)
            {
                call.Terminal.Say("this plan takes Se and Sp as known, and ignores their stated uncertainty; try their limits as a list");
            }

            return value.Value;
        }

        protected sealed override int Run(Call call)
        {
            OutputPaths.Check(call, "--output");
            return Solve(call).Write(call);
        }

        protected abstract Solved Solve(Call call);
    }

    private sealed class TrialCommand : KindCommand
    {
        public TrialCommand()
            : base(
                "trial",
                "The size or power of a two-arm trial, by Fisher's exact test.",
                "plan trial --control 0.05 --treated 0.025 --se 0.8 --sp 0.95 --power 0.8",
                "plan trial --control 0.05 --treated 0.025 --se 0.62 --sp 0.98 --treated-se 0.61 --treated-sp 0.99 --per-group 1000")
        {
            Flag("--control", "P", "The true rate in the control arm.");
            Flag("--treated", "P", "The true rate in the treated arm.");
            Flag("--treated-se", "VALUE", "The treated arm's sensitivity, if its test differs.");
            Flag("--treated-sp", "VALUE", "The treated arm's specificity.");
            Flag("--power", "P", "The power to reach. Default 0.8.");
            Flag("--per-group", "N", "Give the power at this size instead.");
            Flag("--alpha", "P", "The two-sided significance level. Default 0.05.");
        }

        protected override Solved Solve(Call call)
        {
            using var cases = new CaseTable(call, ["control", "treated", "se", "sp", "treated_se", "treated_sp", "power", "per_group", "alpha"], "per_group");
            cases.Need("control", "treated", "se", "sp");
            return cases.Solve("per_group achieved_power% steady_from observed_control% observed_treated% true_ratio observed_ratio true_odds_ratio observed_odds_ratio", each =>
            {
                var control = new TrialArm(each.Share("control") ?? throw Case.Blank("control"), Known(call, each, "se"), Known(call, each, "sp"));
                var treated = new TrialArm(each.Share("treated") ?? throw Case.Blank("treated"), Known(call, each, "treated_se", "se"), Known(call, each, "treated_sp", "sp"));
                (double alpha, long? size, double? power) = (each.Share("alpha") ?? 0.05, each.Count("per_group"), each.Accuracy("power")?.Value);
                Require.That(size is null || power is null, "give the power to find the size, or the size to find the power, not both");
                SampleSize plan = size is { } given ? new(given, Plan.TrialPower(control, treated, given, alpha)) : Plan.Trial(control, treated, power ?? 0.8, alpha);
                static double OddsRatio(double first, double second) => second * (1 - first) / (first * (1 - second));
                double spurious = (treated with { Rate = control.Rate }).Observed - control.Observed;
                string? note = Math.Abs(spurious) < 1e-12 ? null : Text.Of($"the arms' tests differ, so even with no effect their observed rates would differ by {spurious:G3}, and the test's size is not alpha");
                return (
                    [
                        plan.Size, plan.Achieved, plan.SteadyFrom, control.Observed, treated.Observed, treated.Rate / control.Rate, treated.Observed / control.Observed,
                        OddsRatio(control.Rate, treated.Rate), OddsRatio(control.Observed, treated.Observed),
                    ],
                    Text.JoinNotes(plan.Note, note));
            });
        }
    }

    private sealed class SurveyCommand : KindCommand
    {
        public SurveyCommand()
            : base("survey", "The size of a survey whose interval is expected to have a wanted width.", "plan survey --prevalence 0.1 --width 0.05 --se 0.9 --sp 0.98")
        {
            Flag("--prevalence", "P", "The expected true prevalence.");
            Flag("--width", "W", "The interval's wanted width, from limit to limit.");
            Flag("--method", "NAME", "The method that will analyse it. Default: as for 'estimate'.");
            LevelFlag();
            BackendFlags();
        }

        protected override Solved Solve(Call call)
        {
            using var cases = new CaseTable(call, ["prevalence", "width", "se", "sp"]);
            cases.Need("prevalence", "width", "se", "sp");
            EstimateOptions options = EstimateCommand.Settings(call);
            return cases.Solve("tested expected_width% method:", each =>
            {
                (Proportion se, Proportion sp) = (each.Accuracy("se") ?? throw Case.Blank("se"), each.Accuracy("sp") ?? throw Case.Blank("sp"));
                SampleSize plan = Plan.Survey(each.Share("prevalence") ?? throw Case.Blank("prevalence"), each.Share("width") ?? throw Case.Blank("width"), se, sp, options);
                return ([plan.Size, plan.Achieved, Text.Name(options.Methods?[0] ?? Estimation.Screening.DefaultMethod(new(0, 0, se, sp), options))], plan.Note);
            });
        }
    }

    private sealed class FreedomCommand : KindCommand
    {
        public FreedomCommand()
            : base(
                "freedom",
                "The size and cut-off of a survey to show freedom from disease, or whether a result shows it.",
                "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --population 2000",
                "plan freedom --prevalence 0.05 --se 0.9 --sp 0.99 --tested 200 --positive 3")
        {
            Flag("--prevalence", "P", "The design prevalence: the least that must not be missed.", "--design-prevalence");
            Flag("--population", "N", "The population's size. Default: infinite.");
            Flag("--confidence", "P", "The chance of exceeding the cut-off at the design prevalence. Default 0.95.");
            Flag("--power", "P", "The chance that a free population stays within the cut-off. Default 0.95.");
            Flag("--tested", "N", "With --positive: judge this result instead.");
            Flag("--positive", "N", "The result's positives.");
        }

        protected override Solved Solve(Call call)
        {
            using var cases = new CaseTable(call, ["prevalence", "se", "sp", "population", "confidence", "power", "positive", "tested"], "population", "positive", "tested");
            bool hasResult = cases.Has("tested") || cases.Has("positive");
            cases.Need(["prevalence", "se", "sp", .. hasResult ? ["tested", "positive"] : (string[])[]]);
            return hasResult
                ? cases.Solve("achieved_confidence% shows_freedom:", each => Judge(call, each), lastLayout: "below_design: chance_if_free")
                : cases.Solve("tested cut_off achieved_confidence%", each => Size(call, each));
        }

        private static double Design(Case each) => each.Share("prevalence") ?? throw Case.Blank("prevalence");

        private static double Demand(Case each, string role) => each.Accuracy(role)?.Value ?? 0.95;

        private static string YesOrNo(bool holds) => holds ? "yes" : "no";

        private static (object?[] Cells, string? Note) Size(Call call, Case each)
        {
            SampleSize plan = Plan.Freedom(
                Design(each), Known(call, each, "se"), Known(call, each, "sp"), each.Count("population"), Demand(each, "confidence"), Demand(each, "power"));
            return ([plan.Size, plan.CutOff, plan.Achieved], plan.Note);
        }

        private static (object?[] Cells, string? Note) Judge(Call call, Case each)
        {
            FreedomVerdict verdict = Plan.JudgeFreedom(
                each.Count("positive") ?? throw Case.Blank("positive"),
                each.Count("tested") ?? throw Case.Blank("tested"),
                Design(each),
                Known(call, each, "se"),
                Known(call, each, "sp"),
                each.Count("population"),
                Demand(each, "confidence"),
                Demand(each, "power"));
            return ([verdict.Confidence, YesOrNo(verdict.ShowsFreedom), YesOrNo(verdict.IsBelowDesign), verdict.ChanceIfFree], verdict.Note);
        }
    }
}
