using System.Globalization;

namespace GpuPrev.Reports;

/// <summary>Classes of prevalence from light to dark, at round values that about as many figures lie between.</summary>
internal sealed class ColourClasses
{
    /// <summary>From Cynthia Brewer's ColorBrewer scheme YlGnBu, which also reads in grey.</summary>
    private static readonly string[] Ramp =
    [
        "#ffffcc",
        "#c7e9b4",
        "#7fcdbb",
        "#41b6c4",
        "#1d91c0",
        "#225ea8",
        "#0c2c84",
    ];

    private readonly double[] _breaks;

    public ColourClasses(IEnumerable<double> values)
    {
        static double Rounded(double value) =>
            double.Parse(value.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

        double[] sorted = [.. values.Order()];
        _breaks =
        [
            .. Enumerable
                .Range(1, Ramp.Length - 1)
                .Select(place => Rounded(sorted[place * sorted.Length / Ramp.Length]))
                .Where(value => value > 0)
                .Distinct(),
        ];
    }

    public string ColourOf(double value) => ColourAt(_breaks.Count(each => value >= each));

    public IEnumerable<(string Colour, string Text)> Legend(RateScale scale)
    {
        string Figure(int place) => Text.Of($"{scale.Per * _breaks[place]:0.########}");
        string unit = scale == RateScale.Percent ? "%" : $" {scale.Unit}";
        string TextOf(int place) =>
            place switch
            {
                _ when _breaks.Length == 0 => "any value",
                0 => $"under {Figure(0)}{unit}",
                _ when place == _breaks.Length => $"{Figure(place - 1)}{unit} or more",
                _ => $"{Figure(place - 1)} to {Figure(place)}{unit}",
            };

        return Enumerable.Range(0, _breaks.Length + 1).Select(place => (ColourAt(place), TextOf(place)));
    }

    private string ColourAt(int place) => Ramp[place * (Ramp.Length - 1) / Math.Max(_breaks.Length, 1)];
}
