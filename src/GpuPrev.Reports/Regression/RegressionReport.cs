using GpuPrev.Regression;

namespace GpuPrev.Reports;

/// <summary>The page for a regression.</summary>
internal static class RegressionReport
{
    public static string Render(RegressionFindings findings, MapSection? map, Provenance provenance)
    {
        (RegressionProblem problem, RegressionFit fit, _, RateScale scale) = findings;
        var page = new Page("True prevalence by regression");
        var shown = new ShownRows(problem.Options.By)
        {
            Time = problem.Data.Timelines.Keys.FirstOrDefault(),
            Scale = scale,
            Threshold = problem.Options.Threshold,
        };
        int? largestPool = problem.IsPooled ? problem.Cells.Max(cell => cell.PoolSize) : null;
        foreach (RegressionRow row in fit.Rows)
        {
            shown.Add(
                row.Labels,
                new(row.Positive ?? 0, row.Tested ?? 0, problem.Sensitivity, problem.Specificity)
                {
                    PoolSize = largestPool,
                },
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

        var figures = new RegressionFigures(page, problem, fit, scale);
        RowsSection.Add(page, shown, problem.Options.Level, map);
        RowsSection.AddTable(page, shown);
        figures.DrawBorrowing(shown.OfFirstMethod.Select(row => row.Name));
        if (!problem.IsPooled)
        {
            new SensitivityAnalysis(problem.Sensitivity, problem.Specificity).Add(
                page,
                [
                    .. Rescorable
                        .Representative(shown)
                        .Select(row =>
                            Rescorable.Fitted(
                                row.Name,
                                row.Result,
                                fit.Parameters["se"].Mean,
                                fit.Parameters["sp"].Mean
                            )
                        ),
                ],
                SensitivityAnalysis.Approximate
            );
        }

        page.Heading("The effects");
        page.Paragraph(
            "A slope or an effect adds to the log odds of being truly infected. An odds ratio is a slope's exponential. "
                + "Each sd says how much a term's groups differ, or how far a walk moves in one step."
        );
        page.Table(RegressionSummary.Columns, [.. RegressionSummary.Rows(fit)]);
        figures.DrawEffects();
        figures.DrawFit();
        if (fit.LeaveOneOut is { } loo)
        {
            page.Paragraph(
                Text.Of(
                    $"To compare models of the same sample, prefer the higher leave-one-out score. This one's is {loo.ExpectedLogDensity:0.0} (elpd, by PSIS-LOO), with {loo.EffectiveParameters:0.0} effective parameters. "
                )
                    + (
                        loo.Unreliable == 0
                            ? "No Pareto k is too high."
                            : $"Do not rely on it: {loo.Unreliable} of the results have a Pareto k that is too high."
                    ),
                isCaution: loo.Unreliable > 0
            );
        }

        figures.DrawChains();
        return page.Finish(Methods(findings), provenance);
    }

    private static string Methods(RegressionFindings findings)
    {
        RegressionProblem problem = findings.Problem;
        RegressionOptions options = problem.Options;
        string weighting =
            findings.HasCensus ? "the census"
            : problem.IsWeighted ? "the sums of the sampling weights"
            : "the sample";
        string?[] sentences =
        [
            $"The logit of each cell's true prevalence was an intercept plus {options.Model}, and its positives were binomial, through the test.",
            problem.IsPooled
                ? "The tests were of pools, each taken to be of independent individuals, with the same Se and Sp at every size."
                : null,
            problem.IsWeighted ? "Each cell counted as its weighted share of Kish's effective size." : null,
            problem.MixedTerms.Length > 0
                ? "The areas' effects followed the BYM2 model (Riebler and others, 2016), scaled in each connected part of the map."
                : null,
            $"The priors were {string.Join("; ", Priors(problem))}.",
            Text.Of(
                $"The posterior was sampled by Hamiltonian Monte Carlo, to at least {options.EffectiveDraws} effective draws."
            ),
            $"Each prevalence is the mean of its cells', weighted by {weighting}, draw by draw.",
            .. problem
                .RandomTerms.Where(term => term.IsAveraged)
                .Select(term => $"It is averaged over the distribution of the effects of {term.Name}."),
            $"Estimates are posterior means, with {Page.KindOf(options.Interval)} {Page.Level(options.Level)} intervals.",
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>Only those of the terms that the model has.</summary>
    private static IEnumerable<string> Priors(RegressionProblem problem)
    {
        RegressionOptions options = problem.Options;
        string slopes = options.StatedSlopeScale is null
            ? "a slope per standard deviation of its column and for each label about the labels' average"
            : "a slope per unit and for the difference between two labels";
        (bool IsUsed, string Prior)[] priors =
        [
            (true, Text.Of($"Normal(0, {options.InterceptScale}) for the logit at the middle of the data")),
            (problem.SlopeTerms.Length > 0, Text.Of($"Normal(0, {options.SlopeScale}) for {slopes}")),
            (
                problem.RandomTerms.Any(term => term is not WalkTerm),
                Text.Of($"half-Normal({options.EffectScale}) for the sd of groups or areas")
            ),
            (problem.MixedTerms.Length > 0, "Beta(0.5, 0.5) for the share of the areas' variance that is smooth"),
            (
                problem.RandomTerms.Any(term => term is WalkTerm),
                Text.Of($"half-Normal({options.WalkScale}) for a walk's step")
            ),
        ];
        return priors.Where(each => each.IsUsed).Select(each => each.Prior);
    }
}
