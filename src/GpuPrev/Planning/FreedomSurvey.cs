using GpuPrev.Intervals;
using MathNet.Numerics;

namespace GpuPrev.Planning;

/// <summary>The test of "at least the design prevalence" against freedom, from the exact distribution of the positives.</summary>
internal sealed class FreedomSurvey
{
    private readonly TrialArm _design;
    private readonly long? _population;

    public FreedomSurvey(double designPrevalence, double sensitivity, double specificity, long? population)
    {
        Require.That(designPrevalence is > 0 and <= 1, "the design prevalence must be above 0 and at most 1");
        Require.BetterThanChance(sensitivity, specificity);
        Require.That(population is null or (>= 1 and <= 1_000_000_000_000), "the population must be from 1 to 1e12");
        (_design, _population) = (new(designPrevalence, sensitivity, specificity), population);
    }

    public double Confidence(long positive, long tested)
    {
        Require.That(positive >= 0 && positive <= tested && tested is >= 1 and <= Survey.MostTested, "the number tested must be from 1 to 1e9, and the positives from 0 to that");
        Require.That(!(tested > _population), "more tested than the population holds");

        // The fewest cases that make up the design prevalence.
        return 1 - (_population is { } size
            ? CountDistribution.Misclassified(size, (long)Math.Ceiling(_design.Rate * size * (1 - 1e-14)), tested, _design.Sensitivity, _design.Specificity).AtMost(positive)
            : AtMost(positive, tested, _design.Observed));
    }

    /// <summary>
    /// A cut-off needs a least size for the confidence, and a size needs a least cut-off for the power. Both only grow,
    /// so going back and forth from a cut-off of zero stops at the smallest plan.
    /// </summary>
    public SampleSize Size(double confidence, double power)
    {
        Require.That(confidence is > 0 and <= 1 - 1e-9 && power is > 0 and <= 1 - 1e-9, "the confidence and the power must lie between 0 and 1, such as 0.95");
        long most = Math.Min(_population ?? long.MaxValue, 100_000_000);
        for (long cutOff = 0, size = 1; SizeSearch.Least(tested => tested > cutOff && Confidence(cutOff, tested) >= confidence - 1e-12, size, most) is { } found;)
        {
            size = found;
            long needed = SizeSearch.Least(count => AtMost(count, size, 1 - _design.Specificity) >= power - 1e-12, cutOff, size) ?? size;
            if (needed == cutOff)
            {
                return new(size, Confidence(cutOff, size)) { CutOff = cutOff };
            }

            cutOff = needed;
        }

        return new(null, double.NaN)
        {
            Note = (most == _population ? "even testing the whole population" : "even testing 1e8")
                + " cannot tell the design prevalence from freedom with this test: raise the design prevalence, confirm the positives, or lower the confidence or power",
        };
    }

    private static double AtMost(long count, long trials, double p) => count >= trials || p <= 0 ? 1 : 1 - SpecialFunctions.BetaRegularized(count + 1, trials - count, Math.Min(p, 1));
}
