using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Estimation;

/// <summary>How badly a survey's counts agree with its test, or with the prevalence that a fit gives it.</summary>
internal static class Misfit
{
    /// <summary>The standard errors at which a two-sided test rejects at the 1% level.</summary>
    private const double Rejection = 2.576;

    private static readonly Notice TooFew = OutsideRange("fewer positives than false positives alone would give");
    private static readonly Notice TooMany = OutsideRange("more positives than the sensitivity allows");
    private static readonly Notice FarTooFew = OutsideRange(
        "the data contradict the test's figures: far fewer positives than false positives alone would give"
    );
    private static readonly Notice FarTooMany = OutsideRange(
        "the data contradict the test's figures: far more positives than the sensitivity allows"
    );

    /// <summary>Whether the Rogan-Gladen value lies more than two standard errors outside [0, 1].</summary>
    public static bool ContradictsTest(in Survey survey)
    {
        double sensitivity = survey.Sensitivity.Value;
        double specificity = survey.Specificity.Value;
        double corrected = RoganGladen.Correct(survey.Apparent, sensitivity, specificity);
        double edge = Math.Clamp(corrected, 0, 1);
        DoubleLane error = RoganGladen.StandardError<DoubleLane>(
            apparent: corrected < 0 ? 1 - specificity : sensitivity,
            survey.TestedCount,
            edge,
            survey.Sensitivity.Variance,
            survey.Specificity.Variance,
            youden: sensitivity + specificity - 1
        );
        return Math.Abs(corrected - edge) > 2 * DoubleLane.First(error);
    }

    /// <summary>Whether the counts' own estimate lies outside the interval, and they would reject its mean.</summary>
    public static bool ConflictsWithPrior(in Survey survey, PosteriorSummary posterior)
    {
        double own = OwnEstimate(survey);
        bool isOutside = own < posterior.Lower || own > posterior.Upper;
        return isOutside
            && StandardErrors(survey, posterior.Mean) > Rejection
            && StandardErrors(
                survey with
                {
                    Sensitivity = survey.Sensitivity.AsPrior,
                    Specificity = survey.Specificity.AsPrior,
                },
                posterior.Mean
            ) > Rejection;
    }

    /// <summary>
    /// Whether the counts would reject the whole interval. Among many groups, chance alone makes some reject their
    /// means.
    /// </summary>
    public static bool IsPulledAway(in Survey survey, PosteriorSummary posterior)
    {
        double own = OwnEstimate(survey);
        double nearest = Math.Min(Math.Max(own, posterior.Lower), posterior.Upper);
        return nearest != own && StandardErrors(survey, nearest) > Rejection;
    }

    /// <summary>
    /// The distance of the counts from a prevalence: the root of the binomial deviance, which holds for small counts
    /// too. An uncertain test adds to the variance, and so counts as a smaller sample.
    /// </summary>
    public static double StandardErrors(in Survey survey, double prevalence)
    {
        double diseased = Rates.ToPools(prevalence, survey);
        double observed = survey.Apparent;
        double expected = Rates.Apparent(diseased, survey.Sensitivity.Value, survey.Specificity.Value);
        double divergence = RelativeEntropy(observed, expected) + RelativeEntropy(1 - observed, 1 - expected);

        double midpoint = (observed + expected) / 2;
        double testVariance =
            (diseased * diseased * survey.Sensitivity.Variance)
            + ((1 - diseased) * (1 - diseased) * survey.Specificity.Variance);
        double size = 1 / ((1 / survey.TestedCount) + (testVariance / (midpoint * (1 - midpoint))));
        return Math.Sqrt(2 * size * Math.Max(divergence, 0));
    }

    /// <summary>For a Rogan-Gladen value outside [0, 1].</summary>
    public static Notice OutsideRange(double unclipped, bool contradicts) =>
        (unclipped < 0, contradicts) switch
        {
            (true, false) => TooFew,
            (true, true) => FarTooFew,
            (false, false) => TooMany,
            (false, true) => FarTooMany,
        };

    private static Notice OutsideRange(string reason) => new(NoticeCode.OutsideRange, Status.OutOfRange, reason);

    private static double OwnEstimate(in Survey survey)
    {
        double share = RoganGladen.Correct(survey.Apparent, survey.Sensitivity.Value, survey.Specificity.Value);
        return Rates.FromPools(Math.Clamp(share, 0, 1), survey);
    }

    private static double RelativeEntropy(double share, double expected) =>
        share == 0 ? 0 : share * Math.Log(share / expected);
}
