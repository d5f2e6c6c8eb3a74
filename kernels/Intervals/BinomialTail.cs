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

    [MethodImpl(Stage)]
    public TailPoint<T> At(in Fraction<T> p, T wanted) => At(p, T.Exp(LogMass(p)), wanted);

    /// <summary>For a caller that knows P(X = x) already.</summary>
    [MethodImpl(Stage)]
    public TailPoint<T> At(in Fraction<T> p, T mass, T wanted)
    {
        T derivative = Count * p.Complement * mass;
        T bend = (Count * p.Complement) - ((Trials - Count + 1.0) * p.Value);
        T slope = IncompleteBeta.Slope(Count, Trials - Count + 1.0, p, wanted, tolerance: 1e-13);
        return new(derivative / slope, derivative, bend);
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
