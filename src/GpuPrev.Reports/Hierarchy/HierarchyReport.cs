using GpuPrev.Hierarchy;

namespace GpuPrev.Reports;

/// <summary>The page for fitted hierarchies.</summary>
internal static class HierarchyReport
{
    private const int DetailedFits = 3;
    private const int MostFits = 200;
    private const int MostBoxes = 60;

    public static string Render(HierarchyFindings findings, MapSection? map, Provenance provenance)
    {
        var page = new Page("Prevalence in many populations");
        IReadOnlyList<FittedHierarchy> hierarchies = findings.Hierarchies;
        FittedHierarchy? only = hierarchies is [var first] ? first : null;
        (string Name, Estimate Result)? overall = only is null ? null : Overall(only.Fit);
        double level = hierarchies[0].Model.Level;
        page.Open(
            Opening.Finding(findings.Rows, level, overall) + Freedom(only),
            Opening.Test(findings.Rows)
                + (only is null ? "" : Opening.Fitted(only.Fit.Sensitivity, only.Fit.Specificity))
        );
        page.Warnings(
            hierarchies.SelectMany(each => each.Fit.Warnings, (each, text) => each.Members.Prefix + text).Take(MostFits)
        );
        page.Warnings(
            hierarchies is [{ Fit.Totals: [_, ..] }] && overall?.Result.Note is { } note
                ? [$"for the overall figure, {note}"]
                : []
        );
        RowsSection.Add(page, findings.Rows, level, map);
        RowsSection.AddTotals(
            page,
            hierarchies.SelectMany(each => each.Fit.Totals, (each, total) => (each.Members.Prefix, total))
        );
        RowsSection.AddTable(page, findings.Rows);
        HierarchySensitivity.Add(page, findings, provenance.Terminal.Cancellation);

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
                page.Fold("Each group's quartiles", isOpen: false, () =>
                    DrawBoxes(page, hierarchy, findings.NameOfRow)
                );
                page.Paragraph(
                    hierarchy.Fit.Converged
                        ? "The chains that computed this fit agree."
                        : "The chains that computed this fit did not converge.",
                    isCaution: !hierarchy.Fit.Converged
                );
                page.Fold("Each of those parameters in detail", isOpen: !hierarchy.Fit.Converged, () =>
                    DrawChains(page, hierarchy.Fit, hierarchy.Model)
                );
            }
        }

        return page.Finish(Methods(hierarchies[0].Model, areSeveral: hierarchies.Count > 1), provenance);
    }

    /// <summary>The weighted total, or else the mean of the groups.</summary>
    internal static (string Name, Estimate Result) Overall(HierarchyFit fit) =>
        fit.Totals is [var total, ..]
            ? ("The overall true prevalence", total.Estimate)
            : ("The true prevalence of the average group", Estimate.OfPosterior(fit.Region, fit.Core.Notices));

    private static string Freedom(FittedHierarchy? hierarchy) =>
        hierarchy?.Fit is { MayBeFree: true } fit
            ? $" The whole region is free of disease with probability {Page.Percent(fit.Region.ProbabilityZero)}."
            : "";

    private static void DescribeShared(Page page, FittedHierarchy hierarchy)
    {
        HierarchyFit fit = hierarchy.Fit;
        PosteriorSummary group = fit.NewGroup;
        bool allowsFreedom = fit.MayBeFree || hierarchy.Model.Infected.Low < 1;
        string free = allowsFreedom
            ? $", and to be free of disease with probability {Page.Percent(group.ProbabilityZero)}"
            : "";
        page.Heading(hierarchy.Members.Prefix + "What the groups share");
        page.Paragraph(
            $"A group that was not sampled is predicted to have a prevalence of {Page.Percent(group.Mean)} "
                + $"({Page.Percent(group.Lower)} to {Page.Percent(group.Upper)}){free}.{Freedom(hierarchy)}"
        );

        string ifNotFree = fit.MayBeFree ? ", if the region is not free" : "";
        string MeaningOf(string name) =>
            name switch
            {
                "mu" => $"the mean prevalence of the infected groups{ifNotFree}",
                "psi" =>
                    "how alike the groups are: near 0 they are all or nothing, and in the hundreds nearly the same",
                "se" => "the test's sensitivity",
                "sp" => "the test's specificity",
                "infected" => $"the share of groups that are infected{ifNotFree}",
                "infected_overall" => "that share, counting a free region as none",
                "region" => "the mean prevalence of all the groups, sampled or not",
                _ => "the prevalence of a group that was not sampled",
            };

        int zero = Array.FindIndex(SharedSummary.Columns, column => column.Name == "prob_zero");
        object?[] Explained(object?[] row) =>
            [
                row[0],
                MeaningOf((string)row[0]!),
                .. row.Select((cell, column) => column == zero && !allowsFreedom ? null : cell).Skip(1),
            ];
        page.Table(
            [SharedSummary.Columns[0], new("meaning", ColumnKind.Text), .. SharedSummary.Columns[1..]],
            [.. SharedSummary.Rows(fit).Select(Explained)]
        );
    }

    private static string Methods(HierarchyOptions model, bool areSeveral)
    {
        string which = areSeveral ? " in the first hierarchy" : "";
        string interval = Page.KindOf(model.Interval);
        return Page.EqualPools(model.PoolSize)
            + $"Each group's positives are binomial, through a test with sensitivity {model.Sensitivity} and "
            + $"specificity {model.Specificity}{which}, whose sum is held above 1. "
            + "Infected groups' prevalences follow Beta(mu psi, (1 - mu) psi), "
            + "where mu is their mean and psi their similarity, "
            + $"with the prior {model.Mu} for mu (Pateras and Kostoulas, 2022). {DescribePsiPrior(model.Psi)} "
            + (
                model.Infected.Low < 1
                    ? $"The share of groups infected is {model.Infected}. "
                    : "Every group is taken to be infected. "
            )
            + (
                model.RegionFree > 0
                    ? Text.Of($"The prior probability that the whole region is free is {model.RegionFree}. ")
                    : ""
            )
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
        DrawParameter(page, fit, Quantity.Mu, "The infected groups' mean prevalence, mu", DensityOf(model.Mu));
        DrawParameter(
            page,
            fit,
            Quantity.Psi,
            "How alike the groups are, psi",
            model.Psi.IsAutomatic ? null : GammaDensity
        );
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
        if (
            fit.Core.Draws is not Draws draws
            || draws.Names.ToList().IndexOf(parameter.Name()) is not (>= 0 and var place)
        )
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
            page.Figure(figures.Update(priorDensity), "How likely each value is, before and after the data.", 240);
        }

        figures.AddFolded(page, fit.Converged);
    }
}
