using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// P(X ≥ x) + P(X ≤ k): between two of its jumps, Sterne's or Blaker's p-value is this sum for a fixed k.
/// </summary>
internal static class TwoTails
{
    /// <summary>P(X ≤ k), as the upper tail of n - X. Evaluate it at the mirrored p.</summary>
    [MethodImpl(Inline)]
    public static BinomialTail<T> LowerTail<T>(T k, T trials)
        where T : unmanaged, ILane<T> => new(trials - k, trials);

    /// <summary>
    /// The logit at which k joins. The mirror image of x does so at exactly one half, which rounding must not lose.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Jump<T>(in BinomialTail<T> observed, T k, T found)
        where T : unmanaged, ILane<T> => T.Select(T.Abs(k + observed.Count - observed.Trials) < 0.5, 0.0, found);

    /// <summary>
    /// The count whose lower tail is about the normal tail beyond z (Cornish-Fisher, continuity-corrected).
    /// </summary>
    [MethodImpl(Inline)]
    public static T GuessLowerCount<T>(T trials, in Fraction<T> p, T z)
        where T : unmanaged, ILane<T>
    {
        T mean = trials * p.Value;
        T spread = z * T.Sqrt(mean * p.Complement);
        T skew = T.MultiplyAdd(z * z, 1.0 / 6, -1.0 / 6) * (p.Complement - p.Value);
        return mean - spread + skew - 0.5;
    }

    /// <summary>
    /// The logit at which the sum rises through alpha, given that it is at most alpha at <paramref name="low"/> and
    /// above it at <paramref name="high"/>. The sum falls and then rises, so there is one crossing. For k = -1 there is
    /// no lower tail.
    /// </summary>
    [MethodImpl(Stage)]
    public static T Crossing<T>(
        in BinomialTail<T> observed,
        ref TailPair<T> tails,
        T k,
        T alpha,
        T low,
        T high,
        T start,
        T wanted
    )
        where T : unmanaged, ILane<T>
    {
        T present = k >= 0.0;
        BinomialTail<T> opposite = LowerTail(T.Max(k, 0.0), observed.Trials);
        var search = new RootSearch<T>(low, high, start, wanted);
        do
        {
            tails.MoveTo(observed, opposite, Fraction<T>.FromLogit(search.Logit), search.Open);
            TailPoint<T> upper = tails.Upper;
            TailPoint<T> lower = tails.Lower;
            T sum = upper.Value + T.Select(present, lower.Value, 0.0);
            T falling = T.Select(present, lower.Derivative, 0.0);
            T slope = (upper.Derivative - falling) / sum;
            T curvature =
                (((upper.Derivative * upper.LogDerivativeSlope) + (falling * lower.LogDerivativeSlope)) / sum)
                - (slope * slope);
            search.Step(Functions.Log(sum / alpha), slope, curvature, ((upper.Derivative + falling) / sum) + 1.0);
        } while (search.Continues);

        return search.Logit;
    }
}
