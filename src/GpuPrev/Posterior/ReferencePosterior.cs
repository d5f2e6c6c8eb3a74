using GpuPrev.Estimation;
using GpuPrev.Pools;
using GpuPrev.Reference;

namespace GpuPrev.Posterior;

/// <summary>Gives posteriors by the scalar reference.</summary>
internal static class ReferencePosterior
{
    public static void Score(ScoringJob job, CancellationToken cancellation) =>
        job.ScoreOneByOne(survey => ScoreOne(job, survey), cancellation);

    public static ScaledBeta ToReference(this Proportion proportion) =>
        new(proportion.A, proportion.B, proportion.Low, proportion.High);

    public static PosteriorSummary ToSummary(
        this Distribution distribution,
        double alpha,
        bool wantsShortest,
        double? threshold
    )
    {
        (double lower, double upper) = wantsShortest
            ? distribution.Shortest(1 - alpha)
            : (distribution.Quantile(alpha / 2), distribution.Quantile(1 - (alpha / 2)));
        return new()
        {
            Mean = distribution.Mean,
            StandardDeviation = distribution.StandardDeviation,
            Median = distribution.Quantile(0.5),
            Lower = lower,
            Upper = upper,
            IsShortest = wantsShortest,
            ProbabilityZero = distribution.ProbabilityZero,
            ProbabilityAbove = threshold is { } value ? distribution.Above(value) : double.NaN,
            RHat = double.NaN,
            EffectiveDraws = double.NaN,
        };
    }

    private static Estimate ScoreOne(ScoringJob job, Survey survey)
    {
        EstimateOptions options = job.Options;
        Distribution posterior = survey.HasUnequalPools
            ? ReferencePools.Posterior(survey, options)
            : SinglePosterior.Compute(
                survey.PositiveCount,
                survey.TestedCount,
                survey.Sensitivity.ToReference(),
                survey.Specificity.ToReference(),
                (survey.Prior ?? options.Prior).ToReference(),
                (survey.Infected ?? options.Infected).PriorMean,
                survey.PoolSize ?? 1
            );
        return PosteriorResult.From(
            survey,
            options.Side,
            posterior.ToSummary(job.Alpha(survey), job.WantsShortest, options.Threshold)
        );
    }
}
