using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Hierarchy;

/// <summary>Summarises stored draws of a quantity that is never negative. One index per series.</summary>
/// <param name="draws">Where the series begin. Each holds its chains one after another.</param>
/// <param name="length">The draws in a series: a multiple of <see cref="Chains"/> · <see cref="BatchLength"/>.</param>
/// <param name="summaries">In the doubles: the settings, and then each series' summary.</param>
/// <param name="scratch">In the integers: <see cref="ScratchLength"/> for each series.</param>
internal readonly struct SeriesKernel(int draws, int length, int summaries, int scratch) : IEitherPrecisionKernel
{
    public const int Chains = 8;
    public const int BatchLength = 32;

    // The settings.
    public const int Alpha = 0;
    public const int Threshold = 1;
    public const int WantsShortest = 2;

    // A summary.
    public const int Mean = 0;
    public const int StandardDeviation = 1;
    public const int Median = 2;
    public const int Lower = 3;
    public const int Upper = 4;
    public const int ProbabilityZero = 5;
    public const int ProbabilityAbove = 6;
    public const int RHat = 7;
    public const int EffectiveDraws = 8;
    public const int LowerQuartile = 9;
    public const int UpperQuartile = 10;
    public const int LimitError = 11;
    public const int Fields = 12;

    private const int Buckets = 1024;

    // Where the two ten-bit digits of a key begin.
    private const int LowDigit = 11;
    private const int HighDigit = 21;

    public static int ScratchLength(int length) => 2 * (length + Buckets);

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int series = draws + (index * length);
        int summary = summaries + ((index + 1) * Fields);
        int keys = scratch + (index * ScratchLength(length));
        double least = Moments<T, TMemory>(memory, series, summary);
        Sort<T, TMemory>(memory, series, keys, least);
        double alpha = memory.Doubles(summaries + Alpha);
        double lower = Quantile(memory, keys, alpha / 2);
        double upper = Quantile(memory, keys, 1 - (alpha / 2));
        double massBelow = alpha / 2;
        if (memory.Doubles(summaries + WantsShortest) > 0)
        {
            int outside = (int)(alpha * (length - 1));
            upper = 1e300;
            for (int below = 0; below <= outside; below++)
            {
                double from = Sorted(memory, keys + below);
                double to = Sorted(memory, keys + below + length - 1 - outside);
                if (to - from < upper - lower)
                {
                    lower = from;
                    upper = to;
                    massBelow = (double)below / (length - 1);
                }
            }
        }

        double effective = memory.Doubles(summary + EffectiveDraws);
        double lowerError = ErrorAt(memory, keys, massBelow, effective);
        double upperError = ErrorAt(memory, keys, massBelow + 1 - alpha, effective);
        memory.Doubles(summary + LimitError) = Diagnostics.LimitError(
            lowerError,
            upperError,
            upper - lower,
            alpha * effective
        );
        memory.Doubles(summary + Lower) = least + lower;
        memory.Doubles(summary + Upper) = least + upper;
        memory.Doubles(summary + Median) = least + Quantile(memory, keys, 0.5);
        memory.Doubles(summary + LowerQuartile) = least + Quantile(memory, keys, 0.25);
        memory.Doubles(summary + UpperQuartile) = least + Quantile(memory, keys, 0.75);
    }

    private static double Sorted<TMemory>(TMemory memory, int key)
        where TMemory : struct, IMemory => BitConverter.Int32BitsToSingle(memory.Integers(key));

    private double Quantile<TMemory>(TMemory memory, int keys, double probability)
        where TMemory : struct, IMemory
    {
        double rank = probability * (length - 1);
        int below = (int)Scalar.Min(rank, length - 2);
        return Sorted(memory, keys + below)
            + ((rank - below) * (Sorted(memory, keys + below + 1) - Sorted(memory, keys + below)));
    }

    /// <summary>
    /// A quantile's Monte Carlo error: half the distance between the quantiles one standard error to either side.
    /// </summary>
    private double ErrorAt<TMemory>(TMemory memory, int keys, double probability, double effectiveDraws)
        where TMemory : struct, IMemory
    {
        double step = Diagnostics.ProbabilityError(probability, effectiveDraws);
        return (
                Quantile(memory, keys, Scalar.Min(probability + step, 1))
                - Quantile(memory, keys, Scalar.Max(probability - step, 0))
            ) / 2;
    }

    /// <summary>Writes the moments and diagnostics, and returns the least draw.</summary>
    [MethodImpl(Stage)]
    private double Moments<T, TMemory>(TMemory memory, int series, int summary)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double centre = T.First(T.Load(memory, series));
        double threshold = memory.Doubles(summaries + Threshold);
        double least = centre;
        double sum = 0;
        double squares = 0;
        double batchSquares = 0;
        double chainSquares = 0;
        int zeros = 0;
        int above = 0;
        int steps = length / Chains;
        for (int chain = series; chain < series + length; chain += steps)
        {
            double chainSum = 0;
            for (int batch = chain; batch < chain + steps; batch += BatchLength)
            {
                double batchSum = 0;
                for (int draw = batch; draw < batch + BatchLength; draw++)
                {
                    double value = T.First(T.Load(memory, draw));
                    batchSum += value - centre;
                    squares += (value - centre) * (value - centre);
                    least = Scalar.Min(value, least);

                    // Sign bits, since these comparisons are unpredictable.
                    zeros += (int)((BitConverter.DoubleToInt64Bits(value) - 1) >>> 63);
                    above += (int)(BitConverter.DoubleToInt64Bits(threshold - value) >>> 63);
                }

                chainSum += batchSum;
                batchSquares += batchSum * batchSum;
            }

            sum += chainSum;
            chainSquares += chainSum * chainSum;
        }

        double offset = sum / length;
        double variance = Scalar.Max((squares / length) - (offset * offset), 0);
        double batches = length / BatchLength;
        double batchMeanVariance =
            ((batchSquares / length / BatchLength) - (offset * offset)) * batches / (batches - 1);
        memory.Doubles(summary + Mean) = centre + offset;
        memory.Doubles(summary + StandardDeviation) = Math.Sqrt(variance);
        memory.Doubles(summary + ProbabilityZero) = (double)zeros / length;
        memory.Doubles(summary + ProbabilityAbove) = (double)above / length;
        memory.Doubles(summary + RHat) = Diagnostics.RHat(
            (chainSquares / length / steps) - (offset * offset),
            variance,
            Chains
        );
        memory.Doubles(summary + EffectiveDraws) =
            length / Diagnostics.AutocorrelationTime(batchMeanVariance, variance, BatchLength);
        return least;
    }

    /// <summary>
    /// A radix sort of the distances from the least draw, by the top 20 bits of their floats: in order to one part in
    /// 4,000.
    /// </summary>
    [MethodImpl(Stage)]
    private void Sort<T, TMemory>(TMemory memory, int series, int keys, double least)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int spare = keys + length;
        int low = spare + length;
        int high = low + Buckets;
        for (int bucket = 0; bucket < 2 * Buckets; bucket++)
        {
            memory.Integers(low + bucket) = 0;
        }

        for (int draw = 0; draw < length; draw++)
        {
            int key =
                BitConverter.SingleToInt32Bits((float)(T.First(T.Load(memory, series + draw)) - least)) & int.MaxValue;
            memory.Integers(keys + draw) = key;
            memory.Integers(low + ((key >> LowDigit) & (Buckets - 1)))++;
            memory.Integers(high + (key >> HighDigit))++;
        }

        Scatter(memory, keys, spare, low, LowDigit);
        Scatter(memory, spare, keys, high, HighDigit);
    }

    [MethodImpl(Stage)]
    private void Scatter<TMemory>(TMemory memory, int from, int to, int counts, int shift)
        where TMemory : struct, IMemory
    {
        for (int bucket = 0, start = to; bucket < Buckets; bucket++)
        {
            int count = memory.Integers(counts + bucket);
            memory.Integers(counts + bucket) = start;
            start += count;
        }

        for (int draw = from; draw < from + length; draw++)
        {
            int key = memory.Integers(draw);
            ref int nextPlace = ref memory.Integers(counts + ((key >> shift) & (Buckets - 1)));
            memory.Integers(nextPlace) = key;
            nextPlace++;
        }
    }
}
