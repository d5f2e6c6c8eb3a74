using System.Globalization;

namespace GpuPrev.Tables.Reading;

/// <summary>A division of numbers or of days. It sorts its own labels.</summary>
internal interface IBands : IComparer<string>
{
    /// <summary>Where the first band begins.</summary>
    double Start { get; }

    /// <summary>Null unless one band holds all of the extent.</summary>
    string? LabelOf(Extent extent);
}

/// <summary>Bands that each run from one edge to just before the next.</summary>
internal sealed class NumberBands : IBands
{
    private readonly double[] _edges;
    private readonly string[] _labels;

    /// <summary>For each band, the least and the greatest of the sample's values.</summary>
    private readonly Extent?[] _sampled;

    public NumberBands(string edges)
    {
        _edges = Array.ConvertAll(UserText.Items(edges), text =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double edge) ? edge : double.NaN
        );
        if (
            _edges.Length == 0
            || !Array.TrueForAll(_edges, double.IsFinite)
            || _edges.Zip(_edges.Skip(1)).Any(pair => pair.First >= pair.Second)
        )
        {
            throw new FormatException(
                "write the bands' lower edges in rising order, as 0,15,50; or for dates, day, week, month, quarter or year"
            );
        }

        bool areWhole = Array.TrueForAll(_edges, edge => double.IsInteger(edge) && edge >= 0);
        string Label(double edge, double next) =>
            Text.Of(
                !areWhole ? $"{edge} to <{next}"
                : next == edge + 1 ? (FormattableString)$"{edge}"
                : $"{edge}-{next - 1}"
            );

        _labels = [.. _edges.Zip(_edges.Skip(1), Label), Text.Of($"{_edges[^1]}+")];
        _sampled = new Extent?[_edges.Length];
    }

    public double Start => _edges[0];

    /// <summary>A range such as &lt;1 begins with the first band.</summary>
    public string? LabelOf(Extent extent)
    {
        int band = BandOf(extent.High);
        return
            band >= 0
            && (band == BandOf(extent.Low) || (band == 0 && Start <= 0 && double.IsNegativeInfinity(extent.Low)))
            ? _labels[band]
            : null;
    }

    /// <summary>Notes a value of the sample's.</summary>
    public void See(double value)
    {
        if (BandOf(value) is >= 0 and var band)
        {
            _sampled[band] = Extent.Point(value).Joined(_sampled[band]);
        }
    }

    /// <summary>The range of the sample's values in the band that holds a value.</summary>
    public Extent? SampledNear(double value) => BandOf(value) is >= 0 and var band ? _sampled[band] : null;

    public string WithEdge(double edge) =>
        string.Join(',', _edges.Append(edge).Order().Select(each => Text.Of($"{each}")));

    /// <summary>Any other label comes last.</summary>
    public int Compare(string? x, string? y) =>
        ((uint)Array.IndexOf(_labels, x)).CompareTo((uint)Array.IndexOf(_labels, y));

    private int BandOf(double value)
    {
        int band = -1;
        foreach (double edge in _edges)
        {
            band += value >= edge ? 1 : 0;
        }

        return band;
    }
}

/// <summary>Days, ISO weeks, months, quarters or years, with labels that sort as text.</summary>
internal sealed class CalendarBands(Func<DateOnly, string> labelOf) : IBands
{
    private readonly Dictionary<double, string> _labels = [];

    public double Start => 0;

    /// <summary>Null if the text names no period.</summary>
    public static CalendarBands? Named(string period) =>
        period.ToLowerInvariant() switch
        {
            "day" => new(date => Cells.Format(date)),
            "week" => new(date => Text.Of($"{ISOWeek.GetYear(date):0000}-W{ISOWeek.GetWeekOfYear(date):00}")),
            "month" => new(date => Text.Of($"{date:yyyy-MM}")),
            "quarter" => new(date => Text.Of($"{date:yyyy}-Q{(date.Month + 2) / 3}")),
            "year" => new(date => Text.Of($"{date:yyyy}")),
            _ => null,
        };

    public string? LabelOf(Extent extent) =>
        _labels.TryGetValue(extent.Low, out string? label)
            ? label
            : _labels[extent.Low] = labelOf(DateOnly.FromDayNumber((int)extent.Low));

    public int Compare(string? x, string? y) => string.CompareOrdinal(x, y);
}
