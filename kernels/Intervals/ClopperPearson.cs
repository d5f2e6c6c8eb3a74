using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>Clopper and Pearson (1934): the p at which P(X ≥ x) = alpha / 2. The counts need not be whole.</summary>
internal readonly struct ClopperPearson : IExactLimit
{
    /// <summary>A small fraction of a count has a limit that underflows. One below this logit is left at it.</summary>
    private const double LowestLogit = -300;

    [MethodImpl(Stage)]
    public static T LowerLogit<T>(in BinomialTail<T> observed, T alpha, T normalQuantile)
        where T : unmanaged, ILane<T>
    {
        T a = observed.Count;
        T b = observed.Trials - observed.Count + 1.0;
        T high = AboveMedian(observed);
        T low = Floor(observed, alpha);
        T start = Functions.Clamp(Guess(T.Max(a, 1.0), b, normalQuantile), low, high);
        T isFraction = a < 1.0;
        if (T.Any(isFraction))
        {
            start = T.Select(isFraction, T.Min(GuessBelowOne(a, b, alpha), high), start);
            low = T.Select(isFraction, start - 2.0, low);
        }

        var search = new RootSearch<T>(low, high, start, start > LowestLogit);
        var p = Fraction<T>.FromLogit(start);
        TailPoint<T> tail = observed.At(p, search.Open);
        while (true)
        {
            T slope = tail.Derivative / tail.Value;
            search.Step(
                Functions.Log(tail.Value * 2.0 / alpha),
                slope,
                slope * (tail.LogDerivativeSlope - slope),
                slope + 1.0
            );
            if (!search.Continues)
            {
                return search.Logit;
            }

            var next = Fraction<T>.FromLogit(search.Logit);
            tail = observed.From(p, tail, next, search.Open, isKnown: search.Open);
            p = next;
        }
    }

    /// <summary>The logit of (x + ½) / (n + 1), where P(X ≥ x) exceeds ½.</summary>
    [MethodImpl(Inline)]
    public static T AboveMedian<T>(in BinomialTail<T> observed)
        where T : unmanaged, ILane<T> =>
        Functions.Log((observed.Count + 0.5) / (observed.Trials - observed.Count + 0.5));

    /// <summary>A logit at which P(X ≥ x) ≤ n p / x (Markov) is below alpha / 2.</summary>
    [MethodImpl(Inline)]
    public static T Floor<T>(in BinomialTail<T> observed, T alpha)
        where T : unmanaged, ILane<T> => Functions.Log(alpha * 0.25 * observed.Count / observed.Trials);

    /// <summary>The logit of a Beta(a, b) quantile, by Abramowitz and Stegun 26.5.22.</summary>
    [MethodImpl(Stage)]
    public static T Guess<T>(T a, T b, T z)
        where T : unmanaged, ILane<T>
    {
        T inverseA = 1.0 / T.MultiplyAdd(a, 2.0, -1.0);
        T inverseB = 1.0 / T.MultiplyAdd(b, 2.0, -1.0);
        T inverseH = (inverseA + inverseB) * 0.5;
        T lambda = T.MultiplyAdd(z * z, 1.0 / 6, -0.5);
        T spread = z * T.Sqrt(inverseH * T.MultiplyAdd(lambda, inverseH, 1.0));
        T skew = (inverseB - inverseA) * (lambda + (5.0 / 6) - (inverseH * (2.0 / 3)));
        return T.Log(a / b) - ((spread - skew) * 2.0);
    }

    /// <summary>
    /// For a &lt; 1, from the tail's leading term, p^a / (a B(a, b)) = alpha / 2. The limit is never far below this.
    /// </summary>
    [MethodImpl(Stage)]
    private static T GuessBelowOne<T>(T a, T b, T alpha)
        where T : unmanaged, ILane<T> =>
        T.Max((Functions.Log(alpha * 0.5 * a) + Functions.LogBeta(a, b)) / a, LowestLogit);
}
