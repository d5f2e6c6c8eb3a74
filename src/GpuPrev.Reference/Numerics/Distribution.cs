namespace GpuPrev.Reference;

/// <summary>A distribution as many small pieces, each flat between its ends, and perhaps a mass at zero.</summary>
internal sealed class Distribution
{
    private readonly double[] _edges;
    private readonly double[] _cumulative;

    /// <param name="zero">The weight of exactly zero.</param>
    /// <param name="edges">The pieces' ends, rising.</param>
    /// <param name="weights">The pieces' weights, one fewer than the edges.</param>
    public Distribution(double zero, IReadOnlyList<double> edges, IReadOnlyList<double> weights)
    {
        double total = zero + weights.Sum();
        _edges = [.. edges];
        _cumulative = new double[edges.Count];
        ProbabilityZero = zero / total;
        _cumulative[0] = ProbabilityZero;
        for (int piece = 0; piece < weights.Count; piece++)
        {
            _cumulative[piece + 1] = _cumulative[piece] + (weights[piece] / total);
            Mean += weights[piece] / total * (edges[piece] + edges[piece + 1]) / 2;
        }

        StandardDeviation = Math.Sqrt(
            (ProbabilityZero * Mean * Mean)
                + weights
                    .Select(
                        (weight, piece) =>
                            weight
                            / total
                            * (
                                Math.Pow(((edges[piece] + edges[piece + 1]) / 2) - Mean, 2)
                                + (Math.Pow(edges[piece + 1] - edges[piece], 2) / 12)
                            )
                    )
                    .Sum()
        );
    }

    public double Mean { get; }

    public double StandardDeviation { get; }

    public double ProbabilityZero { get; }

    /// <summary>From weighted draws.</summary>
    public static Distribution OfDraws(IEnumerable<(double Value, double Weight)> draws)
    {
        (double Value, double Weight)[] all = [.. draws];
        (double Value, double Weight)[] sorted =
        [
            (0, 0),
            .. all.Where(draw => draw.Value > 0).OrderBy(draw => draw.Value),
        ];
        sorted = sorted.Length > 1 ? sorted[1..] : sorted;
        return new(
            all.Where(draw => draw.Value == 0).Sum(draw => draw.Weight),
            [.. sorted.SelectMany(draw => new[] { draw.Value, draw.Value })],
            [.. sorted.SelectMany(draw => new[] { 0, draw.Weight }).Skip(1)]
        );
    }

    public double Quantile(double probability) =>
        probability <= ProbabilityZero && ProbabilityZero > 0 ? 0 : Interpolate(_cumulative, _edges, probability);

    public double Above(double value) => 1 - Interpolate(_edges, _cumulative, value);

    public (double Lower, double Upper) Shortest(double level) =>
        Enumerable
            .Range(0, 2001)
            .Select(step => (1 - level) * step / 2000)
            .Select(below => (Lower: Quantile(below), Upper: Quantile(below + level)))
            .MinBy(limits => limits.Upper - limits.Lower);

    private static double Interpolate(double[] from, double[] to, double at)
    {
        if (at <= from[0])
        {
            return to[0];
        }

        int found = Array.BinarySearch(from, at);
        if (found >= 0)
        {
            return to[found];
        }

        int next = ~found;
        if (next == from.Length)
        {
            return to[^1];
        }

        return to[next - 1] + ((to[next] - to[next - 1]) * (at - from[next - 1]) / (from[next] - from[next - 1]));
    }
}
