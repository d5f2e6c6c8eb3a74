using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>One method's rows as series in time.</summary>
internal sealed class Trends
{
    private const int MostDrawn = 12;
    private const int MostDots = 60;

    private readonly ShownRows _shown;
    private readonly TimeLabels _times;
    private readonly (string Name, ShownRow[] Rows)[] _series;

    private Trends(ShownRows shown, TimeLabels times, (string Name, ShownRow[] Rows)[] series) =>
        (_shown, _times, _series) = (shown, times, series);

    /// <summary>
    /// Null unless each series has several times. Studies that each have a name and a year are no series.
    /// </summary>
    public static Trends? Find(ShownRows shown, ShownRow[] rows)
    {
        if (TimeLabels.Find(shown, rows) is not { } times)
        {
            return null;
        }

        ShownRow[] timed = [.. rows.Where(row => !double.IsNaN(times.PlaceOf(row))).OrderBy(times.PlaceOf)];
        bool NamesEachRow(int label) =>
            timed.DistinctBy(row => row.Labels[label]).Count() == timed.Length
            && !timed.Any(row => row.Labels[label].Any(char.IsAsciiDigit))
            && !Tables.Reading.ColumnNames.IsTime(shown.Headings[label]);
        if (
            Enumerable.Range(0, shown.Headings.Count).Except(times.Labels).Any(NamesEachRow)
            || Facets.Find(timed, times.TextOf) is not { } labels
        )
        {
            return null;
        }

        (string Name, ShownRow[] Rows)[] series = Facets.Split(shown, timed, labels);
        return timed.Length >= 2.5 * series.Length ? new(shown, times, series) : null;
    }

    /// <summary>The end and the peak in a sentence, if there is a single series with any results.</summary>
    public string? Finding(Func<Estimate, string> describe)
    {
        if (_series is not [var only] || Array.FindAll(only.Rows, row => row.IsScored) is not [.., var last] scored)
        {
            return null;
        }

        ShownRow highest = scored.MaxBy(row => row.Result.Value)!;
        string peak =
            highest == last
                ? ", and that is its highest."
                : $". It was highest in {NameOfTime(highest)}, at {describe(highest.Result)}.";
        return $"The true prevalence is estimated at {describe(last.Result)} for {NameOfTime(last)}, "
            + $"{_times.Last}{(last == only.Rows[^1] ? "" : " with a result")}{peak}";
    }

    public void Draw(Page page, string intervals)
    {
        static double Peak(ShownRow[] rows) =>
            rows.Where(row => row.IsScored).Select(row => row.Result.Value).DefaultIfEmpty().Max();

        if (!_times.AreUnderstood)
        {
            page.Paragraph(
                $"The labels in '{_times.Title}' were not understood as dates, "
                    + "so they are evenly spaced in the table's order.",
                isCaution: true
            );
        }

        if (_series is [var only])
        {
            page.Figure(
                Chart(only.Rows, top: null, ticks: 8),
                $"The true prevalence over time, in a band of its {intervals}."
            );
            return;
        }

        (string Name, ShownRow[] Rows)[] drawn =
            _series.Length > MostDrawn
                ? [.. _series.OrderByDescending(each => Peak(each.Rows)).Take(MostDrawn)]
                : _series;
        double top = drawn
            .SelectMany(each => each.Rows)
            .Where(row => row.IsScored)
            .Select(row => double.MaxNumber(row.Result.Upper, row.Apparent))
            .DefaultIfEmpty()
            .Max();
        string which =
            drawn.Length < _series.Length
                ? $" These are the {drawn.Length} of {_series.Length} with the highest peaks; the table has them all."
                : "";
        page.Paragraph(
            $"The true prevalence over time, in a band of its {intervals}, with every chart on one scale.{which}"
        );
        page.Figures(drawn.Select(each => (Chart(each.Rows, top, ticks: 4), each.Name)));
    }

    private string NameOfTime(ShownRow row) =>
        _times.Labels is [var only] ? _shown.Phrase(only, row.Labels[only]) : _times.TextOf(row);

    private PlotModel Chart(ShownRow[] rows, double? top, int ticks)
    {
        Axis up = Charts.Share("Prevalence", _shown.Scale);
        up.Minimum = 0;
        up.Maximum = top > 0 ? 1.03 * top.Value : double.NaN;
        double size = rows.Length > MostDots ? 1.6 : 3.5;
        IEnumerable<(double, double)> Points(Func<ShownRow, double> height) =>
            rows.Select(row => (_times.PlaceOf(row), height(row)));
        return Charts
            .Create(new TimeAxis(_times.Title, _times.Ticks, ticks), up)
            .Band(
                rows.Select(row => (_times.PlaceOf(row), row.Result.Lower, row.Result.Value, row.Result.Upper)),
                "true"
            )
            .Dots(Points(row => rows.Length > MostDots ? double.NaN : row.Result.Value), null, Charts.Blue, size: 2.5)
            .Dots(Points(row => row.Apparent), "tested positive", Charts.Orange, isHollow: true, size)
            .Dots(
                Points(row => row.Result.Status == Status.Ok ? double.NaN : row.Result.Value),
                "flagged",
                OxyColors.Black,
                size: size
            );
    }
}
