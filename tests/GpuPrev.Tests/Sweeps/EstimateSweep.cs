using GpuPrev.Estimation;

namespace GpuPrev.Tests.Sweeps;

public class EstimateSweep
{
    private static readonly Method[] Frequentist =
    [
        .. Enum.GetValues<Method>().Where(method => method is not (Method.Bayes or Method.Firth)),
    ];

    [Fact]
    public void Two_seeds_give_the_same_posterior() => Sweep.Check(300, dice =>
        {
            var (survey, options) = DrawPosterior(dice, mostTested: 1e8);
            return Compare(
                survey,
                Prevalence.Estimate(survey, options),
                Prevalence.Estimate(survey, options with { Seed = 2 })
            );
        });

    [Fact]
    public void A_posterior_agrees_with_the_reference() => Sweep.Check(8, dice =>
        {
            var (survey, options) = DrawPosterior(dice, mostTested: 1e5);
            return Compare(
                survey,
                Prevalence.Estimate(survey, options),
                Prevalence.Estimate(survey, options.On("reference"))
            );
        });

    [Fact]
    public void Limits_and_p_values_agree_with_the_reference() => Sweep.Check(200, dice =>
        {
            var (survey, options) = DrawFrequentist(dice);
            return Compare(
                survey,
                Prevalence.Estimate(survey, options),
                Prevalence.Estimate(survey, options.On("reference"))
            );
        });

    /// <summary>
    /// Wald's and Lang and Reiczigel's limits are left out: their formulas are not monotone at the ends, or for a
    /// poorly known test.
    /// </summary>
    [Fact]
    public void One_more_positive_moves_no_limit_down() => Sweep.Check(500, dice =>
        {
            var (survey, options) = DrawFrequentist(dice);
            options = options with
            {
                Methods = options.Methods[0].IgnoresTestUncertainty() ? options.Methods : [Method.Wilson],
            };
            Estimate before = Prevalence.Estimate(survey, options);
            Estimate after = Prevalence.Estimate(
                survey with
                {
                    Positive = Math.Min(survey.Positive + 1, survey.Tested),
                },
                options
            );
            return after.Lower >= before.Lower - 1e-12 && after.Upper >= before.Upper - 1e-12
                ? []
                : [$"{before} becomes {after}"];
        });

    [Fact]
    public void A_one_sided_limit_excludes_a_prevalence_just_when_its_p_value_rejects_it() => Sweep.Check(500, dice =>
        {
            var (survey, drawn) = DrawFrequentist(dice);
            double stated = dice.Prevalence();
            var options = drawn with
            {
                Methods = [Method.ClopperPearson],
                Side = dice.OneOf(Side.Lower, Side.Upper),
                NullPrevalence = stated,
            };
            Estimate result = Prevalence.Estimate(survey, options);
            return result.Covers(stated) == (result.OneSidedPValue > 1 - options.Level)
                ? []
                : [$"{stated} against {result}"];
        });

    [Theory]
    [InlineData(Method.Blaker, false)]
    [InlineData(Method.Sterne, false)]
    [InlineData(Method.LangReiczigel, true)]
    [InlineData(Method.Bayes, true)]
    public void Intervals_cover(Method method, bool isTestUncertain)
    {
        Coverage[] runs = Sweep.Collect(500, dice =>
        {
            TrueTest test = dice.Test();
            double truth = dice.Prevalence();
            long tested = dice.Size(30, 1e6);
            Proportion Known(double accuracy) =>
                isTestUncertain ? dice.Validate(accuracy, dice.Size(50, 2000)) : accuracy;
            var survey = new Survey(
                dice.Positives(tested, truth, test),
                tested,
                Known(test.Sensitivity),
                Known(test.Specificity)
            );
            return Coverage.Of(Prevalence.Estimate(survey, new() { Methods = [method] }), truth);
        });

        // The last two are not exact, and promise about 95% only on average over the truths.
        Coverage coverage = Coverage.Mean(runs);
        Assert.InRange(coverage.Covered, Sweep.LeastCoverage(isTestUncertain ? 0.93 : 0.95, runs.Length), 1);
        Assert.InRange(1 - coverage.Doubtful, Sweep.LeastCoverage(0.98, runs.Length), 1);
    }

    private static Survey DrawSurvey(Dice dice, double mostTested)
    {
        TrueTest test = dice.Test();
        long tested = dice.Size(1, mostTested);
        long positive = dice.Positives(tested, dice.Chance(0.15) ? 0 : dice.Prevalence(), test);
        return new(positive, tested, dice.Knowledge(test.Sensitivity), dice.Knowledge(test.Specificity))
        {
            PoolSize = dice.Chance(0.1) ? (int)dice.Size(2, 50) : null,
        };
    }

    private static (Survey Survey, EstimateOptions Options) DrawPosterior(Dice dice, double mostTested)
    {
        Survey survey = DrawSurvey(dice, mostTested) with
        {
            Prior = dice.OneOf(
                Proportion.Beta(1, 1),
                Proportion.Beta(dice.LogUniform(0.05, 5), dice.LogUniform(0.5, 50))
            ),
            Infected = dice.OneOf(1, 1, dice.LogUniform(0.02, 1)),
        };
        return (
            survey,
            new()
            {
                Methods = [Method.Bayes],
                Interval = dice.OneOf(CredibleInterval.Hdi, CredibleInterval.Eti),
                Threads = 1,
            }
        );
    }

    private static (Survey Survey, EstimateOptions Options) DrawFrequentist(Dice dice)
    {
        Method method = dice.OneOf(Frequentist);
        var options = new EstimateOptions
        {
            Methods = [method],
            Level = dice.OneOf(0.8, 0.95, 0.999),
            Side = method.NeedsWholeCounts() ? Side.Both : dice.OneOf(Enum.GetValues<Side>()),
            NullPrevalence = method.IsExact() ? dice.Prevalence() : null,
            Threads = 1,
        };
        return (DrawSurvey(dice, mostTested: 1e5), options);
    }

    private static IEnumerable<string> Compare(Survey survey, Estimate result, Estimate other)
    {
        bool agrees = result.Posterior is null
            ? Disagreement.Of(result, other) <= 1
            : Agree(result.Posterior, other.Posterior);
        return agrees && result.Status == other.Status && result.Status != Status.NotConverged
            ? []
            : [$"{survey}\n  {result}\n  {other}"];
    }

    /// <summary>The means and the widths must lie within the errors that the fits themselves state.</summary>
    private static bool Agree(PosteriorSummary first, PosteriorSummary second)
    {
        static double Width(PosteriorSummary posterior) => posterior.Upper - posterior.Lower;
        double width = Math.Max(Width(first), Width(second));

        // Each width has two limits, and the histogram and the reference's table add a little of their own.
        double widthError = width * ((Math.Sqrt(2) * double.Hypot(first.LimitError, second.LimitError)) + 0.002);

        // A mass too small to be drawn even once still adds a trace to an exact mean.
        double meanError =
            double.Hypot(first.MonteCarloError, second.MonteCarloError)
            + (second.StandardDeviation / Math.Sqrt(first.EffectiveDraws) / 5);
        return Math.Abs(first.Mean - second.Mean) <= (Disagreement.StandardErrors * meanError) + 1e-12
            && Math.Abs(Width(first) - Width(second)) <= (Disagreement.StandardErrors * widthError) + 1e-12;
    }
}
