using GpuPrev.Estimation;

namespace GpuPrev.Intervals;

/// <summary>
/// Exact limits for the number of cases in a finite population. The search is irregular, so it runs on the host for
/// every back end.
/// </summary>
internal sealed class FiniteLimits(
    Method method,
    long positive,
    long tested,
    long population,
    double sensitivity,
    double specificity,
    CancellationToken cancellation
)
{
    private const double Tie = 1e-9;

    public static Estimate Score(ScoringJob job, in Survey survey, CancellationToken cancellation)
    {
        long population = survey.Population.GetValueOrDefault();
        double se = survey.Sensitivity.Value;
        double sp = survey.Specificity.Value;
        double alpha = job.Alpha(survey);

        // Counting negatives and healthy units instead turns the upper limit into a lower one.
        var direct = new FiniteLimits(job.Method, survey.Positive, survey.Tested, population, se, sp, cancellation);
        var mirror = new FiniteLimits(
            job.Method,
            survey.Tested - survey.Positive,
            survey.Tested,
            population,
            sp,
            se,
            cancellation
        );
        long lower = direct.Least(alpha);
        long upper = population - mirror.Least(alpha);
        PValues pValues = PValues.None;
        if (job.WantsPValue)
        {
            long cases = (long)Math.Round(job.Options.NullPrevalence.GetValueOrDefault() * population);
            CountDistribution positives = direct.At(cases);
            CountDistribution negatives = mirror.At(population - cases);
            double twoSided = Math.Min(direct.PValue(positives), mirror.PValue(negatives));
            pValues = PValues.For(
                twoSided,
                job.Options.Side,
                positives.AtLeast(survey.Positive),
                positives.AtMost(survey.Positive)
            );
        }

        // When the data reject every whole number of cases, the limits cross, and the two nearest are given.
        return IntervalResult.From(
            survey,
            job.Method,
            job.Options.Side,
            (double)Math.Min(lower, upper) / population,
            (double)Math.Max(lower, upper) / population,
            pValues
        );
    }

    /// <summary>The fewest cases that the test for "too many positives" accepts, or population + 1.</summary>
    private long Least(double alpha)
    {
        double limit = alpha * (1 + Tie);

        // The near tail and the opposite counts grow with the cases, while the mass of fixed opposite counts falls.
        // That bounds the p-value over a whole range, so ranges are discarded without assuming that the p-value is
        // monotone.
        long? Search(long low, CountDistribution atLow, long high, CountDistribution atHigh)
        {
            if (PValue(atLow) > limit)
            {
                return low;
            }

            if (
                method == Method.ClopperPearson
                    ? PValue(atHigh) <= limit
                    : atHigh.AtLeast(positive) + atLow.AtMost(Opposite(atHigh)) <= limit
            )
            {
                return null;
            }

            if (high - low <= 1)
            {
                return PValue(atHigh) > limit ? high : null;
            }

            long middle = (low + high) / 2;
            CountDistribution atMiddle = At(middle);
            return Search(low, atLow, middle, atMiddle) ?? Search(middle, atMiddle, high, atHigh);
        }

        return Search(0, At(0), population, At(population)) ?? population + 1;
    }

    private CountDistribution At(long cases)
    {
        cancellation.ThrowIfCancellationRequested();
        return CountDistribution.Misclassified(population, cases, tested, sensitivity, specificity);
    }

    /// <summary>The two-sided p-value if the count is on the high side, and 1 if it is on the low side.</summary>
    private double PValue(CountDistribution counts) =>
        Math.Min(
            1,
            counts.AtLeast(positive)
                + (method == Method.ClopperPearson ? counts.AtLeast(positive) : counts.AtMost(Opposite(counts)))
        );

    /// <summary>The highest count below the observed one such that it and all under it are no more likely.</summary>
    private long Opposite(CountDistribution counts)
    {
        long count = Math.Min(counts.First, positive) - 1;
        while (
            count + 1 < positive
            && (
                method == Method.Sterne
                    ? counts.Mass(count + 1) <= counts.Mass(positive) * (1 + Tie)
                    : counts.AtMost(count + 1) <= counts.AtLeast(positive) * (1 + Tie)
            )
        )
        {
            count++;
        }

        return count;
    }
}
