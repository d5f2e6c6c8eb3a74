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
            survey.PositiveCount,
            survey.TestedCount,
            survey.Sensitivity.ToReference(),
            survey.Specificity.ToReference(),
            (survey.Prior ?? options.Prior).ToReference(),
            (survey.Infected ?? options.Infected).PriorMean,
            survey.PoolSize ?? 1);
        return Screening.FromPosterior(survey, options.Side, posterior.ToSummary(job.Alpha(survey), job.WantsShortest, options.Threshold));
    }

    private static Estimate Frequentist(ScoringJob job, Survey survey)
    {
        (double lower, double upper) = Limits(job.Method, survey, job.Alpha(survey));
        PValues pValues = job.WantsPValue ? Test(job.Method.ToRanking(), survey, job.Options) : PValues.None;
        return Screening.FromLimits(survey, job.Method, job.Options.Side, lower, upper, pValues);
    }

    private static (double Lower, double Upper) Limits(Method method, Survey survey, double alpha)
    {
        (double x, double n) = (survey.PositiveCount, survey.TestedCount);
        (double se, double sp) = (survey.Sensitivity.Value, survey.Specificity.Value);
        var sensitivity = new Accuracy(se, survey.Sensitivity.StudySize, survey.Sensitivity.Variance);
        var specificity = new Accuracy(sp, survey.Specificity.StudySize, survey.Specificity.Variance);
        return method switch
        {
            _ when survey.Population is { } population => FinitePopulation.Limits(method.ToRanking(), survey.Positive, survey.Tested, population, se, sp, alpha),
            Method.Wald => ApproximateLimits.Wald(x, n, sensitivity, specificity, alpha),
            Method.LangReiczigel => ApproximateLimits.LangReiczigel(x, n, sensitivity, specificity, alpha),
            Method.Wilson => ApproximateLimits.Corrected(ApproximateLimits.Wilson(x, n, alpha), se, sp),
            _ when survey.Effective is not null => ApproximateLimits.Corrected(FractionalLimits.ClopperPearson(x, n, alpha), se, sp),
            _ => ApproximateLimits.Corrected(ExactLimits.Limits(method.ToRanking(), survey.Positive, survey.Tested, alpha), se, sp),
        };
    }

    private static PValues Test(Ranking ranking, Survey survey, EstimateOptions options)
    {
        (double se, double sp) = (survey.Sensitivity.Value, survey.Specificity.Value);
        double stated = options.NullPrevalence.GetValueOrDefault();
        int x = (int)survey.Positive;
        if (survey.Population is { } size)
        {
            double[] masses = FinitePopulation.Masses(survey.Tested, size, (long)Math.Round(stated * size), se, sp);
            return PValues.For(FinitePopulation.PValue(ranking, x, masses), options.Side, masses[x..].Sum(), masses[..(x + 1)].Sum());
        }

        double apparent = Screening.Apparent(Screening.ToPools(stated, survey.PoolSize), se, sp);
        if (survey.Effective is { } counts)
        {
            (double above, double below) = FractionalLimits.Tails(counts.Positive, counts.Tested, apparent);
            return PValues.For(Math.Min(2 * Math.Min(above, below), 1), options.Side, above, below);
        }

        (double atLeast, double atMost) = ExactLimits.Tails(x, survey.Tested, apparent);
        return PValues.For(ExactLimits.PValue(ranking, x, survey.Tested, apparent), options.Side, atLeast, atMost);
    }
}
