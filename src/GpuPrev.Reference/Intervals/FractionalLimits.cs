using MathNet.Numerics;

namespace GpuPrev.Reference;

/// <summary>
/// Clopper and Pearson's test for counts that need not be whole, in its form as Beta distributions (Korn and Graubard,
/// 1998).
/// </summary>
internal static class FractionalLimits
{
    /// <summary>P(X ≥ x) = I_p(x, n - x + 1), and P(X ≤ x) is its mirror image.</summary>
    public static (double AtLeast, double AtMost) Tails(double x, double n, double p) =>
        (AtLeast(x, n, p), AtLeast(n - x, n, 1 - p));

    public static (double Lower, double Upper) ClopperPearson(double x, double n, double alpha)
    {
        double lower = x == 0 ? 0 : Crossing(p => Tails(x, n, p).AtLeast > alpha / 2);
        double upper = x == n ? 1 : Crossing(p => Tails(x, n, p).AtMost < alpha / 2);
        return (lower, upper);
    }

    private static double AtLeast(double x, double n, double p) =>
        x == 0 ? 1 : SpecialFunctions.BetaRegularized(x, n - x + 1, Math.Clamp(p, 0, 1));

    /// <summary>The least p at which a condition holds, by bisection of the logit.</summary>
    private static double Crossing(Func<double, bool> holds)
    {
        double low = -700;
        double high = 40;
        while (high - low > 1e-12)
        {
            double middle = (low + high) / 2;
            (low, high) = holds(SpecialFunctions.Logistic(middle)) ? (low, middle) : (middle, high);
        }

        return SpecialFunctions.Logistic(high);
    }
}
