using GpuPrev.Hierarchy;
using GpuPrev.Posterior;

namespace GpuPrev.Reports;

/// <summary>The page for fitted hierarchies.</summary>
internal static class HierarchyReport
{
    private const int DetailedFits = 3;
    private const int MostFits = 200;
    private const int MostBoxes = 60;

    public static string Render(HierarchyFindings findings, Provenance provenance)
    {
        var page = new Page("Prevalence in many populations");
        IReadOnlyList<FittedHierarchy> hierarchies = findings.Hierarchies;
        foreach (
            string warning in hierarchies
                .SelectMany(each => each.Fit.Warnings, (each, text) => each.Members.Prefix + text)
                .Take(MostFits)
        )
        {
            page.Paragraph($"Warning: {warning}.", isCaution: true);
        }

        RowsSection.Add(page, findings.Rows, hierarchies[0].Model.Level);
        RowsSection.AddTotals(
            page,
            hierarchies.SelectMany(each => each.Fit.Totals, (each, total) => (each.Members.Prefix, total))
        );
        foreach (
            (int number, FittedHierarchy hierarchy) in hierarchies
                .OrderBy(each => each.Fit.Converged)
                .Take(MostFits)
                .Index()
        )
        {
            DescribeShared(page, hierarchy);
            if (number < DetailedFits)
            {
                DrawBoxes(page, hierarchy, findings.NameOfRow);
                DrawChains(page, hierarchy.Fit, hierarchy.Model);
            }
        }

        return page.Finish(Methods(hierarchies[0].Model, areSeveral: hierarchies.Count > 1), provenance);
    }

    private static void DescribeShared(Page page, FittedHierarchy hierarchy)
    {
        HierarchyFit fit = hierarchy.Fit;
        PosteriorSummary group = fit.NewGroup;
        page.Heading(hierarchy.Members.Prefix + "The shared parameters");
        page.Paragraph(
            $"A group that was not sampled is predicted to have a prevalence of {Page.Percent(group.Mean)} "
                + $"({Page.Percent(group.Lower)} to {Page.Percent(group.Upper)}), "
                + $"and is free with probability {Page.Percent(group.ProbabilityZero)}. "
                + $"The whole region is free with probability {Page.Percent(fit.Region.ProbabilityZero)}."
        );
        if (fit.MayBeFree)
        {
            page.Paragraph(
                "The rows mu, psi and infected suppose that the region is not free. "
                    + "The row infected_overall counts a free region as none infected."
            );
        }

        page.Table(SharedSummary.Columns, [.. SharedSummary.Rows(fit)]);
    }

    private static string Methods(HierarchyOptions model, bool areSeveral)
    {
        string which = areSeveral ? " in the first hierarchy" : "";
        string interval = model.Interval == CredibleInterval.Hdi ? "shortest" : "equal-tailed";
        return $"Each group's positives are binomial, through a test with sensitivity {model.Sensitivity} and "
            + $"specificity {model.Specificity}{which}, whose sum is held above 1. "
            + "Infected groups' prevalences follow Beta(mu psi, (1 - mu) psi), "
            + $"with the prior {model.Mu} for mu (Pateras and Kostoulas, 2022). {DescribePsiPrior(model.Psi)} "
            + Text.Of($"The share of groups infected is {model.Infected}, ")
            + Text.Of($"and the prior probability that the whole region is free is {model.RegionFree}. ")
            + "The groups were summed out by quadrature, and the shared parameters sampled to at "
            + Text.Of($"least {model.EffectiveDraws} effective draws. ")
            + $"Estimates are posterior means, with {interval} {Page.Level(model.Level)} intervals. "
            + "Any totals are taken draw by draw, so the test's error is not averaged away.";
    }

    private static string DescribePsiPrior(GammaPrior prior) =>
        prior.IsAutomatic
            ? "The prior of the groups' spread, s = 1 / √(psi mu (1 - mu)), "
                + "is flat up to the standard error of one group's logit, falls as s^-1.5 from there to 2, "
                + "and as s^-5 beyond."
            : $"The prior of psi is {prior}.";

    private static void DrawBoxes(Page page, FittedHierarchy hierarchy, Func<int, string> nameOfRow)
    {
        static double[] FiveOf(PosteriorSummary group) =>
            [group.Lower, group.Quartiles.Lower, group.Median, group.Quartiles.Upper, group.Upper];
        (string Name, double[] Five)[] ranked =
        [
            .. from each in hierarchy.Members.Rows.Zip(hierarchy.Fit.Groups)
            let posterior = each.Second.Posterior
            where posterior is not null
            orderby posterior.Median descending
            select (nameOfRow(each.First), FiveOf(posterior)),
        ];
        int count = Math.Min(ranked.Length, MostBoxes);
        if (count == 0)
        {
            return;
        }

        long RankOf(int box) => (long)box * (ranked.Length - 1) / Math.Max(count - 1, 1);
        string which = count < ranked.Length ? $"{count} groups, evenly spaced by rank" : "each group";
        page.Figure(
            Charts.Boxes(
                Charts.Share("True prevalence"),
                [.. Enumerable.Range(0, count).Select(box => ranked[RankOf(box)])]
            ),
            $"The posterior of {which}: median, quartiles and {Page.Level(hierarchy.Model.Level)} interval.",
            80 + (20 * count)
        );
    }

    private static void DrawChains(Page page, HierarchyFit fit, HierarchyOptions model)
    {
        static Func<double, double> DensityOf(Proportion prior) => value => Charts.PriorDensity(prior, value);
        double GammaDensity(double psi) =>
            MathNet.Numerics.Distributions.Gamma.PDF(model.Psi.Shape, model.Psi.Rate, psi);
        DrawParameter(page, fit, Quantity.Mu, "Mean prevalence, mu", DensityOf(model.Mu));
        DrawParameter(page, fit, Quantity.Psi, "Likeness, psi", model.Psi.IsAutomatic ? null : GammaDensity);
        DrawParameter(page, fit, Quantity.Sensitivity, "Sensitivity", DensityOf(model.Sensitivity));
        DrawParameter(page, fit, Quantity.Specificity, "Specificity", DensityOf(model.Specificity));
        DrawParameter(page, fit, Quantity.Infected, "Share infected", DensityOf(model.Infected));
    }

    /// <summary>
    /// The default prior of psi has no density to draw, since it depends on mu. It lets psi range over many powers of
    /// ten.
    /// </summary>
    private static void DrawParameter(
        Page page,
        HierarchyFit fit,
        Quantity parameter,
        string title,
        Func<double, double>? priorDensity
    )
    {
        if (fit.Draws is not Draws draws || draws.Names.ToList().IndexOf(parameter.Name()) is not (>= 0 and var place))
        {
            return;
        }

        ChainFigures figures = priorDensity is null
            ? new(draws.Transformed(place, psi => Math.Log10(1 + psi)), 0, "log10(1 + psi)", isShare: false)
            : new(draws, place, title, isShare: parameter != Quantity.Psi);
        page.Heading(title, 3);
        page.Paragraph(ChainFigures.Verdict(fit[parameter], fit.Converged), isCaution: !fit.Converged);
        if (priorDensity is not null)
        {
            page.Figure(
                figures.Update(priorDensity),
                "Prior, posterior, and their ratio where the draws are many enough to give it.",
                240
            );
        }

        page.Figures(figures.Diagnose(), 230);
    }
}
