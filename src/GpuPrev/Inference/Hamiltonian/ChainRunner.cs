using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Posterior;

namespace GpuPrev.Inference;

/// <summary>Loads a model and its chains into a workbench, launches one leg, and reads it back.</summary>
/// <param name="workbench">Where to run.</param>
/// <param name="model">The model.</param>
/// <param name="key">The key of the chains' random streams.</param>
/// <param name="progress">Is told how many trajectories each chain has run.</param>
internal sealed class ChainRunner<TDensity>(
    Workbench workbench,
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
    /// <param name="gait">How they move at first.</param>
    /// <param name="leg">How far they go.</param>
    /// <param name="gain">How quickly each adapts its step, or 0.</param>
    public LegResult Run(double[][] starts, Curvature curvature, Gait gait, Leg leg, double gain)
    {
        Metric metric = curvature.MetricAt(model.Reals.Length);
        var arrays = new ChainArrays(
            Workbench.Pad(metric.End),
            starts.Length,
            model.Dimensions,
            model.Outputs,
            model.ScratchLength
        );
        int room = (int)
            Math.Clamp(workbench.BatchBytes / sizeof(double) / ((long)arrays.Chains * model.Outputs), 1, leg.Draws);
        int length = arrays.Draw(room).OffsetOf(0);
        bool isDouble = model.Precision == Precision.Double;
        workbench.Reserve(isDouble ? length : 0, isDouble ? 0 : length, model.Integers.Length);
        workbench.Write<int>(0, model.Integers);
        workbench.Write<int>(0, key);
        workbench.WriteReals(model.Precision, 0, model.Reals);
        workbench.WriteReals(model.Precision, metric.Spreads, curvature.ToMetric());

        double[] start = new double[ChainArrays.ProgressLength];
        start[ChainArrays.LogStep] = Math.Log(gait.Step);
        start[ChainArrays.Acceptance] = gait.Acceptance;
        start[ChainArrays.Gain] = gain;
        Write(arrays.Progress, Array.ConvertAll(starts, _ => start));
        Write(arrays.Position, Array.ConvertAll(starts, model.PositionOf));

        // A long leg is read back in parts, which keeps the buffer in the cache.
        var draws = new Draws(new string[model.Outputs - leg.FirstOutput], arrays.Chains, leg.Draws);
        double[] part = new double[room * model.Outputs * arrays.Chains];
        for (int done = 0; done < leg.Draws; done += room)
        {
            int count = Math.Min(room, leg.Draws - done);
            Launch(arrays, metric, gait, new(done == 0 ? leg.Discarded : 0, count, leg.Thinning));
            workbench.ReadReals(model.Precision, arrays.Draw(0).OffsetOf(0), part);
            Keep(part.AsSpan(leg.FirstOutput * arrays.Chains), count, draws, done);
        }

        double[][] ends = Read(arrays.Progress, arrays.Chains, ChainArrays.ProgressLength);
        return new(
            draws,
            Read(arrays.Draw((leg.Draws - 1) % room), arrays.Chains, model.Outputs),
            Array.ConvertAll(ends, each => Math.Exp(each[ChainArrays.LogStep])),
            Array.ConvertAll(ends, each => each[ChainArrays.LogDensity]),
            (long)ends.Sum(each => each[ChainArrays.Divergences])
        );
    }

    private void Launch(ChainArrays arrays, Metric metric, Gait gait, Leg leg)
    {
        int together = (int)Math.Clamp(LaunchWork / (model.Work * gait.Leaps), 1, leg.Trajectories);
        int end = _trajectories + leg.Trajectories;
        var stretch = new Stretch
        {
            Leaps = gait.Leaps,
            FirstKept = _trajectories + leg.Discarded,
            Thinning = leg.Thinning,
        };
        for (stretch.First = _trajectories; stretch.First < end; stretch.First += together)
        {
            stretch.Trajectories = Math.Min(together, end - stretch.First);
            workbench.Launch(
                new HamiltonianKernel<TDensity>(model.Density, arrays, metric, stretch),
                arrays.Chains,
                model.Precision
            );
            progress?.Invoke(stretch.First + stretch.Trajectories);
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

    private void Write(Strand strand, double[][] byChain)
    {
        double[] values = new double[byChain.Length * byChain[0].Length];
        for (int place = 0; place < values.Length; place++)
        {
            values[place] = byChain[place % byChain.Length][place / byChain.Length];
        }

        workbench.WriteReals(model.Precision, strand.OffsetOf(0), values);
    }

    private double[][] Read(Strand strand, int chains, int length)
    {
        double[] values = new double[chains * length];
        workbench.ReadReals(model.Precision, strand.OffsetOf(0), values);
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
