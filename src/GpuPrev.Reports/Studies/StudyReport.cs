using GpuPrev.Studies;
using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GpuPrev.Reports;

/// <summary>A study's summary, with figures that follow figures 2 to 4 of Flor and others (2020).</summary>
internal static class StudyReport
{
    private static readonly double[] Five = [0.025, 0.25, 0.5, 0.75, 0.975];
    private static readonly string[] Cases =
    [
        "All data sets",
        "Rogan-Gladen below 0",
        "Rogan-Gladen from 0 to 1",
        "Rogan-Gladen above 1",
    ];

    public static string Render(StudyFindings findings, Provenance provenance)
    {
        (Study study, StudyResults results) = findings;
        StudyTally tally = results.Tally;
        var page = new Page("Simulation study");
        page.Open(
            Finding(tally),
            "The tests that were simulated, and what the methods were told of them, are in the study file below."
        );
        page.Table(Column.List(results.Tables[0].Layout), [.. results.Tables[0].Cells], row =>
            results.Summary[row].NotConverged > 0
        );
        Truncation[] ranges = [Truncation.All, Truncation.Inside, Truncation.Below, Truncation.Above];
        Truncation[] occurring = Array.FindAll(ranges, range => WeightOf(tally, range) > 0);
        if (occurring.Length > 0)
        {
            DrawErrors(page, tally, occurring);
            DrawCoverage(page, tally);
            DrawLengths(page, tally, occurring);
        }

        page.Heading("The study file");
        page.Preformatted(study.Text);
        return page.Finish(Methods(tally), provenance);
    }

    private static string Finding(StudyTally tally)
    {
        StudyDesign design = tally.Design;
        (string Name, double Coverage)[] ranked =
        [
            .. Enumerable
                .Range(0, design.Intervals)
                .Select(interval =>
                    (
                        NameOf(design, interval),
                        Coverage: tally.UsedSets.Select(set => set.Coverage[interval].Mean).Mean()
                    )
                )
                .Where(each => double.IsFinite(each.Coverage))
                .OrderBy(each => each.Coverage),
        ];
        return ranked switch
        {
            [] => "No data set could be scored.",
            [var only] =>
                $"The intervals of {only.Name} held the true prevalence in {Page.Percent(only.Coverage)} of the data sets.",
            _ => $"The intervals held the true prevalence in from {Page.Percent(ranked[0].Coverage)} of the data "
                + $"sets, by {ranked[0].Name}, to {Page.Percent(ranked[^1].Coverage)}, by {ranked[^1].Name}.",
        };
    }

    private static double WeightOf(StudyTally tally, Truncation range) => tally.Errors[0][(int)range].Moments.Weight;

    private static string Caption(StudyTally tally, Truncation range) =>
        $"{Cases[(int)range]}: {Page.Percent(WeightOf(tally, range) / WeightOf(tally, Truncation.All))}.";

    private static string NameOf(StudyDesign design, int interval)
    {
        string level = design.Levels.Length > 1 ? " " + Page.Level(design.LevelOf(interval)) : "";
        return Text.Name(design.MethodOf(interval)) + level;
    }

    /// <summary>A box for each method and level, from its quantile function.</summary>
    private static PlotModel Boxes(string title, StudyDesign design, Func<int, Func<double, double>> quantilesOf)
    {
        (string, double[]) BoxOf(int interval) => (NameOf(design, interval), [.. Five.Select(quantilesOf(interval))]);
        return Charts.Boxes(Charts.Share(title), [.. Enumerable.Range(0, design.Intervals).Select(BoxOf)]);
    }

    private static void DrawErrors(Page page, StudyTally tally, Truncation[] ranges)
    {
        page.Heading("Estimation error");
        page.Figures(ranges.Select(range => (ErrorDensities(tally, range), Caption(tally, range))));
        page.Figures(
            tally.Estimators.Length > 1 ? [Pair(tally.ErrorPair, "Error of rogan-gladen", "Error of bayes")] : [],
            440
        );
    }

    private static void DrawCoverage(Page page, StudyTally tally)
    {
        StudyDesign design = tally.Design;
        PlotModel chart = Boxes("Coverage", design, interval =>
            tally.UsedSets.Select(set => set.Coverage[interval].Mean).QuantileFunc()
        );
        foreach (double level in design.Levels)
        {
            chart.Line([(level, -0.6), (level, design.Intervals - 0.4)], null, Charts.Orange, 1.2, LineStyle.Dash);
        }

        page.Heading("Coverage");
        page.Figure(
            chart,
            "Coverage over the parameter sets: median, quartiles and the middle 95%. "
                + "The dashed line is the nominal level.",
            80 + (34 * design.Intervals)
        );
    }

