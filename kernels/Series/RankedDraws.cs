using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Series;

/// <summary>The two ten-bit digits by which a float that is not negative is sorted: to one part in 4,000.</summary>
internal static class DigitBuckets
{
    public const int Count = 1024;
    public const int LowShift = 11;
    public const int HighShift = 21;
}

/// <summary>
/// One series in the integers, as the bits of floats that are not negative, with its order. Each transform of it is
/// written to <see cref="Work"/>, in the order of the draws.
/// </summary>
internal readonly struct RankedDraws<TMemory>(TMemory memory, int keys, int length)
    where TMemory : struct, IMemory
{
    public int Work => keys + (2 * length);

    /// <summary>The number of the draw at each rank.</summary>
    private int Order => keys + length;

    private int LowCounts => keys + (3 * length);

    private int HighCounts => LowCounts + DigitBuckets.Count;

    [MethodImpl(Inline)]
    public void Set(int draw, double value) =>
        memory.Integers(keys + draw) = BitConverter.SingleToInt32Bits((float)value) & int.MaxValue;

    [MethodImpl(Inline)]
    public double AtRank(int rank) => ValueOf(memory.Integers(Order + rank));

    [MethodImpl(Stage)]
    public double Quantile(double probability)
    {
        double rank = probability * (length - 1);
        int below = (int)Scalar.Min(rank, length - 2);
        return AtRank(below) + ((rank - below) * (AtRank(below + 1) - AtRank(below)));
    }

    /// <summary>A radix sort, which spoils the work.</summary>
    [MethodImpl(Stage)]
    public void Sort()
    {
        for (int bucket = 0; bucket < 2 * DigitBuckets.Count; bucket++)
        {
            memory.Integers(LowCounts + bucket) = 0;
        }

        for (int draw = 0; draw < length; draw++)
        {
            memory.Integers(Order + draw) = draw;
            memory.Integers(LowCounts + Digit(draw, DigitBuckets.LowShift))++;
            memory.Integers(HighCounts + Digit(draw, DigitBuckets.HighShift))++;
        }

        Scatter(Order, Work, LowCounts, DigitBuckets.LowShift);
        Scatter(Work, Order, HighCounts, DigitBuckets.HighShift);
    }

    /// <summary>Replaces each draw by its distance from the median, and sorts those.</summary>
    [MethodImpl(Stage)]
    public void Fold()
    {
        double median = Quantile(0.5);
        for (int draw = 0; draw < length; draw++)
        {
            Set(draw, ValueOf(draw) - median);
        }

        Sort();
    }

    /// <summary>The work is each draw in units of the standard deviation.</summary>
    [MethodImpl(Stage)]
    public void Standardise(double deviation)
    {
        double inverse = 1 / Scalar.Max(deviation, 1e-300);
        for (int draw = 0; draw < length; draw++)
        {
            SetWork(draw, deviation > 0 ? ValueOf(draw) * inverse : deviation);
        }
    }

    /// <summary>The work is 1 for each draw up to a quantile, and 0 for the rest.</summary>
    [MethodImpl(Stage)]
    public void MarkBelow(double probability)
    {
        const int BitsOfOne = 0x3F800000;
        int highest = SortKey(memory.Integers(Order + (int)(probability * (length - 1))));
        for (int draw = 0; draw < length; draw++)
        {
            int isAbove = (highest - SortKey(draw)) >> 31;
            memory.Integers(Work + draw) = BitsOfOne & ~isAbove;
        }
    }

    /// <summary>
    /// The work is each draw's normal score, Φ⁻¹((rank - 3/8) / (draws + 1/4)). Ties share their mean rank.
    /// </summary>
    [MethodImpl(Stage)]
    public void Normalise()
    {
        double perRank = 1 / (length + 0.25);
        for (int first = 0, end = 0; first < length; first = end)
        {
            int key = SortKey(memory.Integers(Order + first));
            while (end < length && SortKey(memory.Integers(Order + end)) == key)
            {
                end++;
            }

            double meanRank = (first + 1 + end) * 0.5;
            double score = InverseNormal.At((meanRank - 0.375) * perRank);
            for (int rank = first; rank < end; rank++)
            {
                SetWork(memory.Integers(Order + rank), score);
            }
        }
    }

    [MethodImpl(Inline)]
    private double ValueOf(int draw) => BitConverter.Int32BitsToSingle(memory.Integers(keys + draw));

    [MethodImpl(Inline)]
    private int SortKey(int draw) => memory.Integers(keys + draw) >> DigitBuckets.LowShift;

    [MethodImpl(Inline)]
    private int Digit(int draw, int shift) => (memory.Integers(keys + draw) >> shift) & (DigitBuckets.Count - 1);

    [MethodImpl(Inline)]
    private void SetWork(int draw, double value) =>
        memory.Integers(Work + draw) = BitConverter.SingleToInt32Bits((float)value);

    [MethodImpl(Stage)]
    private void Scatter(int from, int to, int counts, int shift)
    {
        for (int bucket = 0, start = to; bucket < DigitBuckets.Count; bucket++)
        {
            int count = memory.Integers(counts + bucket);
            memory.Integers(counts + bucket) = start;
            start += count;
        }

        for (int place = from; place < from + length; place++)
        {
            int draw = memory.Integers(place);
            ref int nextPlace = ref memory.Integers(counts + Digit(draw, shift));
            memory.Integers(nextPlace) = draw;
            nextPlace++;
        }
    }
}
