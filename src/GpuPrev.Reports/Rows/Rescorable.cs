using GpuPrev.Estimation;

namespace GpuPrev.Reports;

/// <summary>A result that can be had again under another test.</summary>
/// <param name="Name">What to call it.</param>
/// <param name="Stated">Under the test as it was stated.</param>
/// <param name="Under">Under another sensitivity or specificity; null leaves one as it was. Its limits are NaN if it has none.</param>
internal sealed record Rescorable(string Name, Estimate Stated, Func<double?, double?, Estimate> Under)
{
    /// <summary>What an approximation gives where it would fail.</summary>
    public static Estimate Beyond =>
        Estimate.Unscored(Method.Bayes, [new(NoticeCode.NoAnswer, Status.NoData, "it needs a run of its own")]);

    /// <summary>It is scored again by its own method.</summary>
    public static Rescorable Scored(string name, Survey survey, Estimate stated, EstimateOptions options)
    {
        Method method =
            survey.Effective is not null && stated.Method.NeedsWholeCounts() ? Method.ClopperPearson : stated.Method;
        EstimateOptions again = options with
        {
            Methods = [method],
            Solver = Solver.Quadrature,
            NullPrevalence = null,
            Backend = Backend.Cpu,
            Devices = null,
        };
        return new(name, stated, (se, sp) =>
            Prevalence.Estimate(
                survey with
                {
                    Sensitivity = se ?? survey.Sensitivity,
                    Specificity = sp ?? survey.Specificity,
                },
                again
            )
        );
    }

    /// <summary>For a model that is too slow to fit again. The share of positives that it expects is held, and corrected anew.</summary>
    public static Rescorable Fitted(
        string name,
        Estimate stated,
        double sensitivity,
        double specificity,
        int poolSize = 1
    )
    {
        Estimate Corrected(double? se, double? sp)
        {
            var expected = new EffectiveCounts(
                Rates.Apparent(Rates.ToPools(stated.Value, poolSize), sensitivity, specificity),
                1
            );
            double value = Rates.Unclipped(
                expected.ToSurvey(se ?? sensitivity, sp ?? specificity) with
                {
                    PoolSize = poolSize,
                }
            );

            // Near either end the model would not be linear, which this cannot follow.
            bool isNearEnd = value < stated.Value / 2 || 1 - value < (1 - stated.Value) / 2;
            return isNearEnd ? Beyond : Point(value);
        }

        return new(name, stated, Corrected);
    }

    public static Estimate Point(double value) => Estimate.Unscored(Method.Bayes, []) with { Value = value };

    /// <summary>The highest row, the middle one and the lowest.</summary>
    public static IEnumerable<ShownRow> Representative(ShownRows shown) =>
        Opening.Ranked(shown.OfFirstMethod) is [var lowest, ..] ranked
            ? new[] { ranked[^1], ranked[ranked.Length / 2], lowest }.Distinct()
            : [];
}
