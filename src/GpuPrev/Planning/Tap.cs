using GpuPrev.Kernels.Intervals;
using GpuPrev.Priors;

namespace GpuPrev;

/// <summary>
/// The ratio of test positives to actual positives, and what goes with it. A number that the input does not fix is NaN.
/// </summary>
public sealed record TapRatio
{
    internal TapRatio() { }

    /// <summary>The ratio: above 1 the test overstates prevalence.</summary>
    public double Value { get; internal init; } = double.NaN;

    /// <summary>The ratio's lower limit, when it comes from an uncertain predictive value or sensitivity.</summary>
    public double Lower { get; internal init; } = double.NaN;

    /// <summary>The ratio's upper limit.</summary>
    public double Upper { get; internal init; } = double.NaN;

    /// <summary>The true prevalence, as given or corrected.</summary>
    public double Prevalence { get; internal init; } = double.NaN;

    /// <summary>The share that tests positive.</summary>
    public double Apparent { get; internal init; } = double.NaN;

    /// <summary>The specificity, as given or implied.</summary>
    public double Specificity { get; internal init; } = double.NaN;

    /// <summary>The chance that a positive result is right.</summary>
    public double PositivePredictiveValue { get; internal init; } = double.NaN;

    /// <summary>The chance that a negative result is right.</summary>
    public double NegativePredictiveValue { get; internal init; } = double.NaN;

    /// <summary>
    /// The size of the bias, |log ratio|, by which tests can be ranked: halving counts as much as doubling.
    /// </summary>
    public double Bias => Math.Abs(Math.Log(Value));
}

/// <summary>
/// The ratio of test to actual positives. Impossible input throws an <see cref="ArgumentException"/> that says why.
/// </summary>
public static class Tap
{
    /// <summary>From a true prevalence: [P Se + (1 - P)(1 - Sp)] / P.</summary>
    public static TapRatio FromPrevalence(double sensitivity, double specificity, double prevalence)
    {
        Require.Proportion(sensitivity, "the sensitivity");
        Require.Proportion(specificity, "the specificity");
        Require.That(prevalence is > 0 and <= 1, "the ratio needs a prevalence above 0 and at most 1");
        double apparent = Estimation.Rates.Apparent(prevalence, sensitivity, specificity);
        return new()
        {
            Value = apparent / prevalence,
            Prevalence = prevalence,
            Apparent = apparent,
            Specificity = specificity,
            PositivePredictiveValue = prevalence * sensitivity / apparent,
            NegativePredictiveValue =
                (1 - prevalence) * specificity / ((prevalence * (1 - sensitivity)) + ((1 - prevalence) * specificity)),
        };
    }

    /// <summary>From an apparent prevalence, through the Rogan-Gladen correction.</summary>
    public static TapRatio FromApparent(double sensitivity, double specificity, double apparent)
    {
        Require.BetterThanChance(sensitivity, specificity);
        double prevalence = RoganGladen.Correct(apparent, sensitivity, specificity);
        Require.That(
            prevalence is > 1e-15 and <= 1 + 1e-15,
            Text.Of($"this test gives an apparent prevalence above {1 - specificity:G6} and up to ")
                + Text.Of($"{sensitivity:G6}, so {apparent:G6} leaves no ratio")
        );
        return FromPrevalence(sensitivity, specificity, Math.Min(prevalence, 1));
    }

    /// <summary>
    /// Se over the positive predictive value. Counts from a confirmed subsample give Clopper-Pearson limits, and where
    /// Se is uncertain too, the two intervals are combined on the log scale (Zou and Donner, 2008).
    /// </summary>
    /// <param name="sensitivity">The sensitivity.</param>
    /// <param name="predictiveValue">The share of test positives that were confirmed.</param>
    /// <param name="apparent">The survey's share of test positives, to correct it.</param>
    /// <param name="level">The interval's level.</param>
    public static TapRatio FromPredictiveValue(
        Proportion sensitivity,
        Proportion predictiveValue,
        double? apparent = null,
        double level = 0.95
    )
    {
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentNullException.ThrowIfNull(predictiveValue);
        Require.Level(level);
        Require.That(apparent is null or (> 0 and <= 1), "the apparent prevalence must be above 0 and at most 1");
        Require.That(
            sensitivity.Value > 0 && predictiveValue.Value > 0,
            "the ratio needs a sensitivity and a predictive value above 0"
        );
        double ratio = sensitivity.Value / predictiveValue.Value;
        var result = new TapRatio { Value = ratio, PositivePredictiveValue = predictiveValue.Value };
        if (apparent is { } share)
        {
            double prevalence = share / ratio;
            double specificity = prevalence < 1 ? 1 - (share * (1 - predictiveValue.Value) / (1 - prevalence)) : 1;
            Require.That(
                prevalence <= 1 && specificity >= 0,
                "the sensitivity, the predictive value and the apparent prevalence contradict each other"
            );
            result = FromPrevalence(sensitivity.Value, specificity, prevalence);
        }

        (double seDown, double seUp) = LogReach(sensitivity, level);
        (double valueDown, double valueUp) = LogReach(predictiveValue, level);
        return sensitivity.IsExact && predictiveValue.IsExact
            ? result
            : result with
            {
                Lower = ratio * Math.Exp(-double.Hypot(seDown, valueUp)),
                Upper = ratio * Math.Exp(double.Hypot(seUp, valueDown)),
            };
    }

    /// <summary>
    /// The prevalence at which the ratio is 1: (1 - Sp) / (2 - Se - Sp). NaN for a perfect test, which is unbiased at
    /// all.
    /// </summary>
    public static double UnbiasedPrevalence(double sensitivity, double specificity)
    {
        Require.Proportion(sensitivity, "the sensitivity");
        Require.Proportion(specificity, "the specificity");
        return (1 - specificity) / (1 - specificity + (1 - sensitivity));
    }

    /// <summary>
    /// The specificity at which the ratio is 1: 1 - (1 - Se) P / (1 - P). NaN where even 0 leaves too few positives.
    /// </summary>
    public static double UnbiasedSpecificity(double sensitivity, double prevalence)
    {
        Require.Proportion(sensitivity, "the sensitivity");
        Require.Proportion(prevalence, "the prevalence");
        return 1 - ((1 - sensitivity) * prevalence / (1 - prevalence)) is >= 0 and var specificity
            ? specificity
            : double.NaN;
    }

    /// <summary>How far the limits lie below and above the value, in logs.</summary>
    private static (double Down, double Up) LogReach(Proportion proportion, double level)
    {
        double Quantile(double probability) =>
            proportion.Low
            + ((proportion.High - proportion.Low) * BetaFit.Quantile(proportion.A, proportion.B, probability));
        (double lower, double upper) =
            proportion.StudySize > 0
            && GpuPrev.Prevalence.Estimate(
                new((long)proportion.A - 1, (long)proportion.StudySize, 1, 1),
                new() { Methods = [Method.ClopperPearson], Level = level }
            )
                is var exact
                ? (exact.Lower, exact.Upper)
                : (Quantile((1 - level) / 2), Quantile((1 + level) / 2));
        return (Math.Log(proportion.Value / lower), Math.Log(upper / proportion.Value));
    }
}
