using GpuPrev.Estimation;
using GpuPrev.Posterior;
using GpuPrev.Reference;

namespace GpuPrev.Intervals;

/// <summary>Gives frequentist limits by the scalar reference.</summary>
internal static class ReferenceIntervals
{
    public static void Score(ScoringJob job, CancellationToken cancellation) =>
        job.ScoreOneByOne(survey => ScoreOne(job, survey), cancellation);

    public static Ranking ToRanking(this Method method) =>
        method switch
        {
            Method.Sterne => Ranking.Sterne,
            Method.Blaker => Ranking.Blaker,
            _ => Ranking.ClopperPearson,
        };

    private static Validation ToValidation(Proportion accuracy) => new(accuracy.ToReference(), accuracy.StudySize);

    private static Estimate ScoreOne(ScoringJob job, Survey survey)
    {
        (double lower, double upper) = Limits(job.Method, survey, job.Alpha(survey));
        PValues pValues = job.WantsPValue ? Test(job.Method.ToRanking(), survey, job.Options) : PValues.None;
        return IntervalResult.From(survey, job.Method, job.Options.Side, lower, upper, pValues);
    }

    private static (double Lower, double Upper) Limits(Method method, Survey survey, double alpha)
    {
        double x = survey.PositiveCount;
        double n = survey.TestedCount;
        double se = survey.Sensitivity.Value;
        double sp = survey.Specificity.Value;
        var sensitivity = new Accuracy(se, survey.Sensitivity.StudySize, survey.Sensitivity.Variance);
        var specificity = new Accuracy(sp, survey.Specificity.StudySize, survey.Specificity.Variance);
        return method switch
        {
            _ when survey.Population is { } population => FinitePopulation.Limits(
                method.ToRanking(),
                survey.Positive,
                survey.Tested,
                population,
                se,
                sp,
                alpha
            ),
            Method.Wald => ApproximateLimits.Wald(x, n, sensitivity, specificity, alpha),
            Method.LangReiczigel => ApproximateLimits.LangReiczigel(x, n, sensitivity, specificity, alpha),
            Method.Melded => MeldedLimits.Limits(
                x,
                n,
                ToValidation(survey.Sensitivity),
                ToValidation(survey.Specificity),
                alpha
            ),
            Method.Wilson => ApproximateLimits.Corrected(ApproximateLimits.Wilson(x, n, alpha), se, sp),
            _ when survey.Effective is not null => ApproximateLimits.Corrected(
                FractionalLimits.ClopperPearson(x, n, alpha),
                se,
                sp
            ),
            _ => ApproximateLimits.Corrected(
                ExactLimits.Limits(method.ToRanking(), survey.Positive, survey.Tested, alpha),
                se,
                sp
            ),
        };
    }

    private static PValues Test(Ranking ranking, Survey survey, EstimateOptions options)
    {
        double se = survey.Sensitivity.Value;
        double sp = survey.Specificity.Value;
        double stated = options.NullPrevalence.GetValueOrDefault();
        int x = (int)survey.Positive;
        if (survey.Population is { } size)
        {
            double[] masses = FinitePopulation.Masses(survey.Tested, size, (long)Math.Round(stated * size), se, sp);
            return PValues.For(
                FinitePopulation.PValue(ranking, x, masses),
                options.Side,
                masses[x..].Sum(),
                masses[..(x + 1)].Sum()
            );
        }

        double apparent = Rates.Apparent(Rates.ToPools(stated, survey.PoolSize), se, sp);
        if (survey.Effective is { } counts)
        {
            (double above, double below) = FractionalLimits.Tails(counts.Positive, counts.Tested, apparent);
            return PValues.For(Math.Min(2 * Math.Min(above, below), 1), options.Side, above, below);
        }

        (double atLeast, double atMost) = ExactLimits.Tails(x, survey.Tested, apparent);
        return PValues.For(ExactLimits.PValue(ranking, x, survey.Tested, apparent), options.Side, atLeast, atMost);
    }
}
