namespace GpuPrev.Kernels.Numerics;

/// <summary>The regularised incomplete Beta function, I_x(a, b).</summary>
internal static class IncompleteBeta
{
    private const int MostTerms = 100_000;

    /// <summary>
    /// d log I / d logit x = x^a (1 - x)^b / (B(a, b) I), for x at or below about the mean. It is the value of the
    /// continued fraction of DiDonato and Morris (1992), which has positive terms and needs few of them away from the
    /// mean.
    /// </summary>
    [MethodImpl(Stage)]
    public static T Slope<T>(T a, T b, in Fraction<T> p, T wanted, double tolerance)
        where T : unmanaged, ILane<T>
    {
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
            open &= T.Abs((top * previousBottom) - previousTop) > T.Abs(previousTop) * tolerance;
        }

        return result;
    }
}
