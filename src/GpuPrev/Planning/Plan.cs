using GpuPrev.Planning;

namespace GpuPrev;

/// <summary>One arm of a trial.</summary>
/// <param name="Rate">The true rate of the outcome.</param>
/// <param name="Sensitivity">The sensitivity of the test that detects it.</param>
/// <param name="Specificity">That test's specificity.</param>
public readonly record struct TrialArm(double Rate, double Sensitivity, double Specificity)
{
    /// <summary>The rate that the trial will see.</summary>
    public double Observed => Estimation.Rates.Apparent(Rate, Sensitivity, Specificity);
}

/// <summary>
/// Sample sizes that allow for an imperfect test. Impossible input throws an <see cref="ArgumentException"/> that says
/// why.
/// </summary>
public static class Plan
{
    /// <summary>The exact power of Fisher's two-sided test with equal arms.</summary>
    public static double TrialPower(TrialArm control, TrialArm treated, long perGroup, double alpha = 0.05) =>
        new FisherPower(control, treated, alpha).At(perGroup);

    /// <summary>
    /// The smallest arms whose exact power reaches <paramref name="power"/>. Power is not monotone in the size, so a
    /// few larger ones may fall short.
    /// </summary>
    public static SampleSize Trial(TrialArm control, TrialArm treated, double power = 0.8, double alpha = 0.05) =>
        new FisherPower(control, treated, alpha).Size(power);

    /// <summary>
    /// The smallest survey whose interval is expected to be no wider than <paramref name="width"/>, from limit to
    /// limit.
    /// </summary>
    /// <param name="prevalence">The expected true prevalence.</param>
    /// <param name="width">The wanted width.</param>
    /// <param name="sensitivity">What is known of the sensitivity.</param>
    /// <param name="specificity">What is known of the specificity.</param>
    /// <param name="options">The one method and level that the survey will be analysed with.</param>
    public static SampleSize Survey(
        double prevalence,
        double width,
        Proportion sensitivity,
        Proportion specificity,
        EstimateOptions? options = null
    ) => new SurveyWidth(prevalence, sensitivity, specificity, options ?? new()).Size(width);

    /// <summary>
    /// The smallest survey, and its cut-off, that can show freedom from disease (Cameron and Baldock, 1998).
    /// </summary>
    /// <param name="designPrevalence">The least prevalence that must not be missed.</param>
    /// <param name="sensitivity">The test's sensitivity.</param>
    /// <param name="specificity">The test's specificity.</param>
    /// <param name="population">The population's size, or null for an infinite one.</param>
    /// <param name="confidence">The least chance of more positives than the cut-off, at the design prevalence.</param>
    /// <param name="power">The least chance of no more than the cut-off, in a free population.</param>
    public static SampleSize Freedom(
        double designPrevalence,
        double sensitivity,
        double specificity,
        long? population = null,
        double confidence = 0.95,
        double power = 0.95
    ) => new FreedomSurvey(designPrevalence, sensitivity, specificity, population).Size(confidence, power);

    /// <summary>
    /// The confidence that a result affords: the chance of more positives than were seen, at the design prevalence.
    /// </summary>
    /// <remarks>
    /// This shows only that the prevalence is below the design prevalence. <see cref="JudgeFreedom"/> also asks whether
    /// the population looks free.
    /// </remarks>
    public static double FreedomConfidence(
        long positive,
        long tested,
        double designPrevalence,
        double sensitivity,
        double specificity,
        long? population = null
    ) => new FreedomSurvey(designPrevalence, sensitivity, specificity, population).Confidence(positive, tested);

    /// <summary>Whether a result shows freedom from disease, by the two demands of <see cref="Freedom"/>.</summary>
    public static FreedomVerdict JudgeFreedom(
        long positive,
        long tested,
        double designPrevalence,
        double sensitivity,
        double specificity,
        long? population = null,
        double confidence = 0.95,
        double power = 0.95
    ) =>
        new FreedomSurvey(designPrevalence, sensitivity, specificity, population).Judge(
            positive,
            tested,
            confidence,
            power
        );
}

/// <summary>A planned sample.</summary>
public sealed record SampleSize
{
    internal SampleSize(long? size, double achieved)
    {
        Size = size;
        Achieved = achieved;
    }

    /// <summary>
    /// How many to test, in each arm for a trial; null when no number will do, and <see cref="Note"/> says why.
    /// </summary>
    public long? Size { get; }

    /// <summary>
    /// The power, expected width or confidence at that size. For an unreachable width, the narrowest there is.
    /// </summary>
    public double Achieved { get; }

    /// <summary>For a trial: the size from which none of the larger ones that were checked falls short.</summary>
    public long? SteadyFrom { get; internal init; }

    /// <summary>For freedom: the most positives with which the population still counts as free.</summary>
    public long? CutOff { get; internal init; }

    /// <summary>A caution, or the reason why there is no size.</summary>
    public string? Note => Notices.Note;

    internal NoticeList Notices { get; init; } = [];

    /// <summary>No number will do.</summary>
    internal static SampleSize None(double achieved, string reason) =>
        new(null, achieved) { Notices = [new(NoticeCode.NoAnswer, Status.Invalid, reason)] };
}
