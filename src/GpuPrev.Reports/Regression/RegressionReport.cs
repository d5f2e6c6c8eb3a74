using GpuPrev.Regression;

namespace GpuPrev.Reports;

/// <summary>The page for a regression.</summary>
internal static class RegressionReport
{
    public static string Render(RegressionFindings findings, MapSection? map, Provenance provenance)
    {
        (RegressionProblem problem, RegressionFit fit, _) = findings;
        var page = new Page("True prevalence by regression");
        var shown = new ShownRows(problem.Options.By)
        {
            Time = Array.Find(problem.Terms, each => each.Timeline is not null)?.Column,
        };
        foreach (RegressionRow row in fit.Rows)
        {
            shown.Add(
                row.Labels,
                new(row.Positive ?? 0, row.Tested ?? 0, problem.Sensitivity, problem.Specificity),
                [row.Estimate]
            );
        }

        page.Open(
            Opening.Finding(shown, problem.Options.Level),
            Opening.Test(problem.Sensitivity, problem.Specificity)
                + Opening.Fitted(fit.Parameters["se"], fit.Parameters["sp"])
        );
        page.Paragraph($"The sample is {RegressionSummary.Describe(problem)}.");
        page.Warnings(fit.Warnings);

        var figures = new RegressionFigures(page, problem, fit);
        RowsSection.Add(page, shown, problem.Options.Level, map);
        RowsSection.AddTable(page, shown);
        new SensitivityAnalysis(problem.Sensitivity, problem.Specificity).Add(
            page,
            [
                .. Rescorable
                    .Representative(shown)
                    .Select(row =>
                        Rescorable.Fitted(row.Name, row.Result, fit.Parameters["se"].Mean, fit.Parameters["sp"].Mean)
                    ),
            ],
            SensitivityAnalysis.Approximate
        );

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

    private static string Methods(RegressionFindings findings)
    {
        RegressionOptions options = findings.Problem.Options;
        string interval = Page.KindOf(options.Interval);
        string slopes = options.StatedSlopeScale is null
            ? "a slope per standard deviation of its column and for each label about the labels' average"
            : "a slope per unit and for the difference between two labels";
        return $"The logit of each cell's true prevalence was an intercept plus {options.Model}, "
            + "and its positives were binomial, through the test. "
            + Text.Of($"The priors were Normal(0, {options.InterceptScale}) for the logit at the middle of the data, ")
            + Text.Of($"Normal(0, {options.SlopeScale}) for {slopes}, ")
            + Text.Of(
                $"half-Normal({options.EffectScale}) for the sd of groups, and half-Normal({options.WalkScale}) for a walk's step. "
            )
            + Text.Of(
                $"The posterior was sampled by Hamiltonian Monte Carlo, to at least {options.EffectiveDraws} effective draws. "
            )
            + "Each prevalence is the mean of its cells', weighted by "
            + $"{(findings.HasCensus ? "the census" : "the sample")}, draw by draw. "
            + $"Estimates are posterior means, with {interval} {Page.Level(options.Level)} intervals.";
    }
}
