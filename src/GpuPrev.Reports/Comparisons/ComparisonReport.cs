using GpuPrev.Estimation;
using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>The page for differences and ratios.</summary>
internal static class ComparisonReport
{
    private const int MostDrawn = 50;

    /// <summary>A ratio's limits may be 0 or infinite, so its chart ends this many times to either side of 1.</summary>
    private const double RatioReach = 100;

    public static string Render(ComparisonFindings findings, Provenance provenance)
    {
        var page = new Page("Comparison of true prevalences");
        page.Open(Finding(findings), DesignReport.Test(findings.Table));
        DesignReport.AddDesign(page, findings.Table);
        foreach (IGrouping<Measure, Comparison> measure in findings.Results.GroupBy(result => result.Measure))
        {
            AddSection(page, measure.Key, [.. measure], findings.Reference);
        }

        AddSensitivityAnalysis(page, findings);
        return page.Finish(Methods(findings), provenance);
    }

    private static void AddSensitivityAnalysis(Page page, ComparisonFindings findings)
    {
        (Proportion sensitivity, Proportion specificity) = (findings.Table.Sensitivity, findings.Table.Specificity);
        Rescorable MovableOf(Comparison difference)
        {
            Estimate Under(double? otherSensitivity, double? otherSpecificity)
            {
                double se = otherSensitivity ?? sensitivity.Value;
                double sp = otherSpecificity ?? specificity.Value;
                bool isInRange = difference.Apparent.Least > 1 - sp && difference.Apparent.Most < se;
                double Corrected(double apparent) =>
                    Rates.FromPools((apparent + sp - 1) / (se + sp - 1), findings.Table.Design.PoolSize);

                return isInRange
                    ? Rescorable.Point(
                        (Corrected(difference.Apparent.Most) - Corrected(difference.Apparent.Least))
                            * Math.Sign(difference.Value)
                    )
                    : Rescorable.Beyond;
            }

            return new(
                NameOf(difference),
                Rescorable.Point(difference.Value) with
                {
                    Lower = difference.Lower,
                    Upper = difference.Upper,
                    Notices = difference.Notices,
                },
                Under
            );
        }

        new SensitivityAnalysis(sensitivity, specificity) { Quantity = "Difference" }.Add(
            page,
            [
                .. findings
                    .Results.Where(result => result.Measure == Measure.Difference && double.IsFinite(result.Value))
                    .OrderByDescending(result => Math.Abs(result.Value))
                    .Take(3)
                    .Select(MovableOf),
            ],
            "Each line fixes one figure at another value, and corrects the largest differences anew. "
                + "That is approximate, and has no intervals."
        );
    }

    private static string NameOf(Comparison result) =>
        result.Domain is { Length: > 0 } domain ? $"{domain}: {result.Group}" : result.Group!;

    private static bool IsFlagged(Comparison result) => result.Status != Status.Ok || result.Note is not null;

    private static string Finding(ComparisonFindings findings)
    {
        static string Points(double difference) => Text.Of($"{100 * difference:G3}");
        Comparison[] differences =
        [
            .. findings.Results.Where(result => result.Measure == Measure.Difference && double.IsFinite(result.Value)),
        ];
        string level = Page.Level(findings.Job.Options.Level);
        return differences is [var only]
            ? $"The true prevalence of {NameOf(only)}, less that of {findings.Reference}, "
                + $"is {Points(only.Value)} percentage points "
                + $"({level} interval {Points(only.Lower)} to {Points(only.Upper)})."
            : $"Of {differences.Length} differences from {findings.Reference}, the {level} interval lies above zero for "
                + $"{differences.Count(result => result.Lower > 0)}, "
                + $"and below it for {differences.Count(result => result.Upper < 0)}. "
                + "The intervals are not adjusted for their number.";
    }

    private static void AddSection(Page page, Measure measure, Comparison[] results, string reference)
    {
        bool isRatio = measure == Measure.Ratio;
        page.Heading(isRatio ? "Ratios" : "Differences");
        Comparison[] drawn = [.. results.Where(result => !double.IsNaN(result.Lower)).Take(MostDrawn)];
        if (drawn.Length > 0)
        {
            string which = results.Length > MostDrawn ? $" The first {MostDrawn} are drawn." : "";
            string caption = isRatio
                ? $"Each true prevalence over that of {reference}. Limits beyond {RatioReach} times are cut off there."
                : $"Each true prevalence less that of {reference}.";
            page.Figure(
                Forest(drawn, isRatio),
                $"{caption} The dashed line is no difference.{which}",
                100 + (22 * drawn.Length)
            );
        }

        page.Table(
            Column.List(
                isRatio
                    ? "name: ratio lower upper prob_greater% status: note:"
                    : "name: difference% lower% upper% prob_greater% status: note:"
            ),
            Array.ConvertAll(results, each =>
                (object?[])
                    [
                        NameOf(each),
                        each.Value,
                        each.Lower,
                        each.Upper,
                        each.ProbabilityGreater,
                        Text.Name(each.Status),
                        each.Note,
                    ]
            ),
            row => IsFlagged(results[row])
        );
    }

    private static PlotModel Forest(Comparison[] results, bool isRatio)
    {
        double Shown(double value) => isRatio ? Math.Clamp(value, 1 / RatioReach, RatioReach) : value;
        Axis across = isRatio
            ? new LogarithmicAxis
            {
                Title = "Ratio",
                Base = 2,
                LabelFormatter = value => Text.Of($"{value:G3}"),
            }
            : Charts.Share("Difference");
        double none = isRatio ? 1 : 0;
        return Charts
            .Create(across, Charts.Names(results.Select(result => (IsFlagged(result) ? "! " : "") + NameOf(result))))
            .Line([(none, -0.6), (none, results.Length - 0.4)], null, Charts.Grey, thickness: 1, LineStyle.Dash)
            .Strokes(
                results.Select((result, place) => (Shown(result.Lower), Shown(result.Upper), (double)place)),
                Charts.Blue,
                2
            )
            .Dots(results.Select((result, place) => (Shown(result.Value), (double)place)), null, Charts.Blue);
    }

    private static string Methods(ComparisonFindings findings)
    {
        CompareOptions options = findings.Job.Options;
        string interval = Page.KindOf(options.Interval);
        string method =
            findings.Method == ComparisonMethod.Bayes
                ? "Each group and the reference were fitted together, "
                    + "with flat priors on their true prevalences and one sensitivity and specificity for both. "
                    + "A difference is summarised by its posterior mean, a ratio by its median, "
                    + $"and each by its {interval} interval."
                : "The limits are Miettinen and Nurminen's score limits, for true prevalences, "
                    + "with sensitivity and specificity taken as known.";
        return findings.Job.Design.IsSimple
            ? $"{Page.EqualPools(findings.Table.Design.PoolSize)}{method} The groups are taken to be independent simple random samples."
            : $"{DesignReport.DesignMethods(findings.Job.Design, findings.Table.Sample)} The sizes were then scaled for the groups' "
                + $"covariance. {method}";
    }
}
