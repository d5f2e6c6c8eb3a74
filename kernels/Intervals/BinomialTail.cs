using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// P(X = x) and P(X ≥ x) for X ~ Binomial(n, p), as functions of p. A lower tail is the upper tail of n - X.
/// </summary>
/// <remarks>
/// The counts need not be whole: the tail is the incomplete Beta function I_p(x, n - x + 1), and factorials are Gamma
/// functions.
/// </remarks>
internal readonly struct BinomialTail<T>
    where T : unmanaged, ILane<T>
{
    private const int MostTerms = 100_000;

    public readonly T Count;
    public readonly T Trials;

    /// <summary>log P(X = x) at p = x / n.</summary>
    private readonly T _logPeak;

    /// <summary>For 0 &lt; <paramref name="count"/> ≤ <paramref name="trials"/>.</summary>
    [MethodImpl(Stage)]
    public BinomialTail(T count, T trials)
    {
        Count = count;
        Trials = trials;
        T rest = T.Select(count < trials, trials - count, 1.0);
        T peak =
            Functions.StirlingError(trials)
            - Functions.StirlingError(count)
            - Functions.StirlingError(rest)
            + T.MultiplyAdd(T.Log(trials / (count * rest)), 0.5, -Functions.HalfLogTwoPi);
        _logPeak = T.Select(count < trials, peak, 0.0);
    }

    /// <summary>The saddle-point form of Loader (2000), whose error does not grow with n.</summary>
    [MethodImpl(Stage)]
    public T LogMass(in Fraction<T> p)
    {
        T rest = Trials - Count;
        T hits = Trials * p.Value / Count;
        T misses = Trials * p.Complement / T.Select(rest > 0.0, rest, 1.0);
        T restTerm = T.Select(rest > 0.0, rest * (T.Log(misses) - (misses - 1.0)), -misses);
        return T.MultiplyAdd(Count, T.Log(hits) - (hits - 1.0), _logPeak + restTerm);
    }

    /// <summary>
    /// d log P(X ≥ x) / d logit p = x (1 - p) P(X = x) / P(X ≥ x), for x at or above about the mean. It is the value of
    /// the continued fraction of DiDonato and Morris (1992), which has positive terms and needs few of them away from
    /// the mean.
    /// </summary>
    [MethodImpl(Stage)]
    public T Slope(in Fraction<T> p, T wanted)
    {
        T a = Count;
        T b = Trials - Count + 1.0;
        T x = p.Value;
        T growth = p.Complement + 1.0;
        T drift = (a * p.Complement) - (b * x) + 1.0;
        T top = a * drift / (a + 1.0);
        T previousTop = 1.0;
        T bottom = 1.0;
        T previousBottom = 0.0;
        T inverse = x / (a + 1.0);
        T inverseX = 1.0 / x;
        T m = 0.0;
        T result = 1.0;
        T open = wanted;

        // A whole b ends the fraction at its b-th term. Any other lets b - m go on below zero.
        T leastGap = T.Select(T.Floor(b) < b, -1e30, 0.0);
        for (int terms = 0; terms < MostTerms && T.Any(open); terms += 4)
        {
            for (int term = 0; term < 4; term++)
            {
                T before = a + m;
                m += 1.0;
                T shared = m * T.Max(b - m, leastGap) * inverse;
                T numerator = before * (before + b) * inverse * shared;
                T after = a + m;
                inverse = x / (after + m + 1.0);
                T denominator = T.MultiplyAdd(after * T.MultiplyAdd(m, growth, drift), inverse * inverseX, m + shared);
                T nextTop = T.MultiplyAdd(denominator, top, numerator * previousTop);
                T nextBottom = T.MultiplyAdd(denominator, bottom, numerator * previousBottom);
                previousTop = top;
                previousBottom = bottom;
                top = nextTop;
                bottom = nextBottom;
            }

            T scale = 1.0 / bottom;
            top *= scale;
            previousTop *= scale;
            previousBottom *= scale;
            bottom = 1.0;

            // A finished position keeps its value, so that no result depends on its neighbours in the lane.
            result = T.Select(open, top, result);
            open &= T.Abs((top * previousBottom) - previousTop) > T.Abs(previousTop) * 1e-13;
        }

        return result;
    }

    [MethodImpl(Stage)]
    public TailPoint<T> At(in Fraction<T> p, T wanted) => At(p, T.Exp(LogMass(p)), wanted);

    /// <summary>For a caller that knows P(X = x) already.</summary>
    [MethodImpl(Stage)]
    public TailPoint<T> At(in Fraction<T> p, T mass, T wanted)
    {
        T derivative = Count * p.Complement * mass;
        T bend = (Count * p.Complement) - ((Trials - Count + 1.0) * p.Value);
        return new(derivative / Slope(p, wanted), derivative, bend);
    }
}

/// <summary>
/// An upper tail at one p, with its derivative in logit p and the derivative of that derivative's logarithm.
/// </summary>
internal readonly struct TailPoint<T>(T value, T derivative, T bend)
    where T : unmanaged, ILane<T>
{
    public readonly T Value = value;
    public readonly T Derivative = derivative;
    public readonly T Bend = bend;
}
