using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>An axis whose ticks fall on the table's own times, and are written as it writes them.</summary>
internal sealed class TimeAxis : LinearAxis
{
    private readonly List<double> _ticks = [];

    public TimeAxis(string title, IEnumerable<(double Place, string Text)> times, int mostTicks)
    {
        var texts = new SortedList<double, string>(
            times.DistinctBy(time => time.Place).ToDictionary(time => time.Place, time => time.Text)
        );
        double span = texts.Keys[^1] - texts.Keys[0];
        foreach (
            double place in texts.Keys.Where(place => _ticks is [] || place - _ticks[^1] >= 0.999 * span / mostTicks)
        )
        {
            _ticks.Add(place);
        }

        Title = Charts.Clean(title);
        Minimum = texts.Keys[0] - (0.04 * span);
        Maximum = texts.Keys[^1] + (0.04 * span);
        LabelFormatter = place => Charts.Clean(texts.GetValueOrDefault(place, ""));
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        majorLabelValues = _ticks;
        majorTickValues = _ticks;
        minorTickValues = [];
    }
}
