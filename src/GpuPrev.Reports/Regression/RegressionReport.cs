using GpuPrev.Regression;

namespace GpuPrev.Reports;

/// <summary>The page for a regression.</summary>
internal static class RegressionReport
{
    public static string Render(RegressionFindings findings, Provenance provenance)
    {
        (RegressionProblem problem, RegressionFit fit, _) = findings;
        var page = new Page("True prevalence by regression");
        var shown = new ShownRows(labelColumn: -1);
        foreach (RegressionRow row in fit.Rows)
        {
            shown.Add(
                NameOf(row, problem.Options.By),
                new(row.Positive ?? 0, row.Tested ?? 0, problem.Sensitivity, problem.Specificity),
                [row.Estimate]
            );
        }

        page.Paragraph(
            $"{Opening.Finding(shown.All, problem.Options.Level)} {Opening.Test(problem.Sensitivity, problem.Specificity)}"
        );
        page.Paragraph($"The sample is {RegressionSummary.Describe(problem)}.");
        page.Warnings(fit.Warnings);

        var figures = new RegressionFigures(page, problem, fit);
        figures.DrawTrend();
        RowsSection.Add(page, shown, problem.Options.Level);
        page.Heading("The effects");
        page.Paragraph(
            "A slope or an effect adds to the log odds of being truly infected. An odds ratio is a slope's exponential. "
                + "Each sd says how much a term's groups differ, or how far a walk moves in one step."
        );
        page.Table(RegressionSummary.Columns, [.. RegressionSummary.Rows(fit)]);
        figures.DrawEffects();
        figures.DrawFit();
        figures.DrawChains();
        return page.Finish(Methods(findings), provenance);
    }

    /// <summary>A bare number gets its column's name.</summary>
    private static string NameOf(RegressionRow row, IReadOnlyList<string> by) =>
        by.Count == 0
            ? "All"
            : string.Join(
                ", ",
                row.Labels.Zip(by, (label, column) => Predictor.NumberIn(label) is null ? label : $"{column} {label}")
            );

    private static string Methods(RegressionFindings findings)
    {
        RegressionOptions options = findings.Problem.Options;
        string interval = options.Interval == CredibleInterval.Hdi ? "shortest" : "equal-tailed";
        return $"The logit of each cell's true prevalence was an intercept plus {options.Model}, and its positives were binomial, through the test. "
            + Text.Of(
                $"The priors were Normal(0, {options.InterceptScale}) for the intercept, Normal(0, {options.SlopeScale}) for a slope, "
            )
            + Text.Of(
                $"half-Normal({options.EffectScale}) for the sd of groups, and half-Normal({options.WalkScale}) for a walk's step. "
            )
            + Text.Of(
                $"The posterior was sampled by Hamiltonian Monte Carlo, to at least {options.EffectiveDraws} effective draws. "
            )
            + $"Each prevalence is the mean of its cells', weighted by {(findings.HasCensus ? "the census" : "the sample")}, draw by draw. "
            + $"Estimates are posterior means, with {interval} {Page.Level(options.Level)} intervals.";
    }
}
