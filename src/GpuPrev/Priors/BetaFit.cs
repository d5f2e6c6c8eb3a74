using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace GpuPrev.Priors;

/// <summary>Solves for the Betas that meet two conditions.</summary>
internal static class BetaFit
{
    // The search covers concentrations a + b from e^-6 to e^20.
    private const double LeastLog = -6;
    private const double MostLog = 20;

    public static double Below(double a, double b, double value) => SpecialFunctions.BetaRegularized(a, b, value);

    /// <summary>
    /// As <see cref="Below"/>, for any value and quickly for any shapes: with two large ones the Beta is taken as
    /// normal.
    /// </summary>
    public static double RoughlyBelow(double a, double b, double value)
    {
        if (Math.Min(a, b) < 1e4)
        {
            return Below(a, b, Math.Clamp(value, 0, 1));
        }

        double mean = a / (a + b);
        return MathNet.Numerics.Distributions.Normal.CDF(mean, Math.Sqrt(mean * (1 - mean) / (a + b + 1)), value);
    }

    public static double Quantile(double a, double b, double probability) =>
        SpecialFunctions.Logistic(
            Root(logit => Below(a, b, SpecialFunctions.Logistic(logit)) - probability, -700, 37)
                ?? (Below(a, b, 0.5) > probability ? -700 : 37)
        );

    /// <summary>
    /// An interval that reaches 0 or 1 gives only one percentile, and the estimate is then taken as the mode.
    /// </summary>
    public static Proportion ToInterval(double estimate, double lower, double upper) =>
        (lower, upper) switch
        {
            (0, 1) => Proportion.Flat,
            (_, 1) => WithMode(estimate, lower, 0.025).LastOrDefault(),
            (0, _) => WithMode(estimate, upper, 0.975).LastOrDefault(),
            _ => WithPercentiles(lower, 0.025, upper, 0.975),
        }
        ?? throw new ArgumentException(
            Text.Of($"no Beta has its mode at {estimate} and the interval {lower} to {upper}: ")
                + "give the validation counts, such as 74/100"
        );

    /// <summary>Every Beta with this mean and this probability below a value, least concentrated first.</summary>
    public static List<Proportion> WithMean(double mean, double value, double below) =>
        Scan(concentration => (mean * concentration, (1 - mean) * concentration), value, below);

    public static List<Proportion> WithMode(double mode, double value, double below) =>
        Scan(concentration => (1 + (mode * concentration), 1 + ((1 - mode) * concentration)), value, below);

    /// <summary>
    /// There is exactly one for low &lt; high and belowLow &lt; belowHigh (van Dorp and Mazzuchi, 2000), but it may lie
    /// beyond the search.
    /// </summary>
    public static Proportion? WithPercentiles(double low, double belowLow, double high, double belowHigh)
    {
        (double A, double B) Shapes(double logConcentration)
        {
            double concentration = Math.Exp(logConcentration);
            (double A, double B) At(double logit) =>
                (concentration * SpecialFunctions.Logistic(logit), concentration * SpecialFunctions.Logistic(-logit));
            return At(Root(logit => Below(At(logit).A, At(logit).B, low) - belowLow, -40, 40) ?? 0);
        }

        double? root = Root(
            log =>
            {
                (double a, double b) = Shapes(log);
                return Below(a, b, high) - belowHigh;
            },
            LeastLog,
            MostLog
        );
        return root is { } found ? TryBeta(Shapes(found)) : null;
    }

    public static double? Root(Func<double, double> function, double low, double high)
    {
        if (Brent.TryFindRoot(function, low, high, 1e-13, 300, out double root))
        {
            return root;
        }

        return function(low) * function(high) < 0 ? Bisect(function, low, high) : null;
    }

    /// <summary>Brent's method reports failure when rounding keeps the function above its tolerance.</summary>
    private static double Bisect(Func<double, double> function, double low, double high)
    {
        bool rises = function(low) < 0;
        for (int step = 0; step < 60; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = function(middle) < 0 == rises ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    private static List<Proportion> Scan(Func<double, (double A, double B)> shapes, double value, double below)
    {
        const double Step = 1.0 / 32;
        double Gap(double log)
        {
            (double a, double b) = shapes(Math.Exp(log));
            return Below(a, b, value) - below;
        }

        var found = new List<Proportion>();
        double previous = Gap(LeastLog);
        for (double log = LeastLog; log < MostLog; log += Step)
        {
            // A gap that is all rounding, as for a symmetric Beta's median, fixes no concentration.
            double next = Gap(log + Step);
            if (
                previous < 0 != next < 0
                && Math.Abs(next - previous) > 1e-12 * Math.Exp(Math.Max(log, 0) * 0.75)
                && TryBeta(shapes(Math.Exp(Bisect(Gap, log, log + Step)))) is { } beta
            )
            {
                found.Add(beta);
            }

            previous = next;
        }

        return found;
    }

    private static Proportion? TryBeta((double A, double B) shapes) =>
        Math.Min(shapes.A, shapes.B) >= Proportion.SmallestShape ? Proportion.Beta(shapes.A, shapes.B) : null;
}
