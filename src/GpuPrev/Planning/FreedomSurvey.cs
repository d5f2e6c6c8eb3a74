using GpuPrev.Intervals;
using MathNet.Numerics;

namespace GpuPrev.Planning;

/// <summary>
/// The test of "at least the design prevalence" against freedom, from the exact distribution of the positives.
/// </summary>
internal sealed class FreedomSurvey
{
    private const double Rounding = 1e-12;

    private readonly TrialArm _design;
    private readonly long? _population;

    public FreedomSurvey(double designPrevalence, double sensitivity, double specificity, long? population)
    {
        Require.That(designPrevalence is > 0 and <= 1, "the design prevalence must be above 0 and at most 1");
        Require.BetterThanChance(sensitivity, specificity);
        Require.That(population is null or (>= 1 and <= 1_000_000_000_000), "the population must be from 1 to 1e12");
        _design = new(designPrevalence, sensitivity, specificity);
        _population = population;
    }

    public double Confidence(long positive, long tested)
    {
        Require.That(
            positive >= 0 && positive <= tested && tested is >= 1 and <= Survey.MostTested,
            "the number tested must be from 1 to 1e9, and the positives from 0 to that"
        );
        Require.That(!(tested > _population), "more tested than the population holds");

        // The fewest cases that make up the design prevalence.
        return 1
            - (
                _population is { } size
                    ? CountDistribution
                        .Misclassified(
                            size,
                            (long)Math.Ceiling(_design.Rate * size * (1 - 1e-14)),
                            tested,
                            _design.Sensitivity,
                            _design.Specificity
                        )
                        .AtMost(positive)
                    : AtMost(positive, tested, _design.Observed)
            );
    }

    /// <summary>
    /// A result passes just when a plan of its size would pass it: it is few enough for the confidence, and within the
    /// cut-off for the power.
    /// </summary>
    public FreedomVerdict Judge(long positive, long tested, double confidence, double power)
    {
        CheckDemands(confidence, power);
        double achieved = Confidence(positive, tested);
        double falsePositiveRate = 1 - _design.Specificity;
        double chanceIfFree = AtLeast(positive, tested, falsePositiveRate);
        bool isBelowDesign = achieved >= confidence - Rounding;
        bool looksFree = 1 - chanceIfFree < power - Rounding;
        string? reason = Explain(
            isBelowDesign,
            looksFree,
            isTooClean: AtMost(positive, tested, falsePositiveRate) < 1 - power
        );
        return new()
        {
            Confidence = achieved,
            IsBelowDesign = isBelowDesign,
            ChanceIfFree = chanceIfFree,
            ShowsFreedom = isBelowDesign && looksFree,
            Notices = reason is null ? [] : [Notice.Remark(NoticeCode.PlanDetail, reason)],
        };
    }

    /// <summary>
    /// A cut-off needs a least size for the confidence, and a size needs a least cut-off for the power. Both only grow,
    /// so going back and forth from a cut-off of zero stops at the smallest plan.
    /// </summary>
    public SampleSize Size(double confidence, double power)
    {
        CheckDemands(confidence, power);
        long most = Math.Min(_population ?? long.MaxValue, 100_000_000);
        for (
            long cutOff = 0, size = 1;
            SizeSearch.Least(
                tested => tested > cutOff && Confidence(cutOff, tested) >= confidence - Rounding,
                size,
                most
            )
                is { } found;

        )
        {
            size = found;
            long needed = SizeSearch.Least(
                count => AtMost(count, size, 1 - _design.Specificity) >= power - Rounding,
                cutOff,
                size
            ) ?? size;
            if (needed == cutOff)
            {
                return new(size, Confidence(cutOff, size)) { CutOff = cutOff };
            }

            cutOff = needed;
        }

        return SampleSize.None(
            double.NaN,
            (most == _population ? "even testing the whole population" : "even testing 1e8")
                + " cannot tell the design prevalence from freedom with this test: "
                + "raise the design prevalence, confirm the positives, or lower the confidence or power"
        );
    }

    private static void CheckDemands(double confidence, double power) =>
        Require.That(
            confidence is > 0 and <= 1 - 1e-9 && power is > 0 and <= 1 - 1e-9,
            "the confidence and the power must lie between 0 and 1, such as 0.95"
        );

    private static string? Explain(bool isBelowDesign, bool looksFree, bool isTooClean) =>
        (isBelowDesign, looksFree) switch
        {
            (true, false) => "the prevalence is below the design prevalence, but the population does not look free: "
                + "there are more positives than the test's errors explain",
            (false, false) =>
                "there are more positives than the test's errors explain, and the design prevalence is not ruled out",
            (false, true) =>
                "a free population could give this result, but so could one at the design prevalence: test more",
            _ when isTooClean => "there are fewer positives than even a free population should give, "
                + "and the confidence counts on those false positives: check the specificity",
            _ => null,
        };

    private static double AtLeast(long count, long trials, double p) =>
        count == 0 ? 1 : SpecialFunctions.BetaRegularized(count, trials - count + 1, p);

    private static double AtMost(long count, long trials, double p) =>
        count >= trials || p <= 0 ? 1 : 1 - SpecialFunctions.BetaRegularized(count + 1, trials - count, Math.Min(p, 1));
}
