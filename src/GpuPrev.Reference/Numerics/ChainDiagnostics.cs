using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Reference;

/// <summary>The diagnostics of Vehtari and others (2021), from the paper's equations.</summary>
/// <param name="draws">The chains, one after another.</param>
/// <param name="chains">How many there are.</param>
internal sealed class ChainDiagnostics(double[] draws, int chains)
{
    public double RHat
    {
        get
        {
            double median = draws.Median();
            double[] folded = Array.ConvertAll(draws, draw => Math.Abs(draw - median));
            return Math.Max(BasicRHat(Split(NormalScores(draws))), BasicRHat(Split(NormalScores(folded))));
        }
    }

    public double MeanEffectiveDraws => EffectiveDraws(Split(draws));

    public double BulkEffectiveDraws => EffectiveDraws(Split(NormalScores(draws)));

    public double TailEffectiveDraws => Math.Min(OfQuantile(0.05), OfQuantile(0.95));

    /// <summary>Equation 14.</summary>
    private static double[] NormalScores(double[] values) =>
        Array.ConvertAll(values.Ranks(RankDefinition.Average), rank =>
            Normal.InvCDF(0, 1, (rank - 0.375) / (values.Length + 0.25))
        );

    /// <summary>Equations 1 to 3: W, and the estimate of the whole variance.</summary>
    private static (double Within, double Whole) Variances(double[][] halves)
    {
        double steps = halves[0].Length;
        double within = halves.Average(half => half.Variance());
        return (within, ((steps - 1) / steps * within) + halves.Select(half => half.Mean()).Variance());
    }

    /// <summary>Equation 4.</summary>
    private static double BasicRHat(double[][] halves) =>
        Variances(halves) is (var within, > 0 and var whole) ? Math.Sqrt(whole / within) : 1;

    /// <summary>Equations 10 to 13, with Geyer's initial monotone sequence.</summary>
    private static double EffectiveDraws(double[][] halves)
    {
        int steps = halves[0].Length;
        double count = halves.Length * steps;
        (double within, double whole) = Variances(halves);
        if (whole == 0)
        {
            return count;
        }

        double Autocovariance(double[] half, int lag)
        {
            double mean = half.Mean();
            return half.Zip(half.Skip(lag), (earlier, later) => (earlier - mean) * (later - mean)).Sum() / steps;
        }

        double Correlation(int lag) =>
            lag == 0 ? 1 : 1 - ((within - halves.Average(half => Autocovariance(half, lag))) / whole);

        double[] pairs =
        [
            .. Enumerable
                .Range(0, (steps - 4) / 2)
                .Select(pair => Correlation(2 * pair) + Correlation((2 * pair) + 1))
                .TakeWhile(sum => sum > 0),
        ];
        double monotone = pairs.Select((_, last) => pairs[..(last + 1)].Min()).Sum();
        double time = (2 * monotone) - 1 + Math.Max(Correlation(2 * pairs.Length), 0);
        return count / Math.Max(time, 1 / Math.Log10(count));
    }

    private double[][] Split(double[] values) => [.. values.Chunk(values.Length / (2 * chains))];

    private double OfQuantile(double probability)
    {
        double quantile = draws.QuantileCustom(probability, QuantileDefinition.R7);
        return EffectiveDraws(Split(Array.ConvertAll(draws, draw => draw <= quantile ? 1.0 : 0)));
    }
}
