using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Comparisons;

/// <summary>
/// A score limit of Miettinen and Nurminen (1985), for a test that is known. A difference or a ratio of true
/// prevalences is a line on which the two apparent ones must lie. The limit is the line whose score statistic is the
/// normal quantile, with the variance taken at the likeliest point of the line. Groups of the same persons have
/// <see cref="PairedScore{T}"/> instead. One index per limit.
/// </summary>
/// <param name="stride">The length of each column of doubles.</param>
internal readonly struct ScoreKernel(int stride) : IVectorKernel
{
    public const int ReferenceShare = 0;
    public const int ReferenceTested = 1;
    public const int OtherShare = 2;
    public const int OtherTested = 3;
    public const int FalsePositive = 4;

    /// <summary>1 for a ratio, and 0 for a difference.</summary>
    public const int IsRatio = 5;

    /// <summary>The normal quantile: above zero for a lower limit, and below for an upper one.</summary>
    public const int Statistic = 6;

    /// <summary>For pairs, the share that was positive in both groups; otherwise below zero.</summary>
    public const int BothShare = 7;

    /// <summary>The result: a difference of apparent prevalences, or the log of a ratio of true ones.</summary>
    public const int Limit = 8;
    public const int Columns = 9;

    /// <summary>The log of a ratio is sought this far to either side.</summary>
    public const double Reach = 30;

    private const int Halvings = 60;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T isRatio = T.Load(memory, (IsRatio * stride) + index) > 0.0;
        T falsePositive = T.Load(memory, (FalsePositive * stride) + index);
        T statistic = T.Load(memory, (Statistic * stride) + index);
        Arm<T> reference = new(
            T.Load(memory, (ReferenceShare * stride) + index),
            T.Load(memory, (ReferenceTested * stride) + index)
        );
        Arm<T> other = new(
            T.Load(memory, (OtherShare * stride) + index),
            T.Load(memory, (OtherTested * stride) + index)
        );

        PairedScore<T> pairs;
        pairs.Pairs = reference.Tested;
        pairs.Both = T.Load(memory, (BothShare * stride) + index);
        pairs.OnlyReference = reference.Share - pairs.Both;
        pairs.OnlyOther = other.Share - pairs.Both;
        T arePaired = pairs.Both >= 0.0;

        T high = T.Select(isRatio, Reach, 1.0);
        T low = -high;
        for (int halving = 0; halving < Halvings; halving++)
        {
            T middle = (low + high) * 0.5;
            var slopes = Fraction<T>.FromLogit(T.Select(isRatio, middle, 0.0));
            reference.Origin = T.Select(isRatio, falsePositive, T.Max(-middle, 0.0));
            reference.Slope = slopes.Complement;
            other.Origin = T.Select(isRatio, falsePositive, T.Max(middle, 0.0));
            other.Slope = slopes.Value;

            T score = Score(reference, other);
            if (T.Any(arePaired))
            {
                T offset = (other.Slope * reference.Origin) - (reference.Slope * other.Origin);
                score = T.Select(arePaired, pairs.Statistic(offset, other.Slope, reference.Slope), score);
            }

            T isTooLow = score > statistic;
            low = T.Select(isTooLow, middle, low);
            high = T.Select(isTooLow, high, middle);
        }

        T.Store(memory, (Limit * stride) + index, (low + high) * 0.5);
    }

    [MethodImpl(Stage)]
    private static T Score<T>(in Arm<T> reference, in Arm<T> other)
        where T : unmanaged, ILane<T>
    {
        T low = 0.0;
        T high = T.Min(reference.Length, other.Length);
        for (int halving = 0; halving < Halvings; halving++)
        {
            T middle = (low + high) * 0.5;
            T rises = reference.Gradient(middle) + other.Gradient(middle) > 0.0;
            low = T.Select(rises, middle, low);
            high = T.Select(rises, high, middle);
        }

        T likeliest = (low + high) * 0.5;
        T distance =
            (reference.Slope * (other.Share - other.Origin)) - (other.Slope * (reference.Share - reference.Origin));
        T variance =
            (reference.Slope * reference.Slope * other.Variance(likeliest))
            + (other.Slope * other.Slope * reference.Variance(likeliest));
        T tested = reference.Tested + other.Tested;
        return distance / T.Sqrt(T.Max(variance * tested / (tested - 1.0), 1e-300));
    }

    /// <summary>One group's counts, and its apparent prevalence along the line: Origin + Slope · position.</summary>
    private struct Arm<T>(T share, T tested)
        where T : unmanaged, ILane<T>
    {
        public readonly T Share = share;
        public readonly T Tested = tested;
        public T Origin = 0.0;
        public T Slope = 1.0;

        /// <summary>The position at which it reaches 1.</summary>
        public readonly T Length => (1.0 - Origin) / Slope;

        [MethodImpl(Inline)]
        public readonly T Variance(T position)
        {
            T apparent = T.MultiplyAdd(Slope, position, Origin);
            return T.Max(apparent * (1.0 - apparent), 1e-100) / Tested;
        }

        /// <summary>Of the log likelihood.</summary>
        [MethodImpl(Inline)]
        public readonly T Gradient(T position) =>
            Slope * (Share - T.MultiplyAdd(Slope, position, Origin)) / Variance(position);
    }
}
