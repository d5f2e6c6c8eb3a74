using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// P(X ≥ x) and P(X ≤ k) at one p. A search moves p a little and k by one, so each pair is carried over from the last by
/// a short series. Only the first is found afresh.
/// </summary>
/// <param name="p">Where they are known.</param>
/// <param name="upper">P(X ≥ x).</param>
/// <param name="lower">P(X ≤ k), as the upper tail of n - X.</param>
/// <param name="oppositeCount">n - k.</param>
internal struct TailPair<T>(Fraction<T> p, TailPoint<T> upper, TailPoint<T> lower, T oppositeCount)
    where T : unmanaged, ILane<T>
{
    public Fraction<T> P = p;
    public TailPoint<T> Upper = upper;
    public TailPoint<T> Lower = lower;
    private T _oppositeCount = oppositeCount;

    /// <summary>Its count is no neighbour of any, so the first move starts afresh.</summary>
    [MethodImpl(Inline)]
    public static TailPair<T> Unknown() => new(new(0.5, 0.5), new(1.0, 1.0, 0.0), new(1.0, 1.0, 0.0), -2.0);

    /// <summary>The positions that are not [wanted] stay as they are.</summary>
    [MethodImpl(Stage)]
    public void MoveTo(in BinomialTail<T> observed, in BinomialTail<T> opposite, in Fraction<T> to, T wanted)
    {
        T distance = T.Abs(opposite.Count - _oppositeCount);
        T isKnown = distance < 1.5;
        T isNeighbour = wanted & isKnown & (distance > 0.5);
        TailPoint<T> known = Lower;
        if (T.Any(isNeighbour))
        {
            known = TailPoint<T>.Select(isNeighbour, opposite.FromNeighbour(_oppositeCount, P.Mirrored, Lower), Lower);
        }

        Upper = TailPoint<T>.Select(wanted, observed.From(P, Upper, to, wanted, isKnown), Upper);
        Lower = TailPoint<T>.Select(wanted, opposite.From(P.Mirrored, known, to.Mirrored, wanted, isKnown), Lower);
        P = Fraction<T>.Select(wanted, to, P);
        _oppositeCount = T.Select(wanted, opposite.Count, _oppositeCount);
    }
}
