using GpuPrev.Priors;
using GpuPrev.Tables.Reading;

namespace GpuPrev.Reports;

/// <summary>The sentences with which a page begins: what was found, and what was assumed.</summary>
internal static class Opening
{
    /// <param name="shown">The rows. Of several methods, the headline uses the first.</param>
    /// <param name="level">Their intervals'.</param>
    /// <param name="overall">A figure for all the rows together, and what to call it.</param>
    public static string Finding(ShownRows shown, double level, (string Name, Estimate Result)? overall = null)
    {
        string Figures(Estimate result) => Describe(result, Page.Interval(level, shown.Side), shown.Scale);

        ShownRow[] rows = shown.OfFirstMethod;
        ShownRow[] ranked = Ranked(rows);
        string among = shown.All.Count() < shown.ResultCount ? " Those are of the rows that this page holds." : "";
        among += Array.Exists(rows, row => !row.IsScored && double.IsFinite(row.Result.Value))
            ? " That leaves out rows that the test's figures cannot explain."
            : "";
        string? whole =
            overall is var (name, total) && double.IsFinite(total.Value)
                ? $"{name} is estimated at {Figures(total)}. "
                : null;
        string subject = whole is null ? "The true prevalence" : "Among the rows, it";
        return whole
            + ranked switch
            {
                [] => "No prevalence could be estimated.",
                [var only] => $"The true prevalence{(rows.Length > 1 ? $" for {only.Name}" : "")} is estimated at "
                    + $"{Figures(only.Result)}.",
                _ when Trends.Find(shown, rows)?.Finding(Figures) is { } overTime => overTime + among,
                [var lowest, .., var highest] when lowest.Result.Value == highest.Result.Value =>
                    $"{subject} is estimated at {shown.Scale.Phrase(lowest.Result.Value)} in every row that has a result.",
                [var lowest, .., var highest] => $"{subject} ranges from {Figures(lowest.Result)} for {lowest.Name}, "
                    + $"to {Figures(highest.Result)} for {highest.Name}.{among}",
            };
    }

    /// <summary>
    /// The rows that have a figure, from the lowest up, without any that is named as a total.
    /// </summary>
    public static ShownRow[] Ranked(ShownRow[] rows)
    {
        ShownRow[] scored = [.. rows.Where(row => row.IsScored).OrderBy(row => row.Result.Value)];
        return Array.FindAll(scored, row => TotalWords.KindOf(row.Name) != LabelKind.Total) is [_, ..] parts
            ? parts
            : scored;
    }

    public static string Describe(Estimate result, string interval, RateScale scale)
    {
        string flag = result switch
        {
            { Status: not Status.Ok } => $", flagged as {Text.Name(result.Status)}",
            { Note: not null } => ", with a caution",
            _ => "",
        };
        return $"{scale.Phrase(result.Value)} ({interval} {scale.Figure(result.Lower)} to "
            + $"{scale.Figure(result.Upper)}{flag})";
    }

    /// <summary>For a model that learns of its test.</summary>
    public static string Fitted(PosteriorSummary sensitivity, PosteriorSummary specificity) =>
        sensitivity.StandardDeviation + specificity.StandardDeviation < 1e-12
            ? ""
            : $" With these data, the fit puts them at {Text.Percent(sensitivity.Mean)} and "
                + $"{Text.Percent(specificity.Mean)}.";

    public static string Test(ShownRows shown)
    {
        string Stated(Func<Survey, Proportion> of) =>
            shown.All.Where(row => row.IsScored).Select(row => of(row.Survey)).Distinct().Take(2).ToArray()
                is [var only]
                ? InWords(only)
                : "each row's own";

        bool ignoresDoubt = Array.Exists(shown.OfFirstMethod, row =>
            row.IsScored && row.Survey.HasUncertainTest && Estimation.Methods.IgnoresTestUncertainty(row.Result.Method)
        );
        return shown.All.Any(row => row.IsScored)
            ? Test(Stated(survey => survey.Sensitivity), Stated(survey => survey.Specificity))
                + (ignoresDoubt ? " These intervals leave out the doubt about those figures." : "")
            : "";
    }

    public static string Test(Proportion sensitivity, Proportion specificity) =>
        Test(InWords(sensitivity), InWords(specificity));

    /// <summary>Such as "84.4% (103 of 122 in a validation study)".</summary>
    public static string InWords(Proportion accuracy) =>
        accuracy switch
        {
            { IsExact: true } => Text.Of($"exactly {100 * accuracy.Value:G6}%"),
            { StudySize: > 0 } => Text.Of(
                $"{Text.Percent(accuracy.Value)} ({accuracy.A - 1} of {accuracy.StudySize} in a validation study)"
            ),
            { A: 1, B: 1 } => $"anywhere from {Text.Percent(accuracy.Low)} to {Text.Percent(accuracy.High)}",
            _ => About(accuracy),
        };

    public static string About(Proportion beta)
    {
        string Quantile(double below) => Text.Percent(BetaFit.Quantile(beta.A, beta.B, below));
        return $"about {Text.Percent(beta.Value)} (95% surely from {Quantile(0.025)} to {Quantile(0.975)})";
    }

    private static string Test(string sensitivity, string specificity) =>
        $"This takes the test's sensitivity to be {sensitivity}, and its specificity {specificity}.";
}
