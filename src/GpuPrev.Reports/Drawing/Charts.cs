using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace GpuPrev.Reports;

/// <summary>The charts' common look, and the few kinds that the reports use.</summary>
internal static class Charts
{
    public static readonly OxyColor Blue = OxyColor.Parse("#1f5fa8");
    public static readonly OxyColor Orange = OxyColor.Parse("#c2570c");
    public static readonly OxyColor Grey = OxyColor.Parse("#7a8594");

    public static Axis Number(string title) => new LinearAxis { Title = title };

    public static Axis Share(string title) =>
        new LinearAxis { Title = title, LabelFormatter = value => Text.Of($"{Math.Round(100 * value, 9):G6}%") };

    public static Axis Share(string title, RateScale scale) =>
        scale == RateScale.Percent
            ? Share(title)
            : new LinearAxis
            {
                Title = $"{title}, {scale.Unit}",
                LabelFormatter = value => Text.Of($"{Math.Round(scale.Per * value, 9):G6}"),
            };

    public static PlotModel Create(Axis across, Axis up)
    {
        var chart = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            PlotAreaBorderColor = OxyColor.Parse("#aab2bd"),
            DefaultColors =
            [
                Blue,
                Orange,
                .. ((string[])["#2a8a5b", "#8a4fb0", "#b59a00", "#3aa6c9", "#b0355f", "#555555"]).Select(
                    OxyColor.Parse
                ),
            ],
            Padding = new(8, 8, 20, 8),
        };
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
        foreach (Axis axis in (Axis[])[across, up])
        {
            axis.MajorGridlineStyle = axis is CategoryAxis ? LineStyle.None : LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse("#eceff3");
            axis.MinorTickSize = 0;
            axis.AxisTitleDistance = 10;
            chart.Axes.Add(axis);
        }

        chart.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendPadding = 2,
                LegendMargin = 2,
            }
        );
        return chart;
    }

    /// <summary>Rows named from the top down.</summary>
    public static Axis Names(IEnumerable<string> names)
    {
        var axis = new CategoryAxis
        {
            StartPosition = 1,
            EndPosition = 0,
            TickStyle = TickStyle.None,
            IsTickCentered = true,
        };
        axis.Labels.AddRange(names.Select(name => Clean(name)));
        axis.Minimum = -0.6;
        axis.Maximum = axis.Labels.Count - 0.4;
        return axis;
    }

    /// <summary>A line inside its shaded interval. Both break off where a figure is missing.</summary>
    public static PlotModel Band(
        this PlotModel chart,
        IEnumerable<(double X, double Lower, double Middle, double Upper)> points,
        string? title
    )
    {
        (double X, double Lower, double Middle, double Upper)[] all = [.. points];
        AreaSeries? band = null;
        foreach ((double x, double lower, _, double upper) in all)
        {
            if (!double.IsFinite(lower + upper))
            {
                band = null;
                continue;
            }

            if (band is null)
            {
                band = new() { Color = OxyColors.Transparent, Fill = OxyColor.FromAColor(60, Blue) };
                chart.Series.Add(band);
            }

            band.Points.Add(new(x, lower));
            band.Points2.Add(new(x, upper));
        }

        return chart.Line(all.Select(point => (point.X, point.Middle)), title, Blue, 2.2);
    }

    public static PlotModel Line(
        this PlotModel chart,
        IEnumerable<(double X, double Y)> points,
        string? title = null,
        OxyColor? colour = null,
        double thickness = 1.8,
        LineStyle style = LineStyle.Solid
    )
    {
        var series = new LineSeries
        {
            Title = title,
            Color = colour ?? OxyColors.Automatic,
            StrokeThickness = thickness,
            LineStyle = style,
            MinimumSegmentLength = 1,
        };
        series.Points.AddRange(
            points.Select(point =>
                double.IsFinite(point.X + point.Y) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined
            )
        );
        chart.Series.Add(series);
        return chart;
    }

    /// <summary>Separate strokes, each from one point to another.</summary>
    public static PlotModel Strokes(
        this PlotModel chart,
        IEnumerable<(double FromX, double ToX, double Y)> strokes,
        OxyColor colour,
        double thickness
    ) =>
        chart.Line(
            strokes.SelectMany(stroke =>
                new[] { (stroke.FromX, stroke.Y), (stroke.ToX, stroke.Y), (double.NaN, double.NaN) }
            ),
            null,
            colour,
            thickness
        );

    public static PlotModel Dots(
        this PlotModel chart,
        IEnumerable<(double X, double Y)> points,
        string? title,
        OxyColor colour,
        bool isHollow = false,
        double size = 4
    )
    {
        var series = new ScatterSeries
        {
            Title = title,
            MarkerType = MarkerType.Circle,
            MarkerSize = size,
            MarkerFill = isHollow ? OxyColors.White : colour,
            MarkerStroke = colour,
            MarkerStrokeThickness = isHollow ? 1.5 : 0,
        };
        series.Points.AddRange(
            points
                .Where(point => double.IsFinite(point.X + point.Y))
                .Select(point => new ScatterPoint(point.X, point.Y))
        );
        series.RenderInLegend = series.Points.Count > 0;
        chart.Series.Add(series);
        return chart;
    }

    /// <summary>Lying box plots: whiskers, quartiles and a median for each name.</summary>
    public static PlotModel Boxes(Axis across, IReadOnlyList<(string Name, double[] Five)> boxes)
    {
        PlotModel chart = Create(across, Names(boxes.Select(box => box.Name)))
            .Strokes(boxes.Select((box, row) => (box.Five[0], box.Five[4], (double)row)), Blue, 1.2);
        var quartiles = new RectangleBarSeries
        {
            FillColor = OxyColor.Parse("#cfe0f3"),
            StrokeColor = Blue,
            LabelFormatString = null,
        };
        foreach (
            (int row, (_, double[] five)) in boxes
                .Index()
                .Where(each => double.IsFinite(each.Item.Five[1] + each.Item.Five[3]))
        )
        {
            quartiles.Items.Add(new(five[1], row - 0.3, five[3], row + 0.3));
        }

        chart.Series.Add(quartiles);
        return chart.Line(
            boxes.SelectMany(
                (box, row) => new[] { (box.Five[2], row - 0.3), (box.Five[2], row + 0.3), (double.NaN, double.NaN) }
            ),
            null,
            Blue,
            2.2
        );
    }

    public static IEnumerable<double> Steps(double from, double to, int count = 200) =>
        Enumerable.Range(0, count).Select(step => from + ((to - from) * (step + 0.5) / count));

    public static double PriorDensity(Proportion prior, double value) =>
        MathNet.Numerics.Distributions.Beta.PDF(prior.A, prior.B, (value - prior.Low) / (prior.High - prior.Low))
        / (prior.High - prior.Low);

    /// <summary>XML cannot hold control characters or half of a surrogate pair.</summary>
    public static string Clean(string name, int most = 32) =>
        string.Concat(
            name.EnumerateRunes()
                .Take(most)
                .Select(rune =>
                    System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()
                )
        );
}
