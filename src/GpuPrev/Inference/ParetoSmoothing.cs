using System.Runtime.CompilerServices;

namespace GpuPrev.Inference;

/// <summary>Leaves one observation out by Pareto smoothed importance sampling (Vehtari and others, 2024).</summary>
internal static class ParetoSmoothing
{
    /// <summary>The shape k above which so many draws cannot be trusted.</summary>
    public static double HighestShape(int draws) => Math.Min(1 - (1 / Math.Log10(draws)), 0.7);

    /// <summary>How many of the largest ratios are smoothed.</summary>
    public static int TailLength(int draws) => (int)Math.Ceiling(Math.Min(0.2 * draws, 3 * Math.Sqrt(draws)));

    /// <summary>The log of the observation's chance given all the others, and the shape of its ratios' tail.</summary>
    /// <param name="ratios">
    /// One over its chance at each draw. The tail and the ratio just below it come last, in rising order.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double LogPredictive, double Shape) LeaveOut(ReadOnlySpan<double> ratios)
    {
        int length = TailLength(ratios.Length);
        ReadOnlySpan<double> tail = ratios[^length..];
        double cutoff = ratios[^(length + 1)];
        Span<double> excesses = stackalloc double[length];
        for (int place = 0; place < length; place++)
        {
            excesses[place] = tail[place] - cutoff;
        }

        // A ratio times the chance is 1, until it is smoothed.
        double weightedChances = ratios.Length - length;
        double weights = 0;
        foreach (double ratio in ratios[..^length])
        {
            weights += ratio;
        }

        (double shape, double scale) = FitPareto(excesses);
        for (int place = 0; place < length; place++)
        {
            double quantile = scale * (Math.Pow(1 - ((place + 0.5) / length), -shape) - 1) / shape;
            double smoothed = double.IsFinite(quantile) ? Math.Min(cutoff + quantile, tail[^1]) : tail[place];
            weightedChances += smoothed / tail[place];
            weights += smoothed;
        }

        return (Math.Log(weightedChances / weights), shape);
    }

    /// <summary>
    /// By Zhang and Stephens (2009): the posterior mean of θ = -k / σ over a grid, with the shape then drawn a little towards a
    /// half. Both are NaN if the excesses hardly vary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Shape, double Scale) FitPareto(ReadOnlySpan<double> excesses)
    {
        const double PriorDraws = 10;
        int count = excesses.Length;
        int points = 30 + (int)Math.Sqrt(count);
        double quartile = excesses[(int)((count / 4.0) + 0.5) - 1];
        Span<(double Theta, double LogLikelihood)> grid = stackalloc (double, double)[points];
        double highest = double.NegativeInfinity;
        for (int point = 0; point < points; point++)
        {
            double theta = (1 / excesses[^1]) + ((1 - Math.Sqrt(points / (point + 0.5))) / (3 * quartile));
            double shape = ShapeAt(theta, excesses);
            grid[point] = (theta, count * (Math.Log(-theta / shape) - shape - 1));
            highest = Math.Max(highest, grid[point].LogLikelihood);
        }

        double total = 0;
        double mean = 0;
        foreach ((double theta, double logLikelihood) in grid)
        {
            double weight = Math.Exp(logLikelihood - highest);
            total += weight;
            mean += weight * theta;
        }

        double fitted = ShapeAt(mean / total, excesses);
        return (((fitted * count) + (PriorDraws / 2)) / (count + PriorDraws), -fitted * total / mean);
    }

    /// <summary>The mean of log(1 - θ x), with one logarithm for many factors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShapeAt(double theta, ReadOnlySpan<double> excesses)
    {
        double sum = 0;
        double product = 1;
        foreach (double excess in excesses)
        {
            product *= 1 - (theta * excess);
            if (product is > 1e100 or < 1e-100)
            {
                sum += Math.Log(product);
                product = 1;
            }
        }

        return (sum + Math.Log(product)) / excesses.Length;
    }
}
