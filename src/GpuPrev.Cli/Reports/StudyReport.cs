using GpuPrev.Cli.Output;
using GpuPrev.Studies;
using MathNet.Numerics.Statistics;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GpuPrev.Cli.Reports;

/// <summary>A study's summary, with figures that follow figures 2 to 4 of Flor and others (2020).</summary>
internal static class StudyReport
{
    private static readonly double[] Five = [0.025, 0.25, 0.5, 0.75, 0.975];
    private static readonly string[] Cases = ["All data sets", "Rogan-Gladen below 0", "Rogan-Gladen from 0 to 1", "Rogan-Gladen above 1"];

    public static string Render(Study study, StudyResults results, Provenance provenance)
    {
        (StudyTally tally, StudyDesign design, var page) = (results.Tally, study.Design, new Page("Simulation study"));
        page.Table(Column.List(results.Tables[0].Layout), [.. results.Tables[0].Cells], row => results.Summary[row].NotConverged > 0);
        string Name(int interval) => Text.Name(design.MethodOf(interval)) + (design.Levels.Length > 1 ? " " + Page.Level(design.LevelOf(interval)) : "");
        Truncation[] occurring = [.. ((Truncation[])[Truncation.All, Truncation.Inside, Truncation.Below, Truncation.Above]).Where(range => tally.Errors[0][(int)range].Moments.Weight > 0)];
        string Caption(Truncation range) => $"{Cases[(int)range]}: {Page.Percent(tally.Errors[0][(int)range].Moments.Weight / tally.Errors[0][0].Moments.Weight)}.";
        int[] intervals = [.. Enumerable.Range(0, design.Intervals)];
        if (occurring.Length > 0)
        {
            page.Heading("Estimation error");
            page.Figures(occurring.Select(range => (ErrorDensities(tally, range), Caption(range))));
            page.Figures(tally.Estimators.Length > 1 ? [Pair(tally.ErrorPair, "Error of rogan-gladen", "Error of bayes")] : [], 440);

            page.Heading("Coverage");
            PlotModel coverage = Charts.Boxes(
                Charts.Share("Coverage"), [.. intervals.Select(interval => (Name(interval), Array.ConvertAll(Five, tally.UsedSets.Select(set => set.Coverage[interval].Mean).QuantileFunc().Invoke)))]);
            Array.ForEach(design.Levels, level => coverage.Line([(level, -0.6), (level, design.Intervals - 0.4)], null, Charts.Orange, 1.2, LineStyle.Dash));
            page.Figure(coverage, "Coverage over the parameter sets: median, quartiles and the middle 95%. The dashed line is the nominal level.", 80 + (34 * design.Intervals));

            page.Heading("Interval length");
            page.Figures(
                occurring.Select(range => (Charts.Boxes(Charts.Share("Length"), [.. intervals.Select(interval => (Name(interval), Array.ConvertAll(Five, tally.Lengths[interval][(int)range].Quantile)))]), Caption(range))),
                80 + (28 * design.Intervals));
            page.Figures(tally.LengthPairs.Where(pair => pair.Y == design.Methods.Length - 1 && pair.X == pair.Y - 1).Select(pair => Pair(pair.Scatter, "Length of " + Name(pair.X), "Length of " + Name(pair.Y))), 440);
        }

        page.Heading("The study file");
        page.Preformatted(study.Text);
        return page.Finish(
            Text.Of($"For each of {design.Sets:N0} parameter sets, ")
            + (design.IsExact ? "every possible number of positives was weighed by its binomial probability, so coverage and length are exact. "
                : Text.Of($"{design.Replicates:N0} data sets were simulated: a survey, and the validation studies of the test, each binomial. "))
            + Text.Of($"{tally.Sets.Sum(set => set.Excluded):N0} data sets whose test appeared no better than chance were excluded. Coverage and length are averaged within each set and then over the sets. ")
            + "Methods that need a known test were given the validation studies' point estimates. Lines are Deming regressions with equal error variances.",
            provenance);
    }

    private static PlotModel ErrorDensities(StudyTally tally, Truncation range)
    {
        Studies.Histogram[] errors = Array.ConvertAll(tally.Errors, byRange => byRange[(int)range]);
        double from = errors.Min(error => error.Quantile(0.005)) - 0.01, to = errors.Max(error => error.Quantile(0.995)) + 0.01, half = (to - from) / 160;
        return errors.Index().Aggregate(
            Charts.Create(Charts.Share("Estimate less truth"), Charts.Number("Density")),
            (chart, each) => chart.Line(Charts.Steps(from, to, 80).Select(error => (error, (each.Item.Below(error + half) - each.Item.Below(error - half)) / (2 * half))), tally.Estimators[each.Index]));
    }

    private static (PlotModel Chart, string Caption) Pair(Scatter scatter, string across, string up)
    {
        double size = (1 - scatter.Low) / Scatter.Side, top = scatter.Cells.Cast<double>().Max();
        var cells = new RectangleBarSeries { StrokeThickness = 0, LabelFormatString = null };
        for (int cell = 0; cell < scatter.Cells.Length; cell++)
        {
            (int x, int y) = Math.DivRem(cell, Scatter.Side);
            if (1 + (Math.Log10(scatter.Cells[x, y] / top) / 6) is > 0 and var shade)
            {
                (double left, double bottom) = (scatter.Low + (x * size), scatter.Low + (y * size));
                cells.Items.Add(new(left, bottom, left + size, bottom + size) { Color = OxyColor.Interpolate(OxyColor.Parse("#e8f0f9"), OxyColor.Parse("#0b2d55"), shade * shade) });
            }
        }

        (double from, double to) = (cells.Items.Min(item => Math.Min(item.X0, item.Y0)), cells.Items.Max(item => Math.Max(item.X1, item.Y1)));
        Axis[] axes = [Charts.Share(across), Charts.Share(up)];
        Array.ForEach(axes, axis => (axis.Minimum, axis.Maximum) = (from, to));
        (double slope, double intercept, double correlation) = scatter.Line();
        PlotModel chart = Charts.Create(axes[0], axes[1]);
        chart.Series.Add(cells);
        chart.Line([(from, from), (to, to)], "equal", Charts.Grey, 1).Line([(from, intercept + (slope * from)), (to, intercept + (slope * to))], "Deming", Charts.Orange, 1.8, LineStyle.Dash);
        return (chart, Text.Of($"Darker cells hold more data sets, on a log scale. Slope {slope:0.000}, correlation {correlation:0.000}."));
    }
}
