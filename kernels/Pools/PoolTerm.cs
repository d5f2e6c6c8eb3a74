using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// One factor of the likelihood of unequal pools: those of one size that had one result. A count of zero adds nothing,
/// and pads a row to the length of its batch.
/// </summary>
internal static class PoolTerm
{
    public const int Size = 0;

    /// <summary>How many pools: above zero if they were positive, and below if they were negative.</summary>
    public const int Count = 1;
    public const int Length = 2;

    /// <summary>The chance of a positive result, s Se + (1 - s) F, for the share s of pools that hold a case.</summary>
    [MethodImpl(Inline)]
    public static Fraction<T> Chance<T>(in Fraction<T> share, in Fraction<T> truePositive, in Fraction<T> falsePositive)
        where T : unmanaged, ILane<T>
    {
        T least = T.IsDouble ? 1e-305 : 1e-36;
        T positive = T.MultiplyAdd(share.Value, truePositive.Value, share.Complement * falsePositive.Value);
        T negative = T.MultiplyAdd(share.Value, truePositive.Complement, share.Complement * falsePositive.Complement);
        return new(T.Max(positive, least), T.Max(negative, least));
    }

    /// <summary>
    /// A test that misses nothing is negative with the chance Sp exp(-exposure), which would underflow. The excess of
    /// its exposure over the one returned is to be taken from its log.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Capped<T>(T exposure)
        where T : unmanaged, ILane<T> => T.Min(exposure, 60.0);

    /// <summary>What negative pools add to the log likelihood.</summary>
    [MethodImpl(Inline)]
    public static T OfNegatives<T>(T pools, T exposure, in Fraction<T> truePositive, in Fraction<T> falsePositive)
        where T : unmanaged, ILane<T>
    {
        T capped = Capped(exposure);
        T chance = T.MultiplyAdd(
            falsePositive.Complement - truePositive.Complement,
            T.Exp(-capped),
            truePositive.Complement
        );
        T excess = T.Select(truePositive.Complement > 0.0, 0.0, exposure - capped);
        return pools * (T.Log(T.Max(chance, Functions.Tiny<T>())) - excess);
    }

    /// <summary>What positive pools add. An impossible result costs far more than any prior can repay.</summary>
    [MethodImpl(Inline)]
    public static T OfPositives<T>(T pools, T exposure, in Fraction<T> truePositive, in Fraction<T> falsePositive)
        where T : unmanaged, ILane<T> =>
        pools * T.Log(Chance(Posterior.Pooling.ShareAt(exposure), truePositive, falsePositive).Value);

    /// <summary>What a term adds, where the lane may hold both results.</summary>
    [MethodImpl(Stage)]
    public static T LogLikelihood<T>(T count, T exposure, in Fraction<T> truePositive, in Fraction<T> falsePositive)
        where T : unmanaged, ILane<T>
    {
        T isPositive = count > 0.0;
        T isNegative = count < 0.0;
        T positives = T.Any(isPositive) ? OfPositives(count, exposure, truePositive, falsePositive) : 0.0;
        T negatives = T.Any(isNegative) ? OfNegatives(-count, exposure, truePositive, falsePositive) : 0.0;
        return T.Select(isPositive, positives, T.Select(isNegative, negatives, 0.0));
    }
}
