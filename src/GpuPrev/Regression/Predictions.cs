using GpuPrev.Backends;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>Packs rows for <see cref="PredictionKernel"/>.</summary>
internal static class Predictions
{
    /// <summary>The rows' draws are made and handed on this many values at a time.</summary>
    private const int BatchValues = 1 << 23;

    /// <summary>Each row's prevalence at each draw, a batch of rows at a time.</summary>
    public static IEnumerable<double[][]> Of(Executor executor, RegressionProblem problem, Draws draws) =>
        problem
            .Rows.Chunk(Math.Max(BatchValues / (draws.Chains * draws.Steps), 1))
            .Select(batch => Run(executor, problem, draws, batch));

    private static double[][] Run(Executor executor, RegressionProblem problem, Draws draws, OutputRow[] rows)
    {
        int count = draws.Chains * draws.Steps;
        int cells = rows.Sum(row => row.Cells.Length);
        var kernel = new PredictionKernel(
            count,
            problem.Effects,
            rows.Length,
            cells,
            entries: 1 + problem.Terms.Length
        );
        List<double> reals = [];
        List<int> starts = [0];
        List<int> effects = [];
        foreach (OutputRow row in rows)
        {
            double whole = row.Cells.Sum(cell => cell.Weight);
            starts.Add(starts[^1] + row.Cells.Length);
            foreach ((Entry[] entries, double weight) in row.Cells)
            {
                reals.AddRange([weight / whole, .. entries.Select(entry => entry.Value)]);
                effects.AddRange(entries.Select(entry => entry.Effect));
            }
        }

        executor.Reserve(checked(kernel.Results + (rows.Length * count)), 0, kernel.EntriesOf(cells));
        executor.Write<double>(0, draws.First(problem.Effects));
        executor.Write<double>(kernel.Cell(0), reals.ToArray());
        executor.Write<int>(0, [.. starts, .. effects]);
        executor.Launch(kernel, rows.Length * count);

        double[][] series = Array.ConvertAll(rows, _ => new double[count]);
        for (int row = 0; row < rows.Length; row++)
        {
            executor.Read<double>(kernel.Results + (row * count), series[row]);
        }

        return series;
    }
}
