using GpuPrev.Estimation;
using MathNet.Numerics.Distributions;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Pools;

public class EqualPoolTests
{
    private const string Test = "--se 88/95 --sp 497/500";
    private const string Sites = "site,size,positive,tested\na,10,12,60\nb,10,25,70\n";

    [Theory]
    [InlineData("--pool-size 10")]
    [InlineData("--column pool_size=size")]
    public void A_simple_survey_of_pools_is_scored_as_estimate_scores_it(string pools)
    {
        Row design = Pipe(Sites, $"survey - --by site {Test} {pools}").Expect().Rows[0];
        Row plain = Pipe(Sites, $"estimate - --method melded {Test} {pools}").Expect().Rows[0];
        Assert.Equal(plain.Number("estimate"), design.Number("estimate"), 1e-12);
        Assert.Equal(plain.Number("upper"), design.Number("upper"), 0.01 * plain.Number("upper"));
    }

    [Fact]
    public void Pools_that_differ_much_between_strata_are_doubted() =>
        Pipe("site,positive,tested\na,10,400\nb,340,400\n", $"survey - --strata site --pool-size 10 {Test}")
            .Doubts("differs much from place to place");

    [Theory]
    [InlineData("survey -")]
    [InlineData("compare - --between site")]
    [InlineData("hierarchy -")]
    [InlineData("hierarchy - --count-by site")]
    public void Unequal_pools_are_pointed_to_regress(string command) =>
        Assert.Contains(
            "'gpuprev regress' takes pools of any sizes",
            Pipe(Sites + "b,25,3,9\n", $"{command} --column pool_size=size {Test}").Expect(2).Error
        );

    /// <summary>With a perfect test the two groups are independent, so each mean is that of estimate.</summary>
    [Fact]
    public void A_difference_is_that_of_the_individuals_prevalences()
    {
        List<Row> alone = Pipe(Sites, "estimate - --se 1 --sp 1 --pool-size 10 --method bayes --solver quadrature")
            .Expect()
            .Rows;
        Row difference = Pipe(Sites, "compare - --between site --se 1 --sp 1 --pool-size 10 --ess 40000").Expect().Rows[
            0
        ];
        Assert.Equal("bayes", difference["method"]);
        Assert.Equal(
            alone[1].Number("estimate") - alone[0].Number("estimate"),
            difference.Number("estimate"),
            4 * difference.Number("mcse")
        );
    }

    [Fact]
    public void A_comparison_agrees_with_the_reference()
    {
        List<Row> Rows(string backend) =>
            Pipe(Sites, $"compare - --between site {Test} --pool-size 10 --ess 40000 --backend {backend}")
                .Expect()
                .Rows;

        (Row ours, Row reference) = (Rows("cpu")[0], Rows("reference")[0]);
        Assert.Equal(reference.Number("estimate"), ours.Number("estimate"), 4 * Math.Sqrt(2) * ours.Number("mcse"));
    }

    [Fact]
    public void A_group_whose_every_pool_may_hold_a_case_is_not_compared() =>
        Assert.Contains(
            "every pool may hold a case",
            Pipe("site,positive,tested\na,12,60\nb,18,20\n", $"compare - --between site {Test} --pool-size 10")
                .Expect(3)
                .Rows[0]["note"]
        );

    [Theory]
    [InlineData(5, 0.1, 30)]
    [InlineData(50, 0.004, 40)]
    [InlineData(20, 0.1, 12)]
    public void A_hierarchy_of_pools_agrees_with_the_reference(int size, double mean, int pools)
    {
        var random = new Random(size);
        Group Draw(int _) =>
            new(
                Binomial.Sample(
                    random,
                    Rates.Apparent(Rates.ToPools(Beta.Sample(random, 3, 3 * (1 - mean) / mean), size), 0.93, 0.994),
                    pools
                ),
                pools
            );

        Group[] groups = [.. Enumerable.Range(0, 8).Select(Draw)];
        var options = new HierarchyOptions
        {
            Sensitivity = Proportion.FromCounts(88, 95),
            Specificity = 0.994,
            Mu = Proportion.Beta(1, 9),
            PoolSize = size,
        };
        HierarchyFit ours = Prevalence.FitHierarchy(groups, options);
        HierarchyFit reference = Prevalence.FitHierarchy(
            groups,
            options with
            {
                Backend = Backend.Reference,
                EffectiveDraws = 500,
            }
        );
        Assert.True(ours.Converged && reference.Converged);
        Assert.InRange(Disagreement.Of(ours.Mu, reference.Mu), 0, 1);
        Assert.All(ours.Groups.Zip(reference.Groups), pair =>
            Assert.InRange(Disagreement.Of(pair.First.Posterior, pair.Second.Posterior), 0, 1)
        );
        Assert.InRange(mean, ours.Mu.Lower, ours.Mu.Upper);
    }
}
