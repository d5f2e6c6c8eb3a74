using GpuPrev.Backends;
using GpuPrev.Estimation;
using GpuPrev.Posterior;

namespace GpuPrev.Cli.Reports;

internal static class EstimateReport
{
    private const int DetailedRows = 3;

    public static string Render(RegionList regions, IReadOnlyList<Total> totals, EstimateOptions options, Provenance provenance)
    {
        var page = new Page("True prevalence");
        regions.Describe(page, options.Level);
        RegionList.DescribeTotals(page, totals.Select(total => ("", total)));
        Region[] sampled = [.. regions.All.Where(region => region.Result.Posterior?.EffectiveDraws > 0)];
        if (sampled.Length > 0)
        {
            page.Heading("The Bayesian fit");
            int failures = sampled.Count(region => region.Result.Status == Status.NotConverged);
            page.Paragraph(
                (failures == 0 ? "Every row's chains converged." : $"The chains of {failures} rows did not converge.")
                + Text.Of($" The highest R-hat is {sampled.Max(region => region.Result.Posterior!.RHat):0.000}, and the fewest effective draws are {sampled.Min(region => region.Result.Posterior!.EffectiveDraws):N0}.")
                + (sampled.Length > DetailedRows ? $" The table's first {DetailedRows} rows follow in detail." : ""),
                failures > 0);
            Array.ForEach(sampled[..Math.Min(DetailedRows, sampled.Length)], region => Detail(page, region, options));
        }

        return page.Finish(Methods(regions, totals.Count > 0, options), provenance);
    }

    /// <summary>A row's chains depend only on its values and the seed, so running it again gives the very draws behind its result.</summary>
    private static void Detail(Page page, Region region, EstimateOptions options)
    {
        using var engine = Engine.Open(options, 0);
        Draws Sample(Survey survey)
        {
            Draws? kept = null;
            Scorer.Score(engine.WorkerAt(0, default), options with { Methods = [Method.Bayes] }, new[] { survey }, new Estimate[1], (_, draws) => kept = draws);
            return kept!;
        }

        (Proportion prior, double infected) = (region.Survey.Prior ?? options.Prior, (region.Survey.Infected ?? options.Infected).PriorMean);
        var figures = new ChainFigures(Sample(region.Survey), 0, "True prevalence");
        PosteriorSummary posterior = region.Result.Posterior!;
        page.Heading(region.Name, 3);
        page.Paragraph(ChainFigures.Verdict(posterior, posterior.Converged), !posterior.Converged);
        page.Figure(
            figures.Update(value => infected * Charts.PriorDensity(prior, value), Sample(region.Survey with { Prior = Proportion.Flat, Infected = 1 }).All(0).ToArray()),
            "Prior, likelihood and posterior." + (infected < 1 ? $" Not drawn: the probability of exactly zero, {Page.Percent(1 - infected)} before the data and {Page.Percent(posterior.ProbabilityZero)} after." : ""),
            280);
        page.Figures(figures.Diagnose());
    }

    private static string Methods(RegionList regions, bool hasTotals, EstimateOptions options)
    {
        Survey[] surveys = [.. regions.All.Where(region => region.IsScored).Select(region => region.Survey)];
        string Stated(Func<Survey, Proportion> of) => surveys.Select(of).Distinct().Take(2).ToArray() is [var only] ? only.ToString() : "as given for each row";
        string Describe(Method method) => method switch
        {
            Method.Wald => "Wald limits by the delta method, allowing for the uncertainty of sensitivity and specificity",
            Method.Wilson => "Wilson's score limits, with sensitivity and specificity taken as known",
            Method.LangReiczigel => "the limits of Lang and Reiczigel (2014), which allow for the uncertainty of sensitivity and specificity",
            Method.Bayes => Text.Of($"the Bayesian model of Flor and others (2020), with the prior {Stated(survey => survey.Prior ?? options.Prior)} and a prior probability of infection of {Stated(survey => survey.Infected ?? options.Infected)}, ")
                + Text.Of($"fitted to at least {options.EffectiveDraws} effective draws and summarised by the posterior mean and the {(options is { Interval: CredibleInterval.Hdi, Side: Side.Both } ? "shortest" : "equal-tailed")} interval"),
            _ => $"{(method == Method.ClopperPearson ? "Clopper and Pearson" : method.ToString())}'s exact limits as in Reiczigel and others (2010), with sensitivity and specificity taken as known",
        };
        Method[] used = [.. regions.All.Select(region => region.Result.Method).Distinct().Order()];
        return $"True prevalence was estimated for a test with sensitivity {Stated(survey => survey.Sensitivity)} and specificity {Stated(survey => survey.Specificity)}, "
            + $"with {(options.Side == Side.Both ? "two" : "one")}-sided {Page.Level(options.Level)} intervals from: {string.Join("; ", used.Select(Describe))}. "
            + (used.Any(method => method != Method.Bayes) ? "The frequentist estimate is Rogan and Gladen's (1978), clipped to the range 0 to 1. " : "")
            + (surveys.Any(survey => survey.PoolSize > 1) ? "Samples were pooled, and the estimates are for individuals. " : "")
            + (surveys.Any(survey => survey.Population is not null) ? "Sampling was without replacement from a finite population. " : "")
            + (hasTotals ? "Totals correct the weighted apparent prevalence once, at its effective sample size, so the test's error is not averaged away. " : "")
            + "Each sample is taken to be a simple random one.";
    }
}
