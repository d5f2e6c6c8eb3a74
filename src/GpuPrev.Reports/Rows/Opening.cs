using GpuPrev.Priors;

namespace GpuPrev.Reports;

/// <summary>The sentences with which a page begins: what was found, and what was assumed.</summary>
internal static class Opening
{
    /// <param name="shown">The rows. Of several methods, the first speaks.</param>
    /// <param name="level">Their intervals'.</param>
    /// <param name="overall">A figure for all the rows together, and what to call it.</param>
    public static string Finding(ShownRows shown, double level, (string Name, Estimate Result)? overall = null)
    {
        string Figures(Estimate result) => Describe(result, level, shown.Scale);

        ShownRow[] rows = shown.ByMethod.FirstOrDefault() ?? [];
        ShownRow[] ranked = [.. rows.Where(row => row.IsScored).OrderBy(row => row.Result.Value)];
        string among = shown.All.Count() < shown.ResultCount ? " Those are of the rows that this page holds." : "";
        string? whole =
            overall is var (name, total) && double.IsFinite(total.Value)
                ? $"{name} is estimated at {Figures(total)}. "
                : null;
        string subject = whole is null ? "The true prevalence" : "Among the rows, it";
        return whole
            + ranked switch
            {
                [] => "No prevalence could be estimated.",
                [var only] =>
                    $"The true prevalence{(rows.Length > 1 ? $" for {only.Name}" : "")} is estimated at {Figures(only.Result)}.",
                [.., var highest]
                    when Trends.Find(shown, rows) is { Only: { } series } trend
                        && Array.FindLast(series, row => row.IsScored) is { } latest =>
                    $"The true prevalence is estimated at {Figures(latest.Result)} for {trend.NameOfTime(latest)}, the latest time"
                        + (
                            latest == highest
                                ? ", and that is its highest."
                                : $". It was highest in {trend.NameOfTime(highest)}, at {Figures(highest.Result)}."
                        )
                        + among,
                [var lowest, .., var highest] =>
                    $"{subject} ranges from {Figures(lowest.Result)} for {lowest.Name}, to {Figures(highest.Result)} for {highest.Name}.{among}",
            };
    }

    public static string Describe(Estimate result, double level, RateScale scale)
    {
        string flag = result.Status == Status.Ok ? "" : $", flagged as {Text.Name(result.Status)}";
        return $"{scale.Phrase(result.Value)} ({Page.Level(level)} interval {scale.Figure(result.Lower)} to {scale.Figure(result.Upper)}{flag})";
    }

    public static string Test(ShownRows shown)
    {
        string Stated(Func<Survey, Proportion> of) =>
            shown.All.Where(row => row.IsScored).Select(row => of(row.Survey)).Distinct().Take(2).ToArray()
                is [var only]
                ? InWords(only)
                : "each row's own";

        bool ignoresDoubt =
            shown.ByMethod is [var first, ..]
            && Array.Exists(first, row =>
                row.IsScored
                && row.Survey.HasUncertainTest
                && Estimation.Methods.IgnoresTestUncertainty(row.Result.Method)
            );
        return shown.All.Any(row => row.IsScored)
            ? Test(Stated(survey => survey.Sensitivity), Stated(survey => survey.Specificity))
                + (ignoresDoubt ? " These intervals leave out the doubt about those figures." : "")
            : "";
    }

    public static string Test(Proportion sensitivity, Proportion specificity) =>
        Test(InWords(sensitivity), InWords(specificity));

    /// <summary>Such as "84.4% (103 of 122 in a validation study)".</summary>
    public static string InWords(Proportion accuracy)
    {
        string Quantile(double below) => Text.Percent(BetaFit.Quantile(accuracy.A, accuracy.B, below));
        return accuracy switch
        {
            { IsExact: true } => Text.Of($"exactly {100 * accuracy.Value:G6}%"),
            { StudySize: > 0 } => Text.Of(
                $"{Text.Percent(accuracy.Value)} ({accuracy.A - 1} of {accuracy.StudySize} in a validation study)"
            ),
            { A: 1, B: 1 } => $"anywhere from {Text.Percent(accuracy.Low)} to {Text.Percent(accuracy.High)}",
            _ => $"about {Text.Percent(accuracy.Value)} (95% surely from {Quantile(0.025)} to {Quantile(0.975)})",
        };
    }

    private static string Test(string sensitivity, string specificity) =>
        $"This takes the test's sensitivity to be {sensitivity}, and its specificity {specificity}.";
}
