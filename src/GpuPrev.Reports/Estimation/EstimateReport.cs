using GpuPrev.Posterior;
using GpuPrev.Quadrature;

namespace GpuPrev.Reports;

/// <summary>The page for a table of estimates.</summary>
internal static class EstimateReport
{
    private const int DetailedRows = 3;

    public static string Render(EstimateFindings findings, Provenance provenance)
    {
        var page = new Page("True prevalence");
        RowsSection.Add(page, findings.Rows, findings.Options.Level);
        RowsSection.AddTotals(page, findings.Totals.Select(total => ("", total)));
        ShownRow[] fitted =
        [
            .. findings.Rows.All.Where(row =>
                row.Result.Posterior is { EffectiveDraws: > 0 } or { IsIntegrated: true }
            ),
        ];
        if (fitted.Length > 0)
        {
            DescribeFit(page, fitted);
        }

        foreach (ShownRow row in fitted.Take(DetailedRows))
        {
            Detail(page, row, findings.Options, findings.Rows.Scale);
        }

        return page.Finish(new EstimateMethods(findings).ToString(), provenance);
    }

    private static void DescribeFit(Page page, ShownRow[] fitted)
    {
        ShownRow[] sampled = Array.FindAll(fitted, row => !row.Result.Posterior!.IsIntegrated);
        string detail = fitted.Length > DetailedRows ? $" The table's first {DetailedRows} rows follow in detail." : "";
        page.Heading("The Bayesian fit");
        if (sampled.Length == 0)
        {
            page.Paragraph($"Every row was integrated, so there is no Monte Carlo error.{detail}");
            return;
        }

        int failures = sampled.Count(row => row.Result.Status == Status.NotConverged);
        string verdict =
            failures == 0 ? "Every row's chains converged." : $"The chains of {failures} rows did not converge.";
        double highestRHat = sampled.Max(row => row.Result.Posterior!.RHat);
        double fewestDraws = sampled.Min(row => row.Result.Posterior!.EffectiveDraws);

        page.Paragraph(
            Text.Of($"{verdict} The highest R-hat is {highestRHat:0.000}, ")
                + Text.Of($"and the fewest effective draws are {fewestDraws:N0}.{detail}"),
            isCaution: failures > 0
        );
    }

    private static void Detail(Page page, ShownRow row, EstimateOptions options, RateScale scale)
    {
        Proportion prior = row.Survey.Prior ?? options.Prior;
        double infected = (row.Survey.Infected ?? options.Infected).PriorMean;
        PosteriorSummary posterior = row.Result.Posterior!;

        string zero =
            infected < 1
                ? $" Not drawn: the probability of exactly zero, {Page.Percent(1 - infected)} before the data "
                    + $"and {Page.Percent(posterior.ProbabilityZero)} after."
                : "";
        page.Heading(row.Name, 3);
        page.Figure(
            Curves.Update(
                Charts.Share("True prevalence", scale),
                value => infected * Charts.PriorDensity(prior, value),
                DensityOf(row.Survey, options),
                DensityOf(row.Survey with { Prior = Proportion.Flat, Infected = 1 }, options)
            ),
            "Prior, likelihood and posterior." + zero,
            280
        );
        if (!posterior.IsIntegrated)
        {
            page.Paragraph(ChainFigures.Verdict(posterior, posterior.Converged), isCaution: !posterior.Converged);
            page.Figures(ChainsOf(row.Survey, options).Diagnose());
        }
    }

    private static ChainFigures ChainsOf(Survey survey, EstimateOptions options) =>
        new(RowDraws.Of(survey, options), 0, "True prevalence");

    /// <summary>By quadrature wherever that can give it, whichever solver gave the numbers.</summary>
    private static (double X, double Y)[] DensityOf(Survey survey, EstimateOptions options) =>
        RowDensity.Of(survey, options) is { } density ? Curves.Trimmed(density) : ChainsOf(survey, options).Density;
}
