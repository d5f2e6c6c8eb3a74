namespace GpuPrev.Reports;

/// <summary>The page for a table of estimates.</summary>
internal static class EstimateReport
{
    private const int DetailedRows = 3;

    public static string Render(EstimateFindings findings, MapSection? map, Provenance provenance)
    {
        var page = new Page("True prevalence");
        Total? overall = findings.Totals is [var first, ..] ? first : null;
        double level = findings.Options.Level;
        page.Open(
            Opening.Finding(
                findings.Rows,
                level,
                overall is null ? null : ("The overall true prevalence", overall.Estimate)
            ),
            Opening.Test(findings.Rows)
        );
        page.Warnings(overall?.Estimate.Note is { } note ? [$"for the overall figure, {note}"] : []);
        RowsSection.Add(page, findings.Rows, level, map);
        RowsSection.AddTotals(page, findings.Totals.Select(total => ("", total)));
        RowsSection.AddTable(page, findings.Rows);
        SensitivityAnalysis.AddScored(page, findings.Rows, findings.Options, overall);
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
            bool isOpen = fitted.Length == 1 || row.Result.Status == Status.NotConverged;
            page.Fold($"{row.Name}, in detail", isOpen, () => Detail(page, row, findings.Options, findings.Rows.Scale));
        }

        return page.Finish(new EstimateMethods(findings).ToString(), provenance);
    }

    private static void DescribeFit(Page page, ShownRow[] fitted)
    {
        ShownRow[] sampled = Array.FindAll(fitted, row => !row.Result.Posterior!.IsIntegrated);
        string detail = fitted.Length > DetailedRows ? $" The table's first {DetailedRows} rows follow in detail." : "";
        page.Heading("The computation");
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
        double infected = (row.Survey.Infected ?? options.Infected).PriorMean;
        PosteriorSummary posterior = row.Result.Posterior!;

        string zero =
            infected < 1
                ? $" Not drawn: the probability of exactly zero, {Page.Percent(1 - infected)} before the data "
                    + $"and {Page.Percent(posterior.ProbabilityZero)} after."
                : "";
        page.Figure(
            PosteriorChart.Of(row.Survey, row.Result, options, scale),
            $"How likely each true prevalence is, before and after the data. The shaded part is the interval.{zero}",
            280
        );
        if (!posterior.IsIntegrated)
        {
            page.Paragraph(ChainFigures.Verdict(posterior, posterior.Converged), isCaution: !posterior.Converged);
            PosteriorChart.ChainsOf(row.Survey, options).AddFolded(page, posterior.Converged);
        }
    }
}
