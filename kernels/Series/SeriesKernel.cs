using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Series;

/// <summary>Summarises stored draws of a quantity that is never negative. One index per series.</summary>
/// <param name="draws">Where the series begin. Each holds its chains one after another.</param>
/// <param name="length">The draws in a series.</param>
/// <param name="chains">How many chains it holds. Each has an even number of draws.</param>
/// <param name="summaries">In the doubles: the settings, and then each series' summary.</param>
/// <param name="scratch">In the integers: <see cref="ScratchLength"/> for each series.</param>
internal readonly struct SeriesKernel(int draws, int length, int chains, int summaries, int scratch)
    : IEitherPrecisionKernel
{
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
    public const int BulkEffectiveDraws = 12;
    public const int TailEffectiveDraws = 13;
    public const int Fields = 14;

    /// <summary>The tail's effective size is that of this quantile, or of its mirror if that is less.</summary>
    private const double TailProbability = 0.05;

    public static int ScratchLength(int length) => (3 * length) + (2 * DigitBuckets.Count);

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int series = draws + (index * length);
        int summary = summaries + ((index + 1) * Fields);
        var ranked = new RankedDraws<TMemory>(memory, scratch + (index * ScratchLength(length)), length);
        var halves = new SplitChains<TMemory>(memory, ranked.Work, length, chains);

        double least = WriteMoments<T, TMemory>(memory, series, summary);
        for (int draw = 0; draw < length; draw++)
        {
            ranked.Set(draw, T.First(T.Load(memory, series + draw)) - least);
        }

        ranked.Sort();
        ranked.Standardise(memory.Doubles(summary + StandardDeviation));
        halves.Centre();
        memory.Doubles(summary + EffectiveDraws) = Scalar.Min(halves.EffectiveDraws(), length);
        WriteQuantiles(memory, ranked, summary, least);
        WriteRankDiagnostics(memory, ranked, ref halves, summary);
    }

    /// <summary>Those of Vehtari and others (2021). Afterwards the draws are folded about their median.</summary>
    [MethodImpl(Stage)]
    private static void WriteRankDiagnostics<TMemory>(
        TMemory memory,
        in RankedDraws<TMemory> ranked,
        ref SplitChains<TMemory> halves,
        int summary
    )
        where TMemory : struct, IMemory
    {
        double tail = 1e300;
        for (int side = 0; side < 2; side++)
        {
            ranked.MarkBelow(TailProbability + (side * (1 - (2 * TailProbability))));
            halves.Centre();
            tail = Scalar.Min(tail, halves.EffectiveDraws());
        }

        memory.Doubles(summary + TailEffectiveDraws) = tail;

        ranked.Normalise();
        halves.Centre();
        double bulkRHat = halves.RHat();
        memory.Doubles(summary + BulkEffectiveDraws) = halves.EffectiveDraws();

        ranked.Fold();
        ranked.Normalise();
        halves.Centre();
        memory.Doubles(summary + RHat) = Scalar.Max(bulkRHat, halves.RHat());
    }

    /// <summary>
    /// A quantile's Monte Carlo error: half the distance between the quantiles one standard error to either side.
    /// </summary>
    [MethodImpl(Stage)]
    private static double ErrorAt<TMemory>(in RankedDraws<TMemory> ranked, double probability, double effectiveDraws)
        where TMemory : struct, IMemory
    {
        double step = Diagnostics.ProbabilityError(probability, effectiveDraws);
        double above = ranked.Quantile(Scalar.Min(probability + step, 1));
        double below = ranked.Quantile(Scalar.Max(probability - step, 0));
        return (above - below) / 2;
    }

    [MethodImpl(Stage)]
    private void WriteQuantiles<TMemory>(TMemory memory, in RankedDraws<TMemory> ranked, int summary, double least)
        where TMemory : struct, IMemory
    {
        double alpha = memory.Doubles(summaries + Alpha);
        double lower = ranked.Quantile(alpha / 2);
        double upper = ranked.Quantile(1 - (alpha / 2));
        double massBelow = alpha / 2;
        if (memory.Doubles(summaries + WantsShortest) > 0)
        {
            int outside = (int)(alpha * (length - 1));
            upper = 1e300;
            for (int below = 0; below <= outside; below++)
            {
                double from = ranked.AtRank(below);
                double to = ranked.AtRank(below + length - 1 - outside);
                if (to - from < upper - lower)
                {
                    lower = from;
                    upper = to;
                    massBelow = (double)below / (length - 1);
                }
            }
        }

        double effective = memory.Doubles(summary + EffectiveDraws);
        double lowerError = ErrorAt(ranked, massBelow, effective);
        double upperError = ErrorAt(ranked, massBelow + 1 - alpha, effective);
        memory.Doubles(summary + LimitError) = Diagnostics.LimitError(
            lowerError,
            upperError,
            upper - lower,
            alpha * effective
        );
        memory.Doubles(summary + Lower) = least + lower;
        memory.Doubles(summary + Upper) = least + upper;
        memory.Doubles(summary + Median) = least + ranked.Quantile(0.5);
        memory.Doubles(summary + LowerQuartile) = least + ranked.Quantile(0.25);
        memory.Doubles(summary + UpperQuartile) = least + ranked.Quantile(0.75);
    }

    /// <returns>The least draw.</returns>
    [MethodImpl(Stage)]
    private double WriteMoments<T, TMemory>(TMemory memory, int series, int summary)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        double centre = T.First(T.Load(memory, series));
        double threshold = memory.Doubles(summaries + Threshold);
        double least = centre;
        double sum = 0;
        double squares = 0;
        int zeros = 0;
        int above = 0;
        for (int draw = series; draw < series + length; draw++)
        {
            double value = T.First(T.Load(memory, draw));
            sum += value - centre;
            squares += (value - centre) * (value - centre);
            least = Scalar.Min(value, least);

            // Sign bits, since these comparisons are unpredictable.
            zeros += (int)((BitConverter.DoubleToInt64Bits(value) - 1) >>> 63);
            above += (int)(BitConverter.DoubleToInt64Bits(threshold - value) >>> 63);
        }

        double offset = sum / length;
        memory.Doubles(summary + Mean) = centre + offset;
        memory.Doubles(summary + StandardDeviation) = Math.Sqrt(Scalar.Max((squares / length) - (offset * offset), 0));
        memory.Doubles(summary + ProbabilityZero) = (double)zeros / length;
        memory.Doubles(summary + ProbabilityAbove) = (double)above / length;
        return least;
    }
}
