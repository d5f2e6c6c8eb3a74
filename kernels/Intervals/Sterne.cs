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
        TailPair<T> tails = TailPair<T>.Unknown();
        Jumps<T> jumps = FindJumps(observed, alpha, normalQuantile, ref tails);

        T jump = TwoTails.Jump(observed, jumps.Accepted, jumps.AcceptedLogit);
        T crosses = jumps.BeforeAccepted > alpha;
        if (!T.Any(crosses))
        {
            return jump;
        }

        // With no lower tail the crossing is the one-sided limit, near which P(X ≥ x) ≈ n p / x if x is 1.
        T start = T.Select(observed.Count > 1.0, jump, T.Min(jump, Functions.Log(alpha / observed.Trials)));
        T crossing = TwoTails.Crossing(
            observed,
            ref tails,
            jumps.Rejected,
            alpha,
            jumps.RejectedLogit,
            jump,
            start,
            crosses
        );
        return T.Select(crosses, crossing, jump);
    }

    /// <summary>Narrows the jumps until they are neighbours.</summary>
    [MethodImpl(Stage)]
    private static Jumps<T> FindJumps<T>(in BinomialTail<T> observed, T alpha, T normalQuantile, ref TailPair<T> tails)
        where T : unmanaged, ILane<T>
    {
        T x = observed.Count;
        T n = observed.Trials;
        T anchorOdds = x / (n - x + 1.0);
        var anchor = new Fraction<T>(x / (n + 1.0), (n - x + 1.0) / (n + 1.0));
        T anchorLogit = Functions.Log(anchorOdds);
        T anchorLogMass = observed.LogMass(anchor);

        // The anchor is the jump of x - 1, where the p-value is 1. No count has joined at -1.
        Jumps<T> jumps;
        jumps.Rejected = -1.0;
        jumps.RejectedLogit = ClopperPearson.Floor(observed, alpha);
        jumps.Accepted = x - 1.0;
        jumps.AcceptedLogit = anchorLogit;
        jumps.BeforeAccepted = 1.0 - Functions.Exp(anchorLogMass);
        var nearLimit = Fraction<T>.FromLogit(ClopperPearson.Guess(x, n - x + 1.0, normalQuantile));
        T guess = TwoTails.GuessLowerCount(n, nearLimit, normalQuantile) + 1.0;
        T open = jumps.Accepted - jumps.Rejected > 1.0;
        for (int probes = 0; T.Any(open); probes++)
        {
            T wished = T.Floor(probes < 8 ? guess : (jumps.Accepted + jumps.Rejected) * 0.5);
            T between = T.Select(wished > jumps.Rejected, T.Min(wished, jumps.Accepted - 1.0), jumps.Rejected + 1.0);
            T k = T.Select(open, between, jumps.Accepted);
            BinomialTail<T> opposite = TwoTails.LowerTail(k, n);
            T logit = anchorLogit + ((opposite.LogMass(anchor.Mirrored) - anchorLogMass) / (x - k));
            var p = Fraction<T>.FromLogit(logit);
            tails.MoveTo(observed, opposite, p, open);
            T mass = tails.Upper.Derivative / (x * p.Complement);
            T value = tails.Upper.Value + tails.Lower.Value;

            T accept = open & (value > alpha);
            T reject = T.AndNot(open, accept);
            jumps.Accepted = T.Select(accept, k, jumps.Accepted);
            jumps.AcceptedLogit = T.Select(accept, logit, jumps.AcceptedLogit);
            jumps.BeforeAccepted = T.Select(accept, value - mass, jumps.BeforeAccepted);
            jumps.Rejected = T.Select(reject, k, jumps.Rejected);
            jumps.RejectedLogit = T.Select(reject, logit, jumps.RejectedLogit);
            open &= jumps.Accepted - jumps.Rejected > 1.0;

            // Newton's step on the logarithm of the p-value, which gains about one mass per count.
            guess = k + (Functions.Log(alpha / value) * value / mass) + 1.0;
        }

        return jumps;
    }

    /// <summary>The last count whose jump is known to be rejected, and the first known to be accepted.</summary>
    private struct Jumps<T>
        where T : unmanaged, ILane<T>
    {
        public T Rejected;
        public T RejectedLogit;
        public T Accepted;
        public T AcceptedLogit;

        /// <summary>The p-value just before that jump.</summary>
        public T BeforeAccepted;
    }
}
