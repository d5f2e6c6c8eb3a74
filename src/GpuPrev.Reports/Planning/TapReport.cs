using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>
/// The ratio's curves over sensitivity: one figure for each prevalence in the cases, and one for predictive values.
/// </summary>
internal static class TapReport
{
    private const int MostFigures = 8;
    private const int MostRows = 50_000;

    public static string Render(TapFindings findings, Provenance provenance)
    {
        IReadOnlyList<(double Se, TapRatio Ratio)> cases = findings.Points;
        Column[] columns = findings.Cases.Columns;
        List<object?[]> rows = findings.Cases.Rows.ConvertAll(row => row.Cells);
        (PlotModel, string) AtPrevalence(double prevalence)
        {
            double Ratio(double se, double sp) => Tap.FromPrevalence(se, sp, prevalence).Value;
            PlotModel chart = Curves(
                "Sp",
                [0.8, 0.9, 0.95, 0.99, 1],
                Ratio,
                cases.Where(each => each.Ratio.Prevalence == prevalence)
            );
            return (chart, $"At a true prevalence of {Page.Percent(prevalence)}.");
        }

        double[] stated =
        [
            .. cases
                .Select(each => each.Ratio.Prevalence)
                .Where(prevalence => prevalence > 0)
                .Distinct()
                .Order()
                .Take(MostFigures),
        ];
        double[] prevalences = stated.Length > 0 ? stated : [0.01, 0.05, 0.1, 0.2, 0.4];
        PlotModel byPredictiveValue = Curves(
            "PPV",
            [0.2, 0.4, 0.6, 0.8, 1],
            (se, predictive) => se / predictive,
            cases
        );
        var page = new Page("Test to actual positives");
        double[] ratios = [.. cases.Select(each => each.Ratio.Value).Where(double.IsFinite).Order()];
        page.Open(
            ratios switch
            {
                [] => "No ratio could be worked out.",
                [var only] => Text.Of($"The test gives {only:G3} positives for each real case."),
                _ => Text.Of(
                    $"In these {ratios.Length} cases, the test gives from {ratios[0]:G3} to {ratios[^1]:G3} positives for each real case."
                ),
            },
            "A ratio above 1 means that the share testing positive overstates the true prevalence, "
                + "and one below 1 that it understates it."
        );
        page.Figures(
            [
                .. prevalences.Select(AtPrevalence),
                (byPredictiveValue, "By positive predictive value, at any prevalence."),
            ],
            340
        );
        page.Heading(rows.Count > MostRows ? $"The first {MostRows} cases" : "The cases");
        page.Table(columns, [.. rows.Take(MostRows)]);
        return page.Finish(
            "The ratio is [P Se + (1 - P)(1 - Sp)] / P at a true prevalence P, "
                + "which equals Se over the positive predictive value. "
                + "An apparent prevalence is first corrected by Rogan and Gladen's formula. "
                + "Limits from a confirmed subsample are Clopper and Pearson's, carried through that quotient.",
            provenance
        );
    }

    private static PlotModel Curves(
        string name,
        double[] values,
        Func<double, double, double> ratio,
        IEnumerable<(double Se, TapRatio Ratio)> cases
    )
    {
        var ratioAxis = new LogarithmicAxis
        {
            Title = "Test to actual positives",
            LabelFormatter = value => Text.Of($"{value:G3}"),
        };
        PlotModel chart = Charts.Create(Charts.Share("Sensitivity"), ratioAxis);
        foreach (double value in values)
        {
            chart.Line(Charts.Steps(0.1, 1, 90).Select(se => (se, ratio(se, value))), Text.Of($"{name} {value}"));
        }

        IEnumerable<(double, double)> points = cases
            .Where(each => each.Ratio.Value > 0)
            .Take(500)
            .Select(each => (each.Se, each.Ratio.Value));
        return chart
            .Line([(0.1, 1), (1, 1)], null, Charts.Grey, 1, LineStyle.Dash)
            .Dots(points, null, OxyColors.Black, size: 3);
    }
}
