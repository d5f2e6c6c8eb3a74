using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Input;
using GpuPrev.Posterior;

namespace GpuPrev.Cli.Reports;

internal static class HierarchyReport
{
    private const int DetailedFits = 3;
    private const int MostFits = 200;
    private const int MostBoxes = 60;

    public static string Render(SurveyTable table, HierarchyTable groups, Estimate[] results, IReadOnlyList<HierarchyFit> fits, HierarchyOptions model, Provenance provenance)
    {
        var page = new Page("Prevalence in many populations");
        var regions = new RegionList(table);
        foreach ((int row, string prefix) in groups.Members.SelectMany(members => members.Rows.Select(row => (row, members.Prefix))).OrderBy(each => each.row))
        {
            regions.Add(groups.Rows, row, groups.Surveys[row], results.AsSpan(row, 1), prefix);
        }

        foreach (string warning in groups.Members.Zip(fits).SelectMany(each => each.Second.Warnings.Select(text => each.First.Prefix + text)).Take(MostFits))
        {
            page.Paragraph($"Warning: {warning}.", isCaution: true);
        }

        regions.Describe(page, model.Level);
        RegionList.DescribeTotals(page, groups.Members.Zip(fits).SelectMany(each => each.Second.Totals.Select(total => (each.First.Prefix, total))));
        foreach ((int number, (HierarchyTable.Membership members, HierarchyFit fit)) in groups.Members.Zip(fits).OrderBy(each => each.Second.Converged).Take(MostFits).Index())
        {
            page.Heading(members.Prefix + "The shared parameters");
            page.Paragraph(
                $"A group that was not sampled is predicted to have a prevalence of {Page.Percent(fit.NewGroup.Mean)} ({Page.Percent(fit.NewGroup.Lower)} to {Page.Percent(fit.NewGroup.Upper)}), "
                + $"and is free with probability {Page.Percent(fit.NewGroup.ProbabilityZero)}. The whole region is free with probability {Page.Percent(fit.Region.ProbabilityZero)}.");
            if (fit.MayBeFree)
            {
                page.Paragraph("The rows mu, psi and infected suppose that the region is not free. The row infected_overall counts a free region as none infected.");
            }

            page.Table(SharedSummary.Columns, [.. SharedSummary.Rows(fit)]);
            if (number < DetailedFits)
            {
                DrawBoxes(page, [.. members.Rows.Where(row => results[row].Posterior is not null).Select(row => (regions.NameOf(groups.Rows, row), results[row].Posterior!))], model.Level);
                DrawChains(page, fit, members.Complete(model));
            }
        }

        return page.Finish(
            $"Each group's positives are binomial, through a test with sensitivity {model.Sensitivity} and specificity {model.Specificity}{(fits.Count > 1 ? " in the first hierarchy" : "")}, whose sum is held above 1. "
            + $"Infected groups' prevalences follow Beta(mu psi, (1 - mu) psi), with the prior {model.Mu} for mu (Pateras and Kostoulas, 2022). {DescribePsiPrior(model.Psi)} "
            + Text.Of($"The share of groups infected is {model.Infected}, and the prior probability that the whole region is free is {model.RegionFree}. ")
            + Text.Of($"The groups were summed out by quadrature, and the shared parameters sampled to at least {model.EffectiveDraws} effective draws. ")
            + $"Estimates are posterior means, with {(model.Interval == CredibleInterval.Hdi ? "shortest" : "equal-tailed")} {Page.Level(model.Level)} intervals. Any totals are taken draw by draw, so the test's error is not averaged away.",
            provenance);
    }

    private static string DescribePsiPrior(GammaPrior prior) =>
        prior.IsAutomatic
            ? "The prior of the groups' spread, s = 1 / √(psi mu (1 - mu)), is flat up to the standard error of one group's logit, falls as s^-1.5 from there to 2, and as s^-5 beyond."
            : $"The prior of psi is {prior}.";

    private static void DrawBoxes(Page page, (string Name, PosteriorSummary Posterior)[] groups, double level)
    {
        (string Name, PosteriorSummary Posterior)[] ranked = [.. groups.OrderByDescending(group => group.Posterior.Median)];
        int count = Math.Min(ranked.Length, MostBoxes);
        (string, double[])[] boxes = [.. Enumerable.Range(0, count).Select(box => ranked[(int)((long)box * (ranked.Length - 1) / Math.Max(count - 1, 1))])
            .Select(group => (group.Name, new[] { group.Posterior.Lower, group.Posterior.Quartiles.Lower, group.Posterior.Median, group.Posterior.Quartiles.Upper, group.Posterior.Upper }))];
        if (count > 0)
        {
            page.Figure(
                Charts.Boxes(Charts.Share("True prevalence"), boxes),
                $"The posterior of {(count < ranked.Length ? $"{count} groups, evenly spaced by rank" : "each group")}: median, quartiles and {Page.Level(level)} interval.",
                80 + (20 * count));
        }
    }

    private static void DrawChains(Page page, HierarchyFit fit, HierarchyOptions model)
    {
        (string Title, Proportion? Prior)[] parameters = [("Mean prevalence, mu", model.Mu), ("Likeness, psi", null), ("Sensitivity", model.Sensitivity), ("Specificity", model.Specificity), ("Share infected", model.Infected)];
        foreach ((int parameter, (string title, Proportion? prior)) in parameters.Index())
        {
            if (fit.Draws is Draws draws && draws.Names.ToList().IndexOf(HierarchyFit.QuantityNames[parameter]) is >= 0 and var quantity)
            {
                // The default prior of psi depends on mu, and lets it range over many powers of ten.
                bool isOnLogScale = prior is null && model.Psi.IsAutomatic;
                ChainFigures figures = isOnLogScale
                    ? new(draws.Transformed(quantity, psi => Math.Log10(1 + psi)), 0, "log10(1 + psi)", isShare: false)
                    : new(draws, quantity, title, isShare: prior is not null);
                page.Heading(title, 3);
                page.Paragraph(ChainFigures.Verdict(fit.Quantities[parameter], fit.Converged), !fit.Converged);
                if (!isOnLogScale)
                {
                    double PriorDensity(double value) =>
                        prior is null ? MathNet.Numerics.Distributions.Gamma.PDF(model.Psi.Shape, model.Psi.Rate, value) : Charts.PriorDensity(prior, value);
                    page.Figure(figures.Update(PriorDensity, null), "Prior, posterior, and their ratio where the draws are many enough to give it.", 240);
                }

                page.Figures(figures.Diagnose(), 230);
            }
        }
    }
}
