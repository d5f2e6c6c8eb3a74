using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// P(X ≥ x) / P(X = x), term by term: 1 + r₁ + r₁ r₂ + …, with r = (n - k) / (k + 1) · odds. That takes about six standard
/// deviations' worth of terms, each a fifth of the work of a continued fraction's, so it is quicker for a modest variance.
/// </summary>
internal static class TailSum
{
    private const double MostVariance = 900;

    /// <summary>So many terms share one division.</summary>
    private const int TermsAtOnce = 12;

    /// <summary>Whether the sum ends, and is the quicker.</summary>
    [MethodImpl(Inline)]
    public static T Suits<T>(T count, T trials)
        where T : unmanaged, ILane<T>
    {
        T rest = trials - count;
        return (T.Floor(rest) >= rest) & (count >= 1.0) & (count * rest < trials * MostVariance);
    }

    /// <summary>For p at or below about x / n. It is 1 in the positions that are not <paramref name="wanted"/>.</summary>
    [MethodImpl(Stage)]
    public static T OverMass<T>(T count, T trials, in Fraction<T> p, T wanted)
        where T : unmanaged, ILane<T>
    {
        const double Negligible = 2e-16;
        T odds = p.Value / p.Complement;
        T above = trials - count;
        T next = count + 1.0;
        T sum = 1.0;
        T term = T.Select(wanted, 1.0, 0.0);
        while (T.Any(term > 0.0))
        {
            // The new terms' sum, and the last of them, are held as multiples of their common denominator.
            T added = 0.0;
            T denominator = 1.0;
            for (int each = 0; each < TermsAtOnce; each++)
            {
                term *= above * odds;
                added = T.MultiplyAdd(added, next, term);
                denominator *= next;
                above -= 1.0;
                next += 1.0;
            }

            T inverse = 1.0 / denominator;
            sum = T.MultiplyAdd(added, inverse, sum);
            term *= inverse;

            // A finished position adds nothing more, so that no result depends on its neighbours in the lane.
            term = T.Select(term > sum * Negligible, term, 0.0);
        }

        return sum;
    }
}
