using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace GpuPrev.Reference;

/// <summary>Se or Sp: a validation study if it has a size, and otherwise a distribution.</summary>
internal sealed record Validation(ScaledBeta Prior, double Size)
{
    public ScaledBeta ForLowerLimits => Size == 0 ? Prior : MeldedLimits.ForLowerLimits(Prior.A - 1, Size);

    public ScaledBeta ForUpperLimits => Size == 0 ? Prior : MeldedLimits.ForUpperLimits(Prior.A - 1, Size);
}

/// <summary>The melded limits of Bayer, Fay and Graubard (2023), by adaptive integrals over Se and Sp.</summary>
internal static class MeldedLimits
{
    public static ScaledBeta ForLowerLimits(double x, double n) => x == 0 ? new(1, 1, 0, 0) : new(x, n - x + 1, 0, 1);

    public static ScaledBeta ForUpperLimits(double x, double n) => x == n ? new(1, 1, 1, 1) : new(x + 1, n - x, 0, 1);

    public static (double Lower, double Upper) Limits(double x, double n, Validation se, Validation sp, double alpha)
    {
        // Each is the log of a one-sided p-value against the prevalence t.
        double LogAtLeast(double t) =>
            se.ForUpperLimits.LogExpectation(
                (truePositive, _) =>
                    sp.ForLowerLimits.LogExpectation(
                        (_, falsePositive) => LogBelow(x, n - x + 1, (t * truePositive) + ((1 - t) * falsePositive))
                    )
            );
        double LogAtMost(double t) =>
            se.ForLowerLimits.LogExpectation(
                (_, falseNegative) =>
                    sp.ForUpperLimits.LogExpectation(
                        (trueNegative, _) => LogBelow(n - x, x + 1, (t * falseNegative) + ((1 - t) * trueNegative))
                    )
            );

        double logTail = Math.Log(alpha / 2);
        double lower = x == 0 ? 0 : Crossing(t => LogAtLeast(t) - logTail);
        double upper = x == n ? 1 : Crossing(t => logTail - LogAtMost(t));
        return (lower, upper);
    }

    /// <summary>Where the tail underflows, its leading term keeps the logarithm rising.</summary>
    private static double LogBelow(double a, double b, double value)
    {
        double tail = SpecialFunctions.BetaRegularized(a, b, Math.Clamp(value, 0, 1));
        return tail > 1e-250
            ? Math.Log(tail)
            : (a * Math.Log(value)) + (b * Math.Log(1 - value)) - SpecialFunctions.BetaLn(a, b) - Math.Log(a);
    }

    /// <summary>
    /// Where a rising function of the prevalence passes zero, or the end at which it is nearest to doing so.
    /// </summary>
    private static double Crossing(Func<double, double> rising)
    {
        const double Reach = 34;
        double AtLogit(double logit) => Math.Asinh(Math.Clamp(rising(SpecialFunctions.Logistic(logit)), -1e12, 1e12));
        if (AtLogit(-Reach) >= 0)
        {
            return 0;
        }

        if (AtLogit(Reach) <= 0)
        {
            return 1;
        }

        // The search reports failure when rounding keeps the function from zero, but has closed in all the same.
        Brent.TryFindRoot(AtLogit, -Reach, Reach, accuracy: 1e-8, maxIterations: 80, out double root);
        return SpecialFunctions.Logistic(root);
    }
}
