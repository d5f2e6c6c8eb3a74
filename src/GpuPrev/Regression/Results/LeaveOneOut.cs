using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Regression;

namespace GpuPrev;

/// <summary>
/// How well a model predicts each person, or pool, from all the others, by PSIS-LOO (Vehtari, Gelman and Gabry, 2017). Of two
/// models of the same persons, the one with the higher [ExpectedLogDensity] predicts better.
/// </summary>
public sealed record LeaveOneOut
{
    /// <summary>How many of a fit's draws it uses.</summary>
    internal const int UsedDraws = 1024;

    internal LeaveOneOut(RegressionProblem problem, Draws all, Executor executor)
    {
        int[] chosen = all.Spread(UsedDraws);
        DrawSeries Thinned(int quantity) => all[quantity].At(chosen);

        var draws = new Draws(all.Names, chains: 1, [.. Enumerable.Range(0, problem.Quantities).Select(Thinned)]);
        double[] sensitivities = draws[problem.Quantities - 2].ToArray();
        double[] specificities = draws[problem.Quantities - 1].ToArray();
        var found = new Observation[problem.Cells.Length][];
        int done = 0;
        foreach (
            double[][] batch in new Predictions(executor, draws, averaged: []).Of(
                problem.Cells.Select(cell => new[] { (cell.Entries, 1.0) })
            )
        )
        {
            executor.ForEach(batch.Length, cell =>
                found[done + cell] = Of(problem.Cells[done + cell], batch[cell], sensitivities, specificities)
            );
            done += batch.Length;
        }

        Observation[] kinds = [.. found.SelectMany(cell => cell)];
        double count = kinds.Sum(each => each.Count);
        ExpectedLogDensity = kinds.Sum(each => each.Count * each.LeftOut);
        double squares = kinds.Sum(each => each.Count * Math.Pow(each.LeftOut - (ExpectedLogDensity / count), 2));
        StandardError = Math.Sqrt(squares * count / (count - 1));
        EffectiveParameters = kinds.Sum(each => each.Count * (each.Fitted - each.LeftOut));
        HighestParetoShape = kinds.Select(each => each.Shape).Aggregate(double.MaxNumber);
        Unreliable = (long)
            kinds.Where(each => each.Shape > ParetoSmoothing.HighestShape(chosen.Length)).Sum(each => each.Count);
    }

    /// <summary>The sum of the logs of those chances: R's <c>elpd_loo</c>.</summary>
    public double ExpectedLogDensity { get; }

    /// <summary>Its standard error. That of the difference between two models is far smaller.</summary>
    public double StandardError { get; }

    /// <summary>R's <c>p_loo</c>.</summary>
    public double EffectiveParameters { get; }

    /// <summary>The highest Pareto k.</summary>
    public double HighestParetoShape { get; }

    /// <summary>How many persons have a k that is too high for their part to be trusted.</summary>
    public long Unreliable { get; }

    /// <summary>A cell's positives are all alike, and so are its negatives.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Observation[] Of(
        CodedCell cell,
        double[] prevalences,
        double[] sensitivities,
        double[] specificities
    )
    {
        Span<double> chances = prevalences;
        double mean = 0;
        for (int draw = 0; draw < chances.Length; draw++)
        {
            chances[draw] = cell.PositiveShare(prevalences[draw], sensitivities[draw], specificities[draw]);
            mean += chances[draw] / chances.Length;
        }

        SortEnds(chances, mean, ParetoSmoothing.TailLength(chances.Length) + 1);
        List<Observation> kinds = [];
        Span<double> ratios = stackalloc double[chances.Length];
        foreach (bool isPositive in (ReadOnlySpan<bool>)[true, false])
        {
            if ((isPositive ? cell.Positive : cell.Tested - cell.Positive) is > 0 and var count)
            {
                for (int draw = 0; draw < chances.Length; draw++)
                {
                    ratios[draw] = 1 / (isPositive ? chances[^(draw + 1)] : 1 - chances[draw]);
                }

                (double leftOut, double shape) = ParetoSmoothing.LeaveOut(ratios);
                kinds.Add(new(count, Math.Log(isPositive ? mean : 1 - mean), leftOut, shape));
            }
        }

        return [.. kinds];
    }

    /// <summary>
    /// Puts so many of the least values first, and of the greatest last, in order. Sorting the middle too would cost most of
    /// the time.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SortEnds(Span<double> values, double mean, int wanted)
    {
        double squares = 0;
        foreach (double value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        double reach = Math.Sqrt(squares / values.Length);
        Span<double> low = values[..MoveToFront(values, mean - reach, sign: 1)];
        Span<double> high = values.Slice(low.Length, MoveToFront(values[low.Length..], mean + reach, sign: -1));
        if (Math.Min(low.Length, high.Length) < wanted)
        {
            values.Sort();
            return;
        }

        values[low.Length..].Reverse();
        low.Sort();
        values[^high.Length..].Sort();
    }

    /// <returns>How many lie beyond the limit, on the side opposite to the sign.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int MoveToFront(Span<double> values, double limit, double sign)
    {
        int count = 0;
        for (int place = 0; place < values.Length; place++)
        {
            double value = values[place];
            (values[place], values[count]) = (values[count], value);
            count += sign * value < sign * limit ? 1 : 0;
        }

        return count;
    }

    /// <summary>Persons with the same result in one cell, and the log of its chance with and without one of them.</summary>
    private sealed record Observation(double Count, double Fitted, double LeftOut, double Shape);
}
