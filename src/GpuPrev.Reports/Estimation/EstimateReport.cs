using GpuPrev.Posterior;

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
        ShownRow[] sampled = [.. findings.Rows.All.Where(row => row.Result.Posterior?.EffectiveDraws > 0)];
        if (sampled.Length > 0)
        {
            DescribeChains(page, sampled);
        }

        foreach (ShownRow row in sampled.Take(DetailedRows))
        {
            Detail(page, row, findings.Options);
        }

        return page.Finish(new EstimateMethods(findings).ToString(), provenance);
    }

    private static void DescribeChains(Page page, ShownRow[] sampled)
    {
        int failures = sampled.Count(row => row.Result.Status == Status.NotConverged);
        string verdict =
            failures == 0 ? "Every row's chains converged." : $"The chains of {failures} rows did not converge.";
        double highestRHat = sampled.Max(row => row.Result.Posterior!.RHat);
        double fewestDraws = sampled.Min(row => row.Result.Posterior!.EffectiveDraws);
        string detail =
            sampled.Length > DetailedRows ? $" The table's first {DetailedRows} rows follow in detail." : "";
        page.Heading("The Bayesian fit");
        page.Paragraph(
            Text.Of($"{verdict} The highest R-hat is {highestRHat:0.000}, ")
                + Text.Of($"and the fewest effective draws are {fewestDraws:N0}.{detail}"),
            isCaution: failures > 0
        );
    }

    private static void Detail(Page page, ShownRow row, EstimateOptions options)
    {
        Proportion prior = row.Survey.Prior ?? options.Prior;
        double infected = (row.Survey.Infected ?? options.Infected).PriorMean;
        PosteriorSummary posterior = row.Result.Posterior!;
        var figures = new ChainFigures(RowDraws.Of(row.Survey, options), 0, "True prevalence");
        double[] underFlatPrior = RowDraws
            .Of(row.Survey with { Prior = Proportion.Flat, Infected = 1 }, options)
            .All(0)
            .ToArray();
        string zero =
            infected < 1
                ? $" Not drawn: the probability of exactly zero, {Page.Percent(1 - infected)} before the data "
                    + $"and {Page.Percent(posterior.ProbabilityZero)} after."
                : "";
        page.Heading(row.Name, 3);
        page.Paragraph(ChainFigures.Verdict(posterior, posterior.Converged), isCaution: !posterior.Converged);
        page.Figure(
            figures.Update(value => infected * Charts.PriorDensity(prior, value), underFlatPrior),
            "Prior, likelihood and posterior." + zero,
            280
        );
        page.Figures(figures.Diagnose());
    }
}