    private static void DrawLengths(Page page, StudyTally tally, Truncation[] ranges)
    {
        StudyDesign design = tally.Design;
        PlotModel LengthsIn(Truncation range) =>
            Boxes("Length", design, interval => tally.Lengths[interval][(int)range].Quantile);
        string TitleOf(int interval) => "Length of " + NameOf(design, interval);
        var lastTwoMethods = tally.LengthPairs.Where(pair =>
            pair.Y == design.Methods.Length - 1 && pair.X == pair.Y - 1
        );
        page.Heading("Interval length");
        page.Figures(ranges.Select(range => (LengthsIn(range), Caption(tally, range))), 80 + (28 * design.Intervals));
        page.Figures(lastTwoMethods.Select(pair => Pair(pair.Scatter, TitleOf(pair.X), TitleOf(pair.Y))), 440);
    }

    private static string Methods(StudyTally tally)
    {
        StudyDesign design = tally.Design;
        string outcomes = design.IsExact
            ? "every possible number of positives was weighed by its binomial probability, "
                + "so coverage and length are exact"
            : Text.Of($"{design.Replicates:N0} data sets were simulated: a survey, ")
                + "and the validation studies of the test, each binomial";
        return Text.Of($"For each of {design.Sets:N0} parameter sets, {outcomes}. ")
            + Text.Of($"{tally.Excluded:N0} data sets whose test appeared no better than chance were ")
            + "excluded. Coverage and length are averaged within each set and then over the sets. "
            + "Methods that need a known test were given the validation studies' point estimates. "
            + "Lines are Deming regressions with equal error variances.";
    }

    private static PlotModel ErrorDensities(StudyTally tally, Truncation range)
    {
        const int Points = 80;
        Studies.Histogram[] errors = Array.ConvertAll(tally.Errors, byRange => byRange[(int)range]);
        double from = errors.Min(error => error.Quantile(0.005)) - 0.01;
        double to = errors.Max(error => error.Quantile(0.995)) + 0.01;
        double half = (to - from) / (2 * Points);
        PlotModel chart = Charts.Create(Charts.Share("Estimate less truth"), Charts.Number("Density"));
        foreach ((Studies.Histogram histogram, string estimator) in errors.Zip(tally.Estimators))
        {
            double Density(double error) =>
                (histogram.Below(error + half) - histogram.Below(error - half)) / (2 * half);
            chart.Line(Charts.Steps(from, to, Points).Select(error => (error, Density(error))), estimator);
        }

        return chart;
    }

    private static (PlotModel Chart, string Caption) Pair(Scatter scatter, string across, string up)
    {
        double size = (1 - scatter.Low) / Scatter.Side;
        double top = scatter.Cells.Cast<double>().Max();
        var cells = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
        for (int cell = 0; cell < scatter.Cells.Length; cell++)
        {
            (int x, int y) = Math.DivRem(cell, Scatter.Side);
            if (1 + (Math.Log10(scatter.Cells[x, y] / top) / 6) is > 0 and var shade)
            {
                double left = scatter.Low + (x * size);
                double bottom = scatter.Low + (y * size);
                cells.Items.Add(
                    new(left, bottom, left + size, bottom + size)
                    {
                        Color = OxyColor.Interpolate(
                            OxyColor.Parse("#e8f0f9"),
                            OxyColor.Parse("#0b2d55"),
                            shade * shade
                        ),
                    }
                );
            }
        }

        double from = cells.Items.Min(item => Math.Min(item.X0, item.Y0));
        double to = cells.Items.Max(item => Math.Max(item.X1, item.Y1));
        Axis[] axes = [Charts.Share(across), Charts.Share(up)];
        Array.ForEach(axes, axis => (axis.Minimum, axis.Maximum) = (from, to));
        (double slope, double intercept, double correlation) = scatter.Line();
        PlotModel chart = Charts.Create(axes[0], axes[1]);
        chart.Series.Add(cells);
        chart
            .Line([(from, from), (to, to)], "equal", Charts.Grey, 1)
            .Line(
                [(from, intercept + (slope * from)), (to, intercept + (slope * to))],
                "Deming",
                Charts.Orange,
                1.8,
                LineStyle.Dash
            );
        return (
            chart,
            Text.Of($"Darker cells hold more data sets, on a log scale. Slope {slope:0.000}, ")
                + Text.Of($"correlation {correlation:0.000}.")
        );
    }
}
