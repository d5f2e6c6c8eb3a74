using GpuPrev.Estimation;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Pools;

/// <summary>Gives results from pools by the scalar reference.</summary>
internal static class ReferencePools
{
    public static void ScoreByFirth(ScoringJob job, CancellationToken cancellation) =>
        job.ScoreOneByOne(
            survey =>
            {
                var limits = new FirthLimits(
                    [.. PoolTerms.SizesOf(survey)],
                    survey.Sensitivity.Value,
                    survey.Specificity.Value
                );
                return FirthResult.From(survey, job.Options.Side, limits.Find(job.Alpha(survey)));
            },
            cancellation
        );

    public static Distribution Posterior(in Survey survey, EstimateOptions options) =>
        PoolPosterior.Compute(
            [.. PoolTerms.SizesOf(survey)],
            survey.Sensitivity.ToReference(),
            survey.Specificity.ToReference(),
            (survey.Prior ?? options.Prior).ToReference(),
            (survey.Infected ?? options.Infected).PriorMean
        );
}
