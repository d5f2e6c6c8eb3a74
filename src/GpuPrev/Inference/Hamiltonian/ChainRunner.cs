using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Inference;

/// <summary>Loads a model and its chains into an executor, launches one window, and reads it back.</summary>
/// <param name="executor">Where to run.</param>
/// <param name="model">The model.</param>
/// <param name="key">The key of the chains' random streams.</param>
/// <param name="progress">Is told how many trajectories each chain has run.</param>
internal sealed class ChainRunner<TDensity>(
    Executor executor,
    IHamiltonianModel<TDensity> model,
    int[] key,
    Action<long>? progress
)
    where TDensity : unmanaged, IDensity
{
    /// <summary>About how many multiplications a chain does in one launch, which bounds a GPU thread's time.</summary>
    private const long LaunchWork = 4_000_000;

    private int _trajectories;

    /// <param name="starts">The draw at which each chain begins.</param>
    /// <param name="curvature">For the metric.</param>
    /// <param name="tuning">How they move at first.</param>
    /// <param name="window">How far they go.</param>
    /// <param name="gain">How quickly each adapts its step, or 0.</param>
    public WindowResult Run(double[][] starts, Curvature curvature, Tuning tuning, Window window, double gain)
    {
        Metric metric = curvature.MetricAt(model.Reals.Length);
        var arrays = new ChainArrays(
            Executor.Pad(metric.End),
            starts.Length,
            model.Dimensions,
            model.Outputs,
            model.ScratchLength
        );
        int room = (int)
            Math.Clamp(executor.BatchBytes / sizeof(double) / ((long)arrays.Chains * model.Outputs), 1, window.Draws);
        int length = arrays.Draw(room).OffsetOf(0);
        bool isDouble = model.Precision == Precision.Double;
        executor.Reserve(isDouble ? length : 0, isDouble ? 0 : length, model.Integers.Length);
        executor.Write<int>(0, model.Integers);
        executor.Write<int>(0, key);
        executor.WriteReals(model.Precision, 0, model.Reals);
        executor.WriteReals(model.Precision, metric.Deviations, curvature.ToMetric());

        double[] start = new double[ChainArrays.ProgressLength];
        start[ChainArrays.LogStep] = Math.Log(tuning.StepSize);
        start[ChainArrays.Acceptance] = tuning.Acceptance;
        start[ChainArrays.Gain] = gain;
        Write(arrays.Progress, Array.ConvertAll(starts, _ => start));
        Write(arrays.Position, Array.ConvertAll(starts, model.PositionOf));

        // A long window is read back in parts, which keeps the buffer in the cache.
        var draws = new Draws(new string[model.Outputs - window.FirstOutput], arrays.Chains, window.Draws);
        double[] part = new double[room * model.Outputs * arrays.Chains];
        for (int done = 0; done < window.Draws; done += room)
        {
            int count = Math.Min(room, window.Draws - done);
            Launch(arrays, metric, tuning, new(done == 0 ? window.Discarded : 0, count, window.Thinning));
            executor.ReadReals(model.Precision, arrays.Draw(0).OffsetOf(0), part);
            Keep(part.AsSpan(window.FirstOutput * arrays.Chains), count, draws, done);
        }

        double[][] ends = Read(arrays.Progress, arrays.Chains, ChainArrays.ProgressLength);
        return new(
            draws,
            Read(arrays.Draw((window.Draws - 1) % room), arrays.Chains, model.Outputs),
            Array.ConvertAll(ends, each => Math.Exp(each[ChainArrays.LogStep])),
            Array.ConvertAll(ends, each => each[ChainArrays.LogDensity]),
            (long)ends.Sum(each => each[ChainArrays.Divergences])
        );
    }

    private void Launch(ChainArrays arrays, Metric metric, Tuning tuning, Window window)
    {
        int together = (int)Math.Clamp(LaunchWork / (model.Work * tuning.LeapfrogSteps), 1, window.Trajectories);
        int end = _trajectories + window.Trajectories;
        var range = new TrajectoryRange
        {
            LeapfrogSteps = tuning.LeapfrogSteps,
            FirstKept = _trajectories + window.Discarded,
            Thinning = window.Thinning,
        };
        for (range.First = _trajectories; range.First < end; range.First += together)
        {
            range.Trajectories = Math.Min(together, end - range.First);
            executor.Launch(
                new HamiltonianKernel<TDensity>(model.Density, arrays, metric, range),
                arrays.Chains,
                model.Precision
            );
            progress?.Invoke(range.First + range.Trajectories);
        }

        _trajectories = end;
    }

    /// <summary>From a buffer's order, which is by step, output and chain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(ReadOnlySpan<double> part, int steps, Draws draws, int firstStep)
    {
        int stride = model.Outputs * draws.Chains;
        for (int series = 0; series < draws.Names.Count * draws.Chains; series++)
        {
            Span<double> path = draws.Chain(series / draws.Chains, series % draws.Chains).Slice(firstStep, steps);
            for (int step = 0; step < path.Length; step++)
            {
                path[step] = part[(step * stride) + series];
            }
        }
    }

    private void Write(StridedArray array, double[][] byChain)
    {
        double[] values = new double[byChain.Length * byChain[0].Length];
        for (int place = 0; place < values.Length; place++)
        {
            values[place] = byChain[place % byChain.Length][place / byChain.Length];
        }

        executor.WriteReals(model.Precision, array.OffsetOf(0), values);
    }

    private double[][] Read(StridedArray array, int chains, int length)
    {
        double[] values = new double[chains * length];
        executor.ReadReals(model.Precision, array.OffsetOf(0), values);
        double[][] byChain = new double[chains][];
        for (int chain = 0; chain < chains; chain++)
        {
            double[] own = byChain[chain] = new double[length];
            for (int place = 0; place < length; place++)
            {
                own[place] = values[(place * chains) + chain];
            }
        }

        return byChain;
    }
}
