using GpuPrev.Multitest;
using OxyPlot;

namespace GpuPrev.Reports;

/// <summary>The page for several tests without a gold standard.</summary>
internal static class MultitestReport
{
    private const int MostPatternRows = 5000;

    public static string Render(MultitestFindings findings, MapSection? map, Provenance provenance)
    {
        (MultitestProblem problem, MultitestFit fit, ShownRows shown) = findings;
        var page = new Page("True prevalence from several tests");
        page.Open(Opening.Finding(shown, problem.Options.Level), Tests(problem, fit));
        page.Paragraph($"The sample is {MultitestSummary.Describe(problem)}.");
        page.Warnings(fit.Warnings);
        RowsSection.Add(page, shown, problem.Options.Level, map);
        RowsSection.AddTable(page, shown);

        page.Heading("The tests");
        page.Paragraph(
            "A test's sensitivity (se) is the share of the diseased that it finds, "
                + "and its specificity (sp) the share of the healthy that it clears."
                + (
                    problem.Pairs.Length == 0
                        ? ""
                        : " A covariance says how much more often two tests agree, among the diseased or the healthy, "
                            + "than if they were independent."
                )
        );
        page.Table(MultitestSummary.ParameterColumns, [.. MultitestSummary.ParameterRows(problem, fit)]);
        page.Figures(Updates(problem, fit));
        if (MultitestSummary.SharedRows(problem, fit) is [_, ..] shared)
        {
            page.Heading("What the populations share");
            page.Paragraph("Their mean prevalence is mu. The higher psi is, the more alike they are.");
            page.Table(MultitestSummary.SharedColumns, shared);
        }

        AddPatterns(page, problem, fit);
        IEnumerable<KeyValuePair<string, PosteriorSummary>> quantities = fit.Parameters.Concat(
            problem
                .Sampled.Zip(problem.Names, (population, name) =>
                    KeyValuePair.Create(
                        name,
                        fit.Rows.First(row => row.Population == population.Name).Estimate.Posterior!
                    )
                )
                .Take(20)
        );
        ChainFigures.AddWorst(page, fit.Core, quantities);
        return page.Finish(Methods(problem), provenance);
    }

    private static string Tests(MultitestProblem problem, MultitestFit fit)
    {
        IEnumerable<string> tests = problem.Tests.Select(test =>
            $"{Page.Percent(fit.Parameters[$"se[{test.Name}]"].Mean)} and "
            + $"{Page.Percent(fit.Parameters[$"sp[{test.Name}]"].Mean)} for {test.Name}"
        );
        return $"No test was taken for the truth. Their sensitivity and specificity are put at {string.Join("; ", tests)}.";
    }

    private static IEnumerable<(PlotModel Chart, string Caption)> Updates(MultitestProblem problem, MultitestFit fit) =>
        from each in problem.Accuracies
        where !each.Prior.IsExact
        let figures = new ChainFigures(fit.Core.Draws!, each.Variable, Charts.Clean($"{each.Test}: {each.Kind}"))
        select (
            figures.Update(value => Charts.PriorDensity(each.Prior, value)),
            $"The {each.Kind} of {each.Test}, before and after the data."
        );

    private static void AddPatterns(Page page, MultitestProblem problem, MultitestFit fit)
    {
        page.Heading("Observed against expected patterns");
        page.Paragraph(
            "If the model fits, a count seldom differs from the expected one by more than twice that one's square root."
        );
        page.Table(MultitestSummary.PatternColumns(problem), [.. fit.Patterns.Select(MultitestSummary.PatternRow)]);
        if (problem.Sampled.Length > 1)
        {
            page.Heading("In each population", 3);
            IEnumerable<object?[]> rows = fit.Rows.SelectMany(
                row => row.Patterns,
                (row, pattern) => (object?[])[row.Population, .. MultitestSummary.PatternRow(pattern)]
            );
            page.Table(MultitestSummary.PatternColumns(problem, "population"), [.. rows.Take(MostPatternRows)]);
            if (rows.Skip(MostPatternRows).Any())
            {
                page.Paragraph(Text.Of($"Those are the first {MostPatternRows:N0}. The summary file has them all."));
            }
        }
    }

    private static string Methods(MultitestProblem problem)
    {
        MultitestOptions options = problem.Options;
        string pairs = string.Join(", and for ", options.Dependent.Select(pair => $"{pair.First} with {pair.Second}"));
        string exception =
            pairs.Length == 0
                ? ""
                : $", but for {pairs}, which had a positive covariance with a uniform prior (Dendukuri and Joseph, 2001)";
        string prevalences = options.Shared is { } shared
            ? $"The prevalences followed one Beta distribution, with the priors {shared.Mu} for mu and {shared.Psi} for psi. "
            : $"Each prevalence had the prior {options.Prior}. ";
        return "A latent class model was fitted (Hui and Walter, 1980; Joseph, Gyorkos and Coupal, 1995). "
            + "Each test had one sensitivity and one specificity in every population, "
            + "with the priors in the table, and was held to be better than chance. "
            + $"Results were independent given the true state{exception}. "
            + prevalences
            + "A missing result was taken to depend on nothing but the results that were seen. "
            + Text.Of(
                $"The posterior was sampled by Hamiltonian Monte Carlo, to at least {options.EffectiveDraws} effective draws. "
            )
            + "Estimates are posterior means, with "
            + $"{Page.KindOf(options.Interval)} "
            + $"{Page.Level(options.Level)} intervals.";
    }
}
