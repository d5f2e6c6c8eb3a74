using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Inference;

/// <summary>
/// Loads a model and its chains into an executor, runs one window, and reads it back. A CPU takes as many chains at a time
/// as fill its threads, so that they stay in its cache.
/// </summary>
/// @executor Where to run.
/// @model The model.
/// @key The key of the chains' random streams.
/// @mostChains How many there will be at most. That decides the lanes, so that the kernel is compiled for one kind.
/// @progress Is told how many trajectories each chain has run.
internal sealed class ChainRunner<TDensity>(
    Executor executor,
    IHamiltonianModel<TDensity> model,
    int[] key,
    int mostChains,
    Action<long>? progress
)
    where TDensity : unmanaged, IDensity
{
    /// <summary>About how many multiplications a chain does in one launch, which bounds a GPU thread's time.</summary>
    private const long LaunchWork = 4_000_000;

    /// <summary>A CPU's chain holds at most so many values of its draws, before they are read back.</summary>
    private const int MostHeldValues = 1 << 15;

    /// <summary>More outputs than this are kept in single precision, whatever the chains' own is.</summary>
    private const int MostOutputsInDouble = 500;

    private int _trajectories;
    private Metric _metric;
    private ChainArrays _arrays;
    private TrajectoryRange _range;

    /// <param name="starts">The draw at which each chain begins.</param>
    /// <param name="curvature">For the metric.</param>
    /// <param name="tuning">How they move at first.</param>
    /// <param name="window">How far they go.</param>
    /// <param name="gain">How quickly each adapts its step, or 0.</param>
    public WindowResult Run(double[][] starts, Curvature curvature, Tuning tuning, Window window, double gain)
    {
        int chains = starts.Length;
        int blockChains = Math.Min(executor.Lanes(model.Precision, mostChains), chains);
        int together = Math.Min(Executor.Pad(blockChains * executor.Threads), chains);
        int keptOutputs = model.Outputs - window.FirstOutput;
        long heldValues = executor.IsWide ? executor.BatchBytes / sizeof(double) / chains : MostHeldValues;
        int room = (int)Math.Clamp(heldValues / keptOutputs, 1, window.Draws);
        _range = new()
        {
            LeapfrogSteps = tuning.LeapfrogSteps,
            Thinning = window.Thinning,
            FirstOutput = window.FirstOutput,
            DrawsLength = room * keptOutputs,
            FirstOfWindow = _trajectories,
        };
        Load(curvature, blockChains, together);

        bool isCompact = model.Precision == Precision.Single || keptOutputs > MostOutputsInDouble;
        var draws = new Draws(new string[keptOutputs], chains, window.Draws, isCompact);
        double[][] positions = PositionsOf(starts);
        List<double[]> ends = [];
        List<double[]> states = [];
        for (int first = 0; first < chains; first += together)
        {
            int count = Math.Min(together, chains - first);
            (_range.FirstChain, _range.First) = (first, _trajectories);
            Write(chain => chain.Progress, [.. Enumerable.Repeat(ProgressAtStart(tuning, gain), count)]);
            Write(chain => chain.Position, positions[first..(first + count)]);
            for (int done = 0; done < window.Draws; done += room)
            {
                var part = new Window(
                    done == 0 ? window.Discarded : 0,
                    Math.Min(room, window.Draws - done),
                    window.Thinning
                );
                Launch(count, part);
                Keep(count, part.Draws, draws, firstStep: done);
                long run = ((long)first * window.Trajectories) + ((long)count * (_range.First - _trajectories));
                progress?.Invoke(_trajectories + (run / chains));
            }

            ends.AddRange(Read(chain => chain.Progress, count, ChainArrays.ProgressLength));
            states.AddRange(Read(chain => chain.Output, count, model.Outputs));
        }

        _trajectories += window.Trajectories;
        return new(
            draws,
            [.. states],
            [.. ends.Select(each => Math.Exp(each[ChainArrays.LogStep]))],
            [.. ends.Select(each => each[ChainArrays.LogDensity])],
            (long)ends.Sum(each => each[ChainArrays.Divergences])
        );
    }

    private static double[] ProgressAtStart(Tuning tuning, double gain)
    {
        double[] start = new double[ChainArrays.ProgressLength];
        start[ChainArrays.LogStep] = Math.Log(tuning.StepSize);
        start[ChainArrays.Acceptance] = tuning.Acceptance;
        start[ChainArrays.Gain] = gain;
        return start;
    }

    /// <summary>Many chains may share one start.</summary>
    private double[][] PositionsOf(double[][] starts)
    {
        Dictionary<double[], double[]> positions = starts.Distinct().ToDictionary(start => start, model.PositionOf);
        return Array.ConvertAll(starts, start => positions[start]);
    }

    private void Load(Curvature curvature, int blockChains, int chains)
    {
        _metric = curvature.MetricAt(model.Reals.Length);
        _arrays = new(Executor.Pad(_metric.End), blockChains, model.Dimensions, model.Outputs, model.ScratchLength);
        int length = checked(Executor.Pad(_metric.End) + (chains * (_arrays.LengthBeforeDraws + _range.DrawsLength)));
        executor.ReserveReals(model.Precision, length, model.Integers.Length);
        executor.Write<int>(0, model.Integers);
        executor.Write<int>(0, key);
        executor.WriteReals(model.Precision, 0, model.Reals);
        executor.WriteReals(model.Precision, _metric.Deviations, curvature.ToMetric());
    }

    private void Launch(int chains, Window part)
    {
        int most = (int)Math.Clamp(LaunchWork / (model.Work * _range.LeapfrogSteps), 1, part.Trajectories);
        int end = _range.First + part.Trajectories;
        _range.FirstKept = _range.First + part.Discarded;
        for (; _range.First < end; _range.First += _range.Trajectories)
        {
            _range.Trajectories = Math.Min(most, end - _range.First);
            executor.Launch(
                new HamiltonianKernel<TDensity>(model.Density, _arrays, _metric, _range),
                chains,
                model.Precision
            );
        }
    }

    private int OffsetOf(Func<ChainArrays, StridedArray> array, int block) =>
        array(_arrays.Of(block * _arrays.BlockChains, _range.DrawsLength)).OffsetOf(0);

    /// <summary>From a block's order, which is by step, output and chain.</summary>
    private void Keep(int chains, int steps, Draws draws, int firstStep)
    {
        int width = _arrays.BlockChains;
        int stride = draws.Names.Count * width;
        executor.ForEach(chains / width, block =>
        {
            double[] values = System.Buffers.ArrayPool<double>.Shared.Rent(steps * stride);
            executor.ReadReals(
                model.Precision,
                OffsetOf(chain => chain.Draws, block),
                values.AsSpan(0, steps * stride)
            );
            int firstDraw = ((_range.FirstChain + (block * width)) * draws.Steps) + firstStep;
            int allSteps = draws.Steps;
            for (int output = 0; output < draws.Names.Count; output++)
            {
                for (int chain = 0; chain < width; chain++)
                {
                    draws[output]
                        .Write(firstDraw + (chain * allSteps), steps, values.AsSpan((output * width) + chain), stride);
                }
            }

            System.Buffers.ArrayPool<double>.Shared.Return(values);
        });
    }

    private void Write(Func<ChainArrays, StridedArray> array, double[][] byChain)
    {
        int width = _arrays.BlockChains;
        double[] values = new double[width * byChain[0].Length];
        for (int block = 0; block < byChain.Length / width; block++)
        {
            for (int chain = 0; chain < width; chain++)
            {
                double[] own = byChain[(block * width) + chain];
                for (int place = 0; place < own.Length; place++)
                {
                    values[(place * width) + chain] = own[place];
                }
            }

            executor.WriteReals(model.Precision, OffsetOf(array, block), values);
        }
    }

    private double[][] Read(Func<ChainArrays, StridedArray> array, int chains, int length)
    {
        int width = _arrays.BlockChains;
        double[] values = new double[width * length];
        double[][] byChain = new double[chains][];
        for (int block = 0; block < chains / width; block++)
        {
            executor.ReadReals(model.Precision, OffsetOf(array, block), values);
            for (int chain = 0; chain < width; chain++)
            {
                double[] own = byChain[(block * width) + chain] = new double[length];
                for (int place = 0; place < length; place++)
                {
                    own[place] = values[(place * width) + chain];
                }
            }
        }

        return byChain;
    }
}
