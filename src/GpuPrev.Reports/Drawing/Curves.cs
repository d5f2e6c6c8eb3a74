using OxyPlot;
using OxyPlot.Axes;

namespace GpuPrev.Reports;

/// <summary>Densities, and the chart of how data turned a prior into a posterior.</summary>
internal static class Curves
{
    private const int Points = 160;

    /// <summary>The part of an integrated density that holds all but a thousandth of its mass.</summary>
    public static (double X, double Y)[] Trimmed((double X, double Y)[] density)
    {
        const double Tail = 0.0005;
        double[] below = new double[density.Length];
        for (int point = 1; point < density.Length; point++)
        {
            below[point] = below[point - 1] + ((density[point].X - density[point - 1].X) * density[point].Y);
        }

        return
        [
            .. density.Where((_, point) => below[point] >= Tail * below[^1] && below[point] <= (1 - Tail) * below[^1]),
        ];
    }

    /// <summary>
    /// A normal kernel estimate from the draws that are not exactly zero, with Silverman's width. The kernels are
    /// reflected at the ends of the range, so that a density which is high there stays so.
    /// </summary>
    public static (double X, double Y)[] Smoothed(double[] draws, (double From, double To) range)
    {
        double step = (range.To - range.From) / Points;
        double[] counts = new double[Points];
        double[] within = [.. draws.Where(draw => draw != 0 && draw >= range.From && draw < range.To).Order()];
        Array.ForEach(within, draw => counts[Math.Min((int)((draw - range.From) / step), Points - 1)]++);

        double spread = within.Length == 0 ? step : (within[within.Length * 3 / 4] - within[within.Length / 4]) / 1.34;
        double width = Math.Max(1.1 * spread * Math.Pow(Math.Max(within.Length, 1), -0.2) / step, 1);
        double Kernel(int distance) => MathNet.Numerics.Distributions.Normal.PDF(0, width, distance);
        double HeightAt(int point) =>
            counts
                .Select(
                    (count, bin) =>
                        count * (Kernel(point - bin) + Kernel(point + bin + 1) + Kernel((2 * Points) - 1 - point - bin))
                )
                .Sum();
        return
        [
            .. Charts
                .Steps(range.From, range.To, Points)
                .Select((centre, point) => (centre, HeightAt(point) / (step * draws.Length))),
        ];
    }

    /// <summary>The part of a curve between two places, with a point at each.</summary>
    public static IEnumerable<(double X, double Y)> Between((double X, double Y)[] curve, double from, double to)
    {
        var line = MathNet.Numerics.Interpolate.Linear(curve.Select(point => point.X), curve.Select(point => point.Y));
        (double, double) At(double place) =>
            Math.Clamp(place, curve[0].X, curve[^1].X) is var within ? (within, line.Interpolate(within)) : default;
        return [At(from), .. curve.Where(point => point.X > from && point.X < to), At(to)];
    }

    /// <summary>The likelihood has no scale of its own, so it is drawn as high as the posterior.</summary>
    /// <param name="across">The quantity's axis.</param>
    /// <param name="prior">The prior's density.</param>
    /// <param name="posterior">The posterior's.</param>
    /// <param name="likelihood">It may be empty.</param>
    public static PlotModel Update(
        Axis across,
        Func<double, double> prior,
        (double X, double Y)[] posterior,
        (double X, double Y)[] likelihood
    )
    {
        // A spike at an end would flatten all the rest.
        double reach = (posterior[^1].X - posterior[0].X) / 100;
        double top = posterior
            .Where(point => point.X >= posterior[0].X + reach && point.X <= posterior[^1].X - reach)
            .DefaultIfEmpty()
            .Max(point => point.Y);

        double scale = top / likelihood.Select(point => point.Y).DefaultIfEmpty(1).Max();
        double[] places = [.. posterior.Concat(likelihood).Select(point => point.X)];
        Axis up = Charts.Number("Density");
        up.Minimum = 0;
        up.Maximum = top > 0 ? 1.15 * top : 1;
        return Charts
            .Create(across, up)
            .Line(
                Charts.Steps(places.Min(), places.Max()).Select(value => (value, prior(value))),
                "before the data (prior)",
                Charts.Grey,
                style: LineStyle.Dash
            )
            .Line(posterior, "after the data (posterior)", Charts.Blue, 3)
            .Line(
                likelihood.Select(point => (point.X, point.Y * scale)),
                likelihood.Length == 0 ? null : "the data alone",
                Charts.Orange,
                1.5,
                LineStyle.Dot
            );
    }
}
