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

    /// <summary>The first three regions are in a row, and the last is an island.</summary>
    public static RegressionOptions MapOptions { get; } =
        new()
        {
            Model = "spatial(region) + (1|sex:region)",
            By = ["region"],
            Neighbours = [("0", "1"), ("1", "2"), ("3", "3")],
        };

    /// <summary>It lacks the sexes, whose effects are averaged over, and adds a region with no sample.</summary>
    public static CensusCell[] MapCensus { get; } =
    [
        .. Enumerable
            .Range(0, 4)
            .Select(region => new CensusCell(1, new Dictionary<string, string> { ["region"] = $"{region}" })),
    ];

    public static RegressionOptions TrendOptions { get; } =
        new() { Model = "sex:region + walk(week|sex)", By = ["week"] };

    /// <summary>Three regions, two sexes and three weeks. Pools are of one more in each region.</summary>
    public static RegressionCell[] Cells(long tested, long seed, bool arePools = false)
    {
        var random = new KeyedRandom(seed, (int)StreamUse.RegressionWorkload);
        RegressionCell Draw(int region, int sex, int week)
        {
            double prevalence = 1 / (1 + Math.Exp(2.5 - (0.6 * region) - (0.3 * sex) - (0.2 * week * week)));
            int poolSize = arePools ? 2 + region : 1;
            double infected = arePools ? Rates.ToPools(prevalence, poolSize) : prevalence;
            long positive = CountDistribution
                .Binomial(tested, Rates.Apparent(infected, Sensitivity, Specificity))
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
            )
            {
                PoolSize = poolSize,
            };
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
