using GpuPrev.Reference;

namespace GpuPrev.Estimation;

/// <summary>Scores rows with the scalar reference.</summary>
internal static class ReferenceScorer
{
    public static ScaledBeta ToReference(this Proportion proportion) => new(proportion.A, proportion.B, proportion.Low, proportion.High);

    public static Ranking ToRanking(this Method method) => method switch
    {
        Method.Sterne => Ranking.Sterne,
        Method.Blaker => Ranking.Blaker,
        _ => Ranking.ClopperPearson,
    };

    public static PosteriorSummary ToSummary(this Distribution distribution, double alpha, bool wantsShortest, double? threshold)
    {
        (double lower, double upper) = wantsShortest ? distribution.Shortest(1 - alpha) : (distribution.Quantile(alpha / 2), distribution.Quantile(1 - (alpha / 2)));
        return new()
        {
            Mean = distribution.Mean,
            StandardDeviation = distribution.StandardDeviation,
            Median = distribution.Quantile(0.5),
            Lower = lower,
            Upper = upper,
            ProbabilityZero = distribution.ProbabilityZero,
            ProbabilityAbove = threshold is { } value ? distribution.Above(value) : double.NaN,
            RHat = double.NaN,
            EffectiveDraws = double.NaN,
        };
    }

    public static void Score(ScoringJob job, CancellationToken cancellation)
    {
        foreach (int row in job.Rows.Span)
        {
            cancellation.ThrowIfCancellationRequested();
            Survey survey = job.Surveys.Span[row];
            job.Result(row) = job.Method == Method.Bayes ? Bayes(job, survey) : Frequentist(job, survey);
        }
    }

    private static Estimate Bayes(ScoringJob job, Survey survey)
    {
        EstimateOptions options = job.Options;
        Distribution posterior = SinglePosterior.Compute(
            survey.Positive,
            survey.Tested,
            survey.Sensitivity.ToReference(),
            survey.Specificity.ToReference(),
            (survey.Prior ?? options.Prior).ToReference(),
            (survey.Infected ?? options.Infected).PriorMean,
            survey.PoolSize ?? 1);
        return Screening.FromPosterior(survey, options.Side, posterior.ToSummary(job.Alpha(survey), job.WantsShortest, options.Threshold));
    }

    private static Estimate Frequentist(ScoringJob job, Survey survey)
    {
        long x = survey.Positive, n = survey.Tested;
        double alpha = job.Alpha(survey), se = survey.Sensitivity.Value, sp = survey.Specificity.Value, stated = job.Options.NullPrevalence ?? 0;
        var sensitivity = new Accuracy(se, survey.Sensitivity.StudySize, survey.Sensitivity.Variance);
        var specificity = new Accuracy(sp, survey.Specificity.StudySize, survey.Specificity.Variance);
        Ranking ranking = job.Method.ToRanking();
        (double lower, double upper) = job.Method switch
        {
            _ when survey.Population is { } population => FinitePopulation.Limits(ranking, x, n, population, se, sp, alpha),
            Method.Wald => ApproximateLimits.Wald(x, n, sensitivity, specificity, alpha),
            Method.LangReiczigel => ApproximateLimits.LangReiczigel(x, n, sensitivity, specificity, alpha),
            Method.Wilson => ApproximateLimits.Corrected(ApproximateLimits.Wilson(x, n, alpha), se, sp),
            _ => ApproximateLimits.Corrected(ExactLimits.Limits(ranking, x, n, alpha), se, sp),
        };
        double share = Screening.ToPools(stated, survey.PoolSize);
        double pValue = !job.WantsPValue ? double.NaN
            : survey.Population is { } size ? FinitePopulation.PValue(ranking, x, FinitePopulation.Masses(n, size, (long)Math.Round(stated * size), se, sp))
            : ExactLimits.PValue(ranking, x, n, (share * se) + ((1 - share) * (1 - sp)));
        return Screening.FromLimits(survey, job.Method, job.Options.Side, lower, upper, pValue);
    }
}
