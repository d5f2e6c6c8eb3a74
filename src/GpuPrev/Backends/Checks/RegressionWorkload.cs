using GpuPrev.Estimation;
using GpuPrev.Intervals;

namespace GpuPrev.Backends;

/// <summary>A seeded sample with a term of each kind, for checks and benchmarks.</summary>
internal static class RegressionWorkload
{
    public const double Sensitivity = 0.85;
    public const double Specificity = 0.985;

    public static RegressionOptions Options { get; } =
        new() { Model = "sex + (1|region) + walk(week)", By = ["region"] };

    /// <summary>Three regions, two sexes and three weeks.</summary>
    public static RegressionCell[] Cells(long tested, long seed)
    {
        var random = new KeyedRandom(seed, (int)StreamUse.RegressionWorkload);
        RegressionCell Draw(int region, int sex, int week)
        {
            double prevalence = 1 / (1 + Math.Exp(2.5 - (0.6 * region) - (0.3 * sex) - (0.2 * week * week)));
            long positive = CountDistribution
                .Binomial(tested, Rates.Apparent(prevalence, Sensitivity, Specificity))
                .Quantile(random.Uniform());
            return new(
                positive,
                tested,
                new Dictionary<string, string>
                {
                    ["region"] = $"{region}",
                    ["sex"] = sex == 0 ? "F" : "M",
                    ["week"] = $"{week}",
                }
            );
        }

        return
        [
            .. from region in Enumerable.Range(0, 3)
            from sex in Enumerable.Range(0, 2)
            from week in Enumerable.Range(0, 3)
            select Draw(region, sex, week),
        ];
    }
}
