using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Judges a row's chains after a launch: goes on, starts over with longer batches, or writes the summary. One index per
/// row.
/// </summary>
internal readonly struct ReviewKernel(PosteriorLayout layout) : IEitherPrecisionKernel
{
    private const int FewestBatches = 128;

    /// <summary>Discards the draws so far, and plans one batch of warm-up and then <paramref name="draws"/>.</summary>
    [MethodImpl(Stage)]
    public static void StartOver<TMemory>(
        TMemory memory,
        PosteriorLayout layout,
        int row,
        int batchLength,
        double draws
    )
        where TMemory : struct, IMemory
    {
        int control = PosteriorLayout.ControlOf(row);
        int histogram = layout.Histogram(row);
        for (int bin = 0; bin < PosteriorLayout.Bins; bin++)
        {
            memory.Integers(histogram + bin) = 0;
        }

        memory.Integers(control + Control.BatchLength) = batchLength;
        memory.Integers(control + Control.FirstKeptBatch) = memory.Integers(control + Control.NextBatch) + 1;
        double kept = Scalar.Max(draws, (double)FewestBatches * batchLength);
        double warmUp = (double)layout.Chains * batchLength;
        Plan(memory, layout, control, kept + warmUp);
    }

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int control = PosteriorLayout.ControlOf(index);
        int record = PosteriorLayout.RecordOf(index);
        int ran = memory.Integers(control + Control.BatchesToRun);
        int length = memory.Integers(control + Control.BatchLength);
        if (ran == 0)
        {
            return;
        }

        memory.Integers(control + Control.NextBatch) += ran;
        memory.Integers(control + Control.Spent) += ran * (length / Control.ShortestBatch);
        int keptByEach =
            memory.Integers(control + Control.NextBatch) - memory.Integers(control + Control.FirstKeptBatch);
        double batches = (double)keptByEach * layout.Chains;
        double draws = batches * length;
        if (batches < FewestBatches)
        {
            Plan(memory, layout, control, (FewestBatches - batches) * length);
            memory.Add(PosteriorLayout.Unfinished, 1);
            return;
        }

        double time = Summarise<T, TMemory>(memory, index, keptByEach, length);
        double effective = draws / time;
        double wanted = memory.Doubles(record + Record.WantedDraws);
        bool isMixed = memory.Doubles(record + Record.RHat) < Diagnostics.HighestRHat;
        bool isLongEnough = length >= Diagnostics.ShortestBatchInTimes * time;

        // The limits rest on the draws above zero, so a large point mass calls for more draws.
        double needed = wanted / Scalar.Max(1 - memory.Doubles(record + Record.ProbabilityZero), 1.0 / 32);
        double spent = (double)memory.Integers(control + Control.Spent) * Control.ShortestBatch * layout.Chains;
        double allowance = memory.Doubles(record + Record.MostDraws) - spent;
        if (allowance <= 0 || (isMixed && isLongEnough && effective >= needed))
        {
            memory.Integers(control + Control.BatchesToRun) = 0;
            bool hasEnough = isMixed && isLongEnough && effective >= wanted;

            // An integer, since ILGPU's OpenCL wrote 0 for a condition turned straight into a double here.
            int resolved = 1 - memory.Integers(control + Control.IsUnresolved);
            memory.Doubles(record + Record.Converged) = hasEnough ? resolved : 0;
            new Quantiles<TMemory>(memory, layout, index).Write();
            return;
        }

        if (!isLongEnough && length < Control.LaunchSteps)
        {
            int longer = length * 2;
            while (longer < 2 * Diagnostics.ShortestBatchInTimes * time && longer < Control.LaunchSteps)
            {
                longer *= 2;
            }

            StartOver(memory, layout, index, longer, Scalar.Min(needed * time, allowance));
        }
        else
        {
            double more = effective < needed ? (1.02 * needed * time) - draws : draws * 0.5;
            Plan(memory, layout, control, Scalar.Min(more, allowance));
        }

        memory.Add(PosteriorLayout.Unfinished, 1);
    }

    private static void Plan<TMemory>(TMemory memory, PosteriorLayout layout, int control, double draws)
        where TMemory : struct, IMemory
    {
        int length = memory.Integers(control + Control.BatchLength);
        double roundedUp = (draws / ((double)length * layout.Chains)) + 1 - 1e-9;
        memory.Integers(control + Control.BatchesToRun) = (int)Scalar.Min(roundedUp, Control.LaunchSteps / length);
    }

    /// <summary>Writes the moments and diagnostics, and returns the autocorrelation time.</summary>
    [MethodImpl(Stage)]
    private double Summarise<T, TMemory>(TMemory memory, int row, int keptByEach, int length)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int record = PosteriorLayout.RecordOf(row);

        double batches = (double)keptByEach * layout.Chains;
        double draws = batches * length;
        double sum = 0;
        double squares = 0;
        double batchSquares = 0;

        double above = 0;
        double zeros = 0;
        for (int part = 0; part < layout.Parts; part++)
        {
            sum += memory.Doubles(layout.PartsOf(row, ChainField.Sum) + part);
            squares += memory.Doubles(layout.PartsOf(row, ChainField.Squares) + part);
            batchSquares += memory.Doubles(layout.PartsOf(row, ChainField.BatchSquares) + part);
            above += memory.Doubles(layout.PartsOf(row, ChainField.Above) + part);
        }

        for (int bin = 0; bin < PosteriorLayout.BinsPerCell; bin++)
        {
            zeros += memory.Integers(layout.Histogram(row) + bin);
        }

        double offset = sum / draws;
        double centre = T.First(T.Load(memory, layout.TableOf(row) + ChainTable.Inputs + Record.Centre));
        double variance = zeros < draws ? Scalar.Max((squares / draws) - (offset * offset), 0) : 0;
        double batchMeanVariance = ((batchSquares / (draws * length)) - (offset * offset)) * batches / (batches - 1);
        double time = Diagnostics.AutocorrelationTime(batchMeanVariance, variance, length);
        memory.Doubles(record + Record.Mean) = zeros < draws ? Scalar.Max(Scalar.Min(centre + offset, 1), 0) : 0;
        memory.Doubles(record + Record.StandardDeviation) = Math.Sqrt(variance);
        memory.Doubles(record + Record.ProbabilityZero) = zeros / draws;
        memory.Doubles(record + Record.ProbabilityAbove) = above / draws;
        var agreement = new ChainAgreement<TMemory>(memory, layout, row, keptByEach, draws);
        memory.Doubles(record + Record.RHat) = agreement.RHat(squares, variance);
        memory.Doubles(record + Record.EffectiveDraws) = draws / time;
        return time;
    }
}
