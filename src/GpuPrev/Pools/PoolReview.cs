using GpuPrev.Estimation;

namespace GpuPrev.Pools;

/// <summary>The cautions that results from pools may need. Each is null where it does not apply.</summary>
internal static class PoolReview
{
    /// <summary>A deviance that chance passes about once in 10,000 times at one split of the sizes.</summary>
    private const double RareDeviance = 15;

    /// <summary>
    /// With fewer pools than this expected to be clear of cases, a higher prevalence would look the same.
    /// </summary>
    private const double FewestClearPools = 0.002;

    /// <summary>An exponential posterior has a third, and a normal one a quarter.</summary>
    private const double MostSpreadPerWidth = 0.6;

    /// <summary>An exponential posterior has 1.44.</summary>
    private const double MostMeanPerMedian = 1.6;

    private static readonly Message Advice =
        $"give a {Setting("prior")} that says what is plausible, such as beta(1,50)";

    public static Notice? OfLimits(in Survey survey, double upper) =>
        survey switch
        {
            { IsPooled: false } => null,
            { Apparent: 1 } => Notice.Doubt(
                NoticeCode.NoUpperLimit,
                "every pool is positive, so the data give no upper limit, and only the lower one is to be relied on"
            ),
            _ when upper == 1 => Notice.Remark(NoticeCode.NoUpperLimit, "these pools give no upper limit"),
            _ => null,
        };

    /// <summary>
    /// At a high prevalence every pool holds a case, and a negative one is a miss. The likelihood is flat there, over
    /// nearly all of a flat prior's range, so a few pools cannot rule it out.
    /// </summary>
    public static Notice? OfPosterior(in Survey survey, PosteriorSummary posterior)
    {
        if (!survey.IsPooled || posterior.ProbabilityZero > 0.5)
        {
            return null;
        }

        double clearPools = survey.TestedCount * (1 - Rates.ToPools(posterior.Upper, survey));
        bool hasFarTail = posterior.StandardDeviation > MostSpreadPerWidth * (posterior.Upper - posterior.Lower);
        return survey switch
        {
            { Apparent: 1 } => Notice.Doubt(
                NoticeCode.RestsOnPrior,
                $"every pool is positive, so the mean and the upper limit come from the prior: {Advice}"
            ),
            { Sensitivity.Low: 1 } => null,
            _ when clearPools < FewestClearPools => Notice.Doubt(
                NoticeCode.RestsOnPrior,
                $"the pools cannot rule out that every one held a case and the test missed some, "
                    + $"so the mean and the upper limit come from the prior: {Advice}"
            ),
            _ when hasFarTail => Notice.DoubtIf(
                posterior.Mean > MostMeanPerMedian * posterior.Median,
                NoticeCode.RestsOnPrior,
                $"a small chance that every pool held a case and the test missed some raises the mean and sd: "
                    + $"quote the median, or {Advice}"
            ),
            _ => null,
        };
    }

    /// <summary>Whether the smaller pools and the larger, split at any size, fit one prevalence.</summary>
    public static Notice? OfSizes(in Survey survey)
    {
        if (!survey.HasUnequalPools || !Screening.BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value))
        {
            return null;
        }

        double prevalence = Math.Clamp(Rates.Unclipped(survey), 0, 1);
        Part[] sizes = Array.ConvertAll(survey.Pools!.Sizes, each => new Part(
            each.Positive,
            each.Tested,
            each.Tested * Rates.ToPools(prevalence, each.Size)
        ));
        Part all = sizes.Aggregate((sum, each) => sum + each);

        // What the whole already misfits, as when it has too few positives for the test, is no difference between
        // sizes.
        double worst = RareDeviance + all.Deviance(survey);
        string? note = null;
        Part small = default;
        for (int last = 0; last < sizes.Length - 1; last++)
        {
            small += sizes[last];
            Part large = all - small;
            double deviance = small.Deviance(survey) + large.Deviance(survey);
            if (deviance > worst)
            {
                worst = deviance;
                note =
                    Text.Of($"pools of up to {survey.Pools.Sizes[last].Size} ({small}) and larger ones ({large}) ")
                    + "do not fit one prevalence: large pools may dilute a case, or come from elsewhere";
            }
        }

        return note is null ? null : Notice.Doubt(NoticeCode.PoolSizesDisagree, $"{note}; estimate each kind apart");
    }

    /// <summary>Some of the pools, and how many of them are expected to hold a case.</summary>
    private readonly record struct Part(long Positive, long Tested, double WithCases)
    {
        public static Part operator +(Part left, Part right) =>
            new(left.Positive + right.Positive, left.Tested + right.Tested, left.WithCases + right.WithCases);

        public static Part operator -(Part left, Part right) =>
            new(left.Positive - right.Positive, left.Tested - right.Tested, left.WithCases - right.WithCases);

        public double Deviance(in Survey survey)
        {
            var alone = new Survey(Positive, Tested, survey.Sensitivity, survey.Specificity);
            return Math.Pow(Misfit.StandardErrors(alone, Math.Clamp(WithCases / Tested, 0, 1)), 2);
        }

        public override string ToString() => Text.Of($"{Positive} of {Tested} positive");
    }
}
