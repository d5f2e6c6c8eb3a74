using System.Buffers;
using GpuPrev.Backends;
using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>Packs rows for <see cref="PredictionKernel"/>, a few rows and draws at a time.</summary>
internal sealed class Predictions
{
    /// <summary>The most values of the rows, and of their effects, that are in hand at once.</summary>
    private const int BatchValues = 1 << 18;

    private readonly Executor _executor;
    private readonly Draws _draws;

    /// <summary>At each draw, the sd of all the effects that are averaged over.</summary>
    private readonly double[] _spreads;
    private readonly double[] _nodes = [0];
    private readonly double[] _weights = [1];

    /// <param name="executor">Where to run.</param>
    /// <param name="draws">Of a problem's quantities.</param>
    /// <param name="averaged">The places among those of the sds that are averaged over.</param>
    public Predictions(Executor executor, Draws draws, int[] averaged)
    {
        _executor = executor;
        _draws = draws;
        _spreads = new double[draws.Count];
        if (averaged.Length > 0)
        {
            _spreads =
            [
                .. Enumerable
                    .Range(0, draws.Count)
                    .Select(draw => Math.Sqrt(averaged.Sum(place => Math.Pow(draws[place][draw], 2)))),
            ];
            (_nodes, _weights) = TrapezoidRule(_spreads.Max());
        }
    }

    public Precision Precision { get; init; } = Precision.Double;

    /// <summary>
    /// Each row's prevalence at each draw, a batch of rows at a time. A batch lasts only until the next is taken.
    /// </summary>
    public IEnumerable<double[][]> Of(IEnumerable<(Entry[] Entries, double Weight)[]> rows)
    {
        double[][] series = [];
        int rowsOfThread = Math.Max(BatchValues / _draws.Count / _executor.Threads, 4);
        foreach ((Entry[], double)[][] batch in rows.Chunk(rowsOfThread * _executor.Threads))
        {
            series = series.Length == batch.Length ? series : Array.ConvertAll(batch, _ => new double[_draws.Count]);
            Run(batch, series);
            yield return series;
        }
    }

    /// <summary>
    /// For the mean of logistic(a + s z) over a standard normal z. With the step h, its error is about exp(-2π² / s h), from the
    /// logistic's poles, and exp(-2π² / h²), from the normal. A rare state has its mass near z = s.
    /// </summary>
    private static (double[] Nodes, double[] Weights) TrapezoidRule(double widest)
    {
        double step = Math.Clamp(1.5 / widest, 0.1, 0.9);
        int reach = (int)Math.Ceiling((4.5 + Math.Min(widest, 4)) / step);
        double[] nodes = [.. Enumerable.Range(-reach, (2 * reach) + 1).Select(place => place * step)];
        double total = nodes.Sum(node => Math.Exp(-node * node / 2));
        return (nodes, Array.ConvertAll(nodes, node => Math.Exp(-node * node / 2) / total));
    }

    private void Run((Entry[] Entries, double Weight)[][] rows, double[][] series)
    {
        OrderedDictionary<int, int> used = [];
        List<double> reals = [.. _nodes, .. _weights];
        List<int> starts = [0];
        List<int> effects = [];
        foreach ((Entry[] Entries, double Weight)[] row in rows)
        {
            double whole = row.Sum(cell => cell.Weight);
            starts.Add(starts[^1] + row.Length);
            foreach ((Entry[] entries, double weight) in row)
            {
                reals.Add(weight / whole);
                foreach (Entry entry in entries)
                {
                    used.TryAdd(entry.Effect, used.Count);
                    reals.Add(entry.Value);
                    effects.Add(used[entry.Effect]);
                }
            }
        }

        int slice = Math.Min(Executor.Pad(Math.Max(2 * BatchValues / used.Count, 256)), _draws.Count);
        for (int first = 0; first < _draws.Count; first += slice)
        {
            int count = Math.Min(slice, _draws.Count - first);
            var kernel = new PredictionKernel(
                count,
                used.Count,
                rows.Length,
                starts[^1],
                rows[0][0].Entries.Length,
                _nodes.Length
            );
            _executor.ReserveReals(
                Precision,
                checked(kernel.Results + (rows.Length * count)),
                kernel.EntriesOf(starts[^1])
            );
            _executor.ForEach(used.Count, place =>
                WriteDraws(_draws[used.GetAt(place).Key], first, count, place * count)
            );

            _executor.WriteReals(Precision, used.Count * count, _spreads.AsSpan(first, count));
            _executor.WriteReals(
                Precision,
                kernel.Nodes,
                System.Runtime.InteropServices.CollectionsMarshal.AsSpan(reals)
            );
            _executor.Write<int>(0, [.. starts, .. effects]);
            _executor.Launch(kernel, rows.Length * count, Precision);
            _executor.ForEach(rows.Length, row =>
                _executor.ReadReals(Precision, kernel.Results + (row * count), series[row].AsSpan(first, count))
            );
        }
    }

    private void WriteDraws(DrawSeries draws, int first, int count, int offset)
    {
        if (Precision == Precision.Single && draws.IsCompact)
        {
            _executor.Write(offset, draws.Singles.Slice(first, count));
            return;
        }

        double[] values = ArrayPool<double>.Shared.Rent(count);
        draws.Read(first, values.AsSpan(0, count));
        _executor.WriteReals(Precision, offset, values.AsSpan(0, count));
        ArrayPool<double>.Shared.Return(values);
    }
}
