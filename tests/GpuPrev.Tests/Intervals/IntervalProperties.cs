using CsCheck;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Intervals;

public class IntervalProperties
{
    private static readonly Method[] Frequentist = [.. Enum.GetValues<Method>().Except([Method.Bayes, Method.Firth])];

    private static readonly Gen<Survey> Surveys =
        from size in Gen.Double[0, 9]
        let tested = (long)Math.Pow(10, size)
        from rare in Gen.Double[0, 1]
        from positive in Gen.OneOf(
            Gen.Long[0, tested],
            Gen.Const((long)Math.Pow(tested + 0.5, rare)),
            Gen.Long[Math.Max(0, tested - 3), tested]
        )
        from se in Gen.OneOf(Gen.Const(1.0), Gen.Double[0.55, 1])
        from sp in Gen.OneOf(Gen.Const(1.0), Gen.Double[0.55, 1])
        from level in Gen.Double[0.01, 0.99999]
        select new Survey(positive, tested, se, sp) { Level = level };

    [Fact]
    public void Limits_are_ordered_and_inside_the_unit_interval() =>
        ForAll(Surveys, survey =>
            Score(survey).All(result => result.Lower >= 0 && result.Lower <= result.Upper && result.Upper <= 1)
        );

    [Fact]
    public void Swapping_positives_for_negatives_mirrors_the_interval() =>
        ForAll(Surveys, survey =>
            Score(survey)
                .Zip(
                    Score(
                        survey with
                        {
                            Positive = survey.Tested - survey.Positive,
                            Sensitivity = survey.Specificity,
                            Specificity = survey.Sensitivity,
                        }
                    )
                )
                .All(pair => Math.Abs(pair.First.Lower + pair.Second.Upper - 1) < 1e-11)
        );

    [Fact]
    public void Blaker_lies_inside_Clopper_Pearson() =>
        ForAll(Surveys, survey =>
            Score(survey) is var results && IsInside(results[(int)Method.Blaker], results[(int)Method.ClopperPearson])
        );

    [Fact]
    public void A_higher_level_gives_a_wider_interval() =>
        ForAll(Gen.Select(Surveys, Gen.Double[0.0001, 1]), pair =>
            Score(pair.Item1 with { Level = pair.Item1.Level * pair.Item2 })
                .Zip(Score(pair.Item1))
                .Take(5)
                .All(both => IsInside(both.First, both.Second))
        );

    [Fact]
    public void Exact_coverage_is_at_least_nominal() =>
        ForAll(
            Gen.Select(
                Gen.Int[1, 150],
                Gen.Double[0, 1],
                Gen.Double[0.55, 1],
                Gen.Double[0.55, 1],
                Gen.Double[0.3, 0.999]
            ),
            drawn =>
            {
                var (tested, prevalence, se, sp, level) = drawn;
                double apparent = Math.Clamp((prevalence * se) + ((1 - prevalence) * (1 - sp)), 0, 1);
                Survey[] outcomes =
                [
                    .. Enumerable.Range(0, tested + 1).Select(positive => new Survey(positive, tested, se, sp)),
                ];
                return Frequentist[2..5]
                    .All(method =>
                        Prevalence
                            .EstimateAll(outcomes, new() { Methods = [method], Level = level })
                            .Select(
                                (result, positive) =>
                                    result.Lower <= prevalence + 1e-12 && prevalence <= result.Upper + 1e-12
                                        ? Binomial.PMF(apparent, tested, positive)
                                        : 0
                            )
                            .Sum()
                        >= level - 1e-10
                    );
            }
        );

    /// <summary>CsCheck's seed fixes only the first sample, so that one sample is an array of all the cases.</summary>
    private static void ForAll<T>(Gen<T> cases, Func<T, bool> holds) =>
        cases
            .Array[600]
            .Sample(
                all => Assert.All(all, each => Assert.True(holds(each), each.ToString())),
                seed: "0000000000a1",
                iter: 1,
                threads: 1
            );

    private static IReadOnlyList<Estimate> Score(Survey survey) =>
        Prevalence.EstimateAll([survey], new() { Methods = Frequentist });

    private static bool IsInside(Estimate inner, Estimate outer) =>
        inner.Lower >= outer.Lower - 1e-11 && inner.Upper <= outer.Upper + 1e-11;
}
