using GpuPrev.Tests.Hierarchy;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Totals;

public class TotalTests(ITestOutputHelper output)
{
    private const int Runs = 400;

    /// <summary>
    /// Each run validates the test afresh and samples 60 regions of unequal weight. Pooling the regions' own intervals
    /// as if independent must fail.
    /// </summary>
    [FactNeeding(Needs.Time)]
    public void Totals_cover_because_the_tests_error_does_not_average_away()
    {
        var random = new Random(21);
        int[] covered = new int[4];
        for (int run = 0; run < Runs; run++)
        {
            var (groups, truths) = HierarchyCases.Simulate(random, 60, 0.15, 25, 0.85, 0.96);
            groups = [.. groups.Select(group => group with { Weight = LogNormal.Sample(random, 10, 0.7) })];
            double weight = groups.Sum(group => group.Weight.Value);
            double truth = groups.Zip(truths).Sum(pair => pair.First.Weight.Value * pair.Second) / weight;
            Proportion se = Proportion.FromCounts(Binomial.Sample(random, 0.85, 100), 100);
            Proportion sp = Proportion.FromCounts(Binomial.Sample(random, 0.96, 200), 200);
            var totals = Prevalence.EstimateTotals(
                groups,
                se,
                sp,
                new() { Methods = [Method.Bayes, Method.LangReiczigel] }
            );
            var fit = Prevalence.FitHierarchy(
                groups,
                new()
                {
                    Sensitivity = se,
                    Specificity = sp,
                    EffectiveDraws = 500,
                    Threads = 1,
                }
            );
            var regions = groups
                .Zip(
                    Prevalence.EstimateAll(
                        [.. groups.Select(group => new Survey(group.Positive, group.Tested, se, sp))],
                        new() { EffectiveDraws = 500 }
                    )
                )
                .ToList();
            double naive = regions.Sum(pair => pair.First.Weight.Value * pair.Second.Value) / weight;
            double naiveError =
                Math.Sqrt(
                    regions.Sum(pair => Math.Pow(pair.First.Weight.Value * pair.Second.Posterior.StandardDeviation, 2))
                ) / weight;
            Estimate[] results = [totals[0].Estimate, totals[1].Estimate, fit.Totals[0].Estimate];
            for (int method = 0; method < 3; method++)
            {
                covered[method] += results[method].Lower <= truth && truth <= results[method].Upper ? 1 : 0;
            }

            covered[3] += Math.Abs(naive - truth) < 1.96 * naiveError ? 1 : 0;
        }

        output.WriteLine(
            "coverage of bayes, lang-reiczigel, hierarchy, independent: "
                + $"{string.Join(", ", covered.Select(count => (double)count / Runs))}"
        );
        Assert.All(covered[..3], count =>
            Assert.Equal(0.95, (double)count / Runs, 3.5 * Math.Sqrt(0.95 * 0.05 / Runs))
        );
        Assert.InRange((double)covered[3] / Runs, 0, 0.7);
    }

    [Fact]
    public void Weights_in_proportion_to_the_samples_give_the_pooled_result()
    {
        Group[] groups =
        [
            new(10, 100) { Weight = 1, Stratum = "a" },
            new(90, 300) { Weight = 3, Stratum = "b" },
            new(0, 0) { Weight = 1, Stratum = "b" },
        ];
        var totals = Prevalence.EstimateTotals(groups, 0.9, 0.98);
        Assert.Equal([null, "a", "b"], totals.Select(total => total.Stratum));
        Assert.Equal(Prevalence.Estimate(new(100, 400, 0.9, 0.98)), totals[0].Estimate with { Notices = [] });
        Assert.Equal(Prevalence.Estimate(new(10, 100, 0.9, 0.98)), totals[1].Estimate);
        Assert.Contains("20% of the weight", totals[0].Estimate.Note);
    }

    [Fact]
    public void A_method_that_ignores_the_tests_uncertainty_is_flagged() =>
        Assert.Contains(
            "too narrow",
            Prevalence
                .EstimateTotals(
                    [new(300, 1000) { Weight = 1 }],
                    Proportion.FromCounts(9, 10),
                    0.98,
                    new() { Methods = [Method.Blaker] }
                )[0]
                .Estimate.Note
        );

    /// <summary>The limits are Beta quantiles at Kish's size of 123.305, by SciPy.</summary>
    [Theory]
    [InlineData(40, 0.004, 0.037172707870)]
    [InlineData(45, 0.0045, 0.038077899878)]
    [InlineData(160, 0.016, 0.057025368557)]
    [InlineData(165, 0.0165, 0.057793852358)]
    public void A_rare_total_is_not_rounded_to_whole_counts(long townPositives, double estimate, double upper)
    {
        Estimate total = Prevalence.EstimateTotals(CityAndTown(townPositives), 1, 1)[0].Estimate;
        Assert.Equal(estimate, total.Value, 1e-15);
        Assert.Equal(upper, total.Upper, 1e-9);
    }

    [Theory]
    [InlineData(Method.Blaker)]
    [InlineData(Method.Sterne)]
    public void A_method_that_needs_whole_counts_gives_way_to_Clopper_Pearson_and_says_so(Method method)
    {
        var totals = Prevalence.EstimateTotals(
            CityAndTown(40),
            1,
            1,
            new() { Methods = [method, Method.ClopperPearson] }
        );
        Assert.Equal(totals[1].Estimate, totals[0].Estimate with { Method = Method.ClopperPearson, Notices = [] });
        Assert.Contains("Clopper-Pearson's", totals[0].Estimate.Note);
    }

    [Theory]
    [InlineData("population=size", "ok", "finite populations are not used")]
    [InlineData("pool_size=size", "invalid", "pooled samples cannot be weighted")]
    public void A_column_that_a_total_cannot_use_is_not_ignored_in_silence(string column, string status, string note)
    {
        using var scratch = new Scratch();
        Gpuprev.Pipe(
            "positive,tested,size,w\n3,20,50,1\n4,30,40,2\n",
            $"estimate - --se 1 --sp 1 --weight w --column {column} --totals",
            scratch["totals.csv"]
        );
        Row total = Row.Read(scratch["totals.csv"])[0];
        Assert.Equal(status, total["status"]);
        Assert.Contains(note, total["note"]);
    }

    [Fact]
    public void A_posterior_that_the_weights_leave_to_its_prior_says_so()
    {
        Total total = Prevalence.EstimateTotals(
            CityAndTown(40),
            1,
            1,
            new() { Methods = [Method.Bayes], Infected = 0.5 }
        )[0];
        Assert.Equal(123.305, total.EffectiveSize, 1e-3);
        Assert.Contains(
            "worth only 123, so the posterior leans on its prior: the weighted mean is 0.4%",
            total.Estimate.Note
        );
        Assert.Contains("the probability of zero uses only the weighted share", total.Estimate.Note);
    }

    [Fact]
    public void A_missing_weight_is_refused() =>
        Assert.Throws<ArgumentException>(() => Prevalence.EstimateTotals([new(10, 100)], 0.9, 0.98));

    private static Group[] CityAndTown(long townPositives) =>
        [new(0, 100) { Weight = 900_000 }, new(townPositives, 1000) { Weight = 100_000 }];
}
