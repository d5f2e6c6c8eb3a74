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

    [MethodImpl(Inline)]
    public T LogDerivativeSlope(in Fraction<T> p) => (Count * p.Complement) - ((Trials - Count + 1.0) * p.Value);

    /// <summary>For a caller that knows P(X = x) already.</summary>
    [MethodImpl(Stage)]
    public TailPoint<T> At(in Fraction<T> p, T mass, T wanted)
    {
        T derivative = Count * p.Complement * mass;

        T isSummed = wanted & TailSum.Suits(Count, Trials);
        T tail = mass * TailSum.OverMass(Count, Trials, p, isSummed);
        T needsFraction = T.AndNot(wanted, isSummed);
        if (T.Any(needsFraction))
        {
            T slope = IncompleteBeta.Slope(Count, Trials - Count + 1.0, p, needsFraction, tolerance: 1e-13);
            tail = T.Select(needsFraction, derivative / slope, tail);
        }

        return new(tail, derivative, LogDerivativeSlope(p));
    }

    /// <summary>This tail, from that of a [count] one more or one less: they differ by one mass.</summary>
    [MethodImpl(Stage)]
    public TailPoint<T> FromNeighbour(T count, in Fraction<T> p, in TailPoint<T> known)
    {
        // A tail's derivative is x (1 - p) P(X = x), and also (n - x + 1) p P(X = x - 1).
        T isAbove = Count > count;
        T mass = known.Derivative / T.Select(isAbove, count * p.Complement, (Trials - Count) * p.Value);
        T derivative = mass * T.Select(isAbove, (Trials - count) * p.Value, Count * p.Complement);
        return new(known.Value + T.Select(isAbove, -mass, mass), derivative, LogDerivativeSlope(p));
    }

    /// <summary>
    /// The tail at <paramref name="to"/>, for a caller that knows it at <paramref name="from"/>. If they are close, the
    /// density's series is integrated between them: with u = Δp / p and v = Δp / (1 - p), its terms obey
    /// (k + 1) t(k + 1) = ((x - 1 - k) u - (n - x - k) v) t(k) + (k - n) u v t(k - 1).
    /// </summary>
    [MethodImpl(Stage)]
    public TailPoint<T> From(in Fraction<T> from, in TailPoint<T> known, in Fraction<T> to, T wanted, T isKnown)
    {
        T move = T.Select(from.Value < 0.5, to.Value - from.Value, from.Complement - to.Complement);
        T u = move / from.Value;
        T v = move / from.Complement;
        T ofLast = ((Count - 1.0) * u) - ((Trials - Count) * v);
        T ofPrevious = -Trials * u * v;
        T isNear = wanted & isKnown & (T.Abs(ofLast) + T.Abs(ofPrevious) < 1.0) & (T.Abs(u) + T.Abs(v) < 0.25);
        SumSeries(ofLast, v - u, ofPrevious, u * v, ref isNear, out T density, out T area);

        T derivative = known.Derivative * density * (1.0 + u) * (1.0 - v);
        T value = T.MultiplyAdd(known.Derivative * (u + v), area, known.Value);
        T logDerivativeSlope = LogDerivativeSlope(to);
        T isFar = T.AndNot(wanted, isNear & (value > known.Value * 0.25));
        if (!T.Any(isFar))
        {
            return new(value, derivative, logDerivativeSlope);
        }

        TailPoint<T> afresh = At(to, isFar);
        return new(
            T.Select(isFar, afresh.Value, value),
            T.Select(isFar, afresh.Derivative, derivative),
            logDerivativeSlope
        );
    }

    /// <summary>
    /// Sums the terms, and each over k + 1. A position whose sum does not settle is taken out of
    /// <paramref name="settles"/>.
    /// </summary>
    [MethodImpl(Stage)]
    private static void SumSeries(
        T ofLast,
        T ofLastStep,
        T ofPrevious,
        T ofPreviousStep,
        ref T settles,
        out T density,
        out T area
    )
    {
        const int MostTerms = 24;
        const double Negligible = 1e-15;
        T sum = 1.0;
        T integral = 1.0;
        T previous = 0.0;
        T last = 1.0;
        T open = settles;
        T inverse = 1.0;
        for (int term = 0; term < MostTerms && T.Any(open); term++)
        {
            T next = T.MultiplyAdd(ofLast * inverse, last, ofPrevious * inverse * previous);
            inverse = 1.0 / (term + 2);
            sum += T.Select(open, next, 0.0);
            integral = T.MultiplyAdd(T.Select(open, next, 0.0), inverse, integral);
            open &= T.Abs(next) + T.Abs(last) > Negligible;
            previous = last;
            last = next;
            ofLast += ofLastStep;
            ofPrevious += ofPreviousStep;
        }

        settles = T.AndNot(settles, open);
        density = sum;
        area = integral;
    }
}

/// <summary>
/// An upper tail at one p, with its derivative in logit p and the derivative of that derivative's logarithm.
/// </summary>
internal readonly struct TailPoint<T>(T value, T derivative, T logDerivativeSlope)
    where T : unmanaged, ILane<T>
{
    public readonly T Value = value;
    public readonly T Derivative = derivative;
    public readonly T LogDerivativeSlope = logDerivativeSlope;

    [MethodImpl(Inline)]
    public static TailPoint<T> Select(T mask, in TailPoint<T> whenTrue, in TailPoint<T> whenFalse) =>
        new(
            T.Select(mask, whenTrue.Value, whenFalse.Value),
            T.Select(mask, whenTrue.Derivative, whenFalse.Derivative),
            T.Select(mask, whenTrue.LogDerivativeSlope, whenFalse.LogDerivativeSlope)
        );
}
