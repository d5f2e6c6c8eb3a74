using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Planning;

public class TapTests
{
    /// <summary>Boxes 2, 4 and 5, and the three figures that the paper's prose gets wrong.</summary>
    [Theory]
    [InlineData(0.32, 0.99, 0.05, 0.51)]
    [InlineData(0.8, 0.4, 0.4, 1.7)]
    [InlineData(0.92, 0.6, 0.4, 1.52)]
    [InlineData(0.96, 0.61, 0.5, 1.35)]
    [InlineData(1, 0.8, 0.01, 20.8)]
    [InlineData(1, 0.99, 0.01, 1.99)]
    [InlineData(0.61, 0.98, 0.1, 0.79)]
    public void All_three_routes_agree_with_the_two_by_two_table(
        double se,
        double sp,
        double prevalence,
        double expected
    )
    {
        double a = prevalence * se;
        double b = (1 - prevalence) * (1 - sp);
        double c = prevalence * (1 - se);
        double d = (1 - prevalence) * sp;
        Assert.All(
            [
                Tap.FromPrevalence(se, sp, prevalence),
                Tap.FromApparent(se, sp, a + b),
                Tap.FromPredictiveValue(se, a / (a + b), a + b),
            ],
            ratio =>
            {
                Assert.Equal(expected, ratio.Value, 1e-9);
                Assert.Equal(prevalence, ratio.Prevalence, 1e-12);
                Assert.Equal(a / (a + b), ratio.PositivePredictiveValue, 1e-12);
                Assert.Equal(d / (c + d), ratio.NegativePredictiveValue, 1e-12);
            }
        );
    }

    [Fact]
    public void A_confirmed_subsample_gives_Clopper_Pearson_limits_which_an_uncertain_Se_widens()
    {
        TapRatio known = Tap.FromPredictiveValue(0.8, Proportion.FromCounts(45, 60));
        TapRatio uncertain = Tap.FromPredictiveValue(Proportion.FromCounts(40, 50), Proportion.FromCounts(45, 60));
        Assert.Equal(0.025, MathNet.Numerics.Distributions.Binomial.CDF(0.8 / known.Lower, 60, 45), 1e-9);
        Assert.Equal(0.975, MathNet.Numerics.Distributions.Binomial.CDF(0.8 / known.Upper, 60, 44), 1e-9);
        Assert.True(uncertain.Lower < known.Lower && uncertain.Upper > known.Upper);
    }

    [Fact]
    public void Ranges_give_the_papers_table_2()
    {
        var rows = Run("tap --se 0.1:0.9:0.4 --prevalence 0.01,0.15,0.4").Expect().Rows;
        Assert.All(rows.Zip([0.991, 0.841, 0.400, 0.995, 0.911, 0.666, 0.999, 0.982, 0.933]), pair =>
            Assert.Equal(pair.Second, pair.First.Number("unbiased_sp"), 0.001)
        );
        Assert.Equal(9, rows.Count);
    }

    [Fact]
    public void The_ratio_is_one_at_the_unbiased_prevalence()
    {
        Assert.Equal(
            1,
            Tap.FromPrevalence(
                0.62,
                0.98,
                Run("tap --se 0.62 --sp 0.98").Expect().Rows[0].Number("unbiased_prevalence")
            ).Value,
            1e-10
        );
    }

    [Fact]
    public void Tests_are_ranked_by_bias()
    {
        Assert.Equal(
            ["high cut-off", "middle cut-off", "highest cut-off", "low cut-off"],
            Run("tap --prevalence 0.05 --rank", Repository.Example("tests.csv"))
                .Expect()
                .Rows.Select(row => row["test"])
        );
    }

    [Fact]
    public void A_bad_case_in_a_table_is_marked()
    {
        Assert.Equal(
            ["ok", "invalid", "no-data"],
            Pipe("apparent\n0.34\n0.1\nNA\n", "tap - --se 0.9 --sp 0.8").Expect(3).Rows.Select(row => row["status"])
        );
    }

    [Fact]
    public void A_bad_case_in_flags_is_refused()
    {
        Assert.Contains("leaves no ratio", Run("tap --se 0.9 --sp 0.8 --apparent 0.1").Expect(2).Error);
    }
}
