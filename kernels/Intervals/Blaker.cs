using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// Blaker (2000). The p-value is P(X ≥ x) plus the largest lower tail that does not exceed it, so nothing below the
/// Clopper-Pearson limit is accepted, and the first jump above that limit is. The answer is that jump or a crossing
/// before it.
/// </summary>
internal readonly struct Blaker : IExactLimit
{
    [MethodImpl(Stage)]
    public static T LowerLogit<T>(in BinomialTail<T> observed, T alpha, T normalQuantile)
        where T : unmanaged, ILane<T>
    {
        T floor = ClopperPearson.LowerLogit(observed, alpha, normalQuantile);
        var p = Fraction<T>.FromLogit(floor);
        T joining = NextToJoin(observed, p, alpha * 0.5, normalQuantile, out TailPoint<T> lower);
        BinomialTail<T> opposite = TwoTails.LowerTail(joining, observed.Trials);
        T derivative = observed.Count * p.Complement * Functions.Exp(observed.LogMass(p));
        var upper = new TailPoint<T>(alpha * 0.5, derivative, observed.LogDerivativeSlope(p));
        var tails = new TailPair<T>(p, upper, lower, opposite.Count);

        // The jump is where the two tails are equal.
        var search = new RootSearch<T>(floor, ClopperPearson.AboveMedian(observed), floor, alpha > 0.0);
        T beforeJump = 0.0;
        while (true)
        {
            T open = search.Open;
            T from = search.Logit;
            T rising = upper.Derivative / upper.Value;
            T falling = lower.Derivative / lower.Value;
            T curvature =
                (rising * (upper.LogDerivativeSlope - rising)) - (falling * (lower.LogDerivativeSlope - falling));
            T logRatio = Functions.Log(upper.Value / lower.Value);
            search.Step(logRatio, rising + falling, curvature, rate: T.Max(rising, falling) + 1.0);

            // Twice the upper tail, less the joining count's own mass, carried over the last small step.
            T step = search.Logit - from;
            T massBefore = lower.Derivative / (opposite.Count * p.Value);
            T mass = massBefore * T.MultiplyAdd(step, joining - (observed.Trials * p.Value), 1.0);
            T upperTail = T.MultiplyAdd(step, upper.Derivative, upper.Value);
            beforeJump = T.Select(open, (upperTail * 2.0) - mass, beforeJump);
            if (!search.Continues)
            {
                break;
            }

            tails.MoveTo(observed, opposite, Fraction<T>.FromLogit(search.Logit), search.Open);
            p = tails.P;
            upper = tails.Upper;
            lower = tails.Lower;
        }

        T jump = TwoTails.Jump(observed, joining, search.Logit);

        // The margin covers the extrapolation; a search that was not needed ends at the jump.
        T crosses = beforeJump > alpha * (1 - 1e-7);
        if (!T.Any(crosses))
        {
            return jump;
        }

        T crossing = TwoTails.Crossing(observed, ref tails, joining - 1.0, alpha, floor, jump, jump, crosses);
        return T.Min(jump, crossing);
    }

    /// <summary>
    /// The least k with P(X ≤ k) above <paramref name="bound"/>, and that tail: a guess, corrected one mass at a time.
    /// </summary>
    [MethodImpl(Stage)]
    private static T NextToJoin<T>(in BinomialTail<T> observed, in Fraction<T> p, T bound, T z, out TailPoint<T> point)
        where T : unmanaged, ILane<T>
    {
        T n = observed.Trials;
        T k = Functions.Clamp(T.Floor(TwoTails.GuessLowerCount(n, p, z) + 1.0), 0.0, observed.Count - 1.0);
        TailPoint<T> guess = TwoTails.LowerTail(k, n).At(p.Mirrored, bound > 0.0);
        T tail = guess.Value;
        T mass = guess.Derivative / ((n - k) * p.Value);
        T odds = p.Value / p.Complement;
        T back = (tail - mass > bound) & (k > 0.0);
        while (T.Any(back))
        {
            tail = T.Select(back, tail - mass, tail);
            mass = T.Select(back, mass * k / ((n - k + 1.0) * odds), mass);
            k = T.Select(back, k - 1.0, k);
            back &= (tail - mass > bound) & (k > 0.0);
        }

        T on = (tail <= bound) & (k + 1.0 < observed.Count);
        while (T.Any(on))
        {
            mass = T.Select(on, mass * (n - k) * odds / (k + 1.0), mass);
            tail = T.Select(on, tail + mass, tail);
            k = T.Select(on, k + 1.0, k);
            on &= (tail <= bound) & (k + 1.0 < observed.Count);
        }

        point = new(tail, (n - k) * p.Value * mass, ((n - k) * p.Value) - ((k + 1.0) * p.Complement));
        return k;
    }
}
