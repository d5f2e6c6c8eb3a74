using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// Sterne (1954). A count k below x joins the p-value at the p where P(X = k) = P(X = x), and the p-value just after
/// that jump grows with k. The answer is the first jump accepted, or a crossing just before it.
/// </summary>
internal readonly struct Sterne : IExactLimit
{
    [MethodImpl(Stage)]
    public static T LowerLogit<T>(in BinomialTail<T> observed, T alpha, T normalQuantile)
        where T : unmanaged, ILane<T>
    {
        T x = observed.Count;
        T n = observed.Trials;
        T anchorOdds = x / (n - x + 1.0);
        var anchor = new Fraction<T>(x / (n + 1.0), (n - x + 1.0) / (n + 1.0));
        T anchorLogit = Functions.Log(anchorOdds);
        T anchorLogMass = observed.LogMass(anchor);

        // The anchor is the jump of x - 1, where the p-value is 1. No count has joined at -1.
        T rejected = -1.0;
        T rejectedLogit = ClopperPearson.Floor(observed, alpha);
        T accepted = x - 1.0;
        T acceptedLogit = anchorLogit;
        T beforeJump = 1.0 - Functions.Exp(anchorLogMass);
        var nearLimit = Fraction<T>.FromLogit(ClopperPearson.Guess(x, n - x + 1.0, normalQuantile));
        T guess = TwoTails.GuessLowerCount(n, nearLimit, normalQuantile) + 1.0;
        TailPair<T> tails = TailPair<T>.Unknown();
        T open = accepted - rejected > 1.0;
        for (int probes = 0; T.Any(open); probes++)
        {
            T wished = T.Floor(probes < 8 ? guess : (accepted + rejected) * 0.5);
            T between = T.Select(wished > rejected, T.Min(wished, accepted - 1.0), rejected + 1.0);
            T k = T.Select(open, between, accepted);
            BinomialTail<T> opposite = TwoTails.LowerTail(k, n);
            T logit = anchorLogit + ((opposite.LogMass(anchor.Mirrored) - anchorLogMass) / (x - k));
            var p = Fraction<T>.FromLogit(logit);
            tails.MoveTo(observed, opposite, p, open);
            T mass = tails.Upper.Derivative / (x * p.Complement);
            T value = tails.Upper.Value + tails.Lower.Value;

            T accept = open & (value > alpha);
            T reject = T.AndNot(open, accept);
            accepted = T.Select(accept, k, accepted);
            acceptedLogit = T.Select(accept, logit, acceptedLogit);
            beforeJump = T.Select(accept, value - mass, beforeJump);
            rejected = T.Select(reject, k, rejected);
            rejectedLogit = T.Select(reject, logit, rejectedLogit);
            open &= accepted - rejected > 1.0;

            // Newton's step on the logarithm of the p-value, which gains about one mass per count.
            guess = k + (Functions.Log(alpha / value) * value / mass) + 1.0;
        }

        acceptedLogit = TwoTails.Jump(observed, accepted, acceptedLogit);
        T crosses = beforeJump > alpha;
        if (!T.Any(crosses))
        {
            return acceptedLogit;
        }

        // With no lower tail the crossing is the one-sided limit, near which P(X ≥ x) ≈ n p / x if x is 1.
        T start = T.Select(x > 1.0, acceptedLogit, T.Min(acceptedLogit, Functions.Log(alpha / n)));
        T crossing = TwoTails.Crossing(
            observed,
            ref tails,
            rejected,
            alpha,
            rejectedLogit,
            acceptedLogit,
            start,
            crosses
        );
        return T.Select(crosses, crossing, acceptedLogit);
    }
}
