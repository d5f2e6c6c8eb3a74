using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public class OneSidedTests
{
    /// <summary>The values are the binomial tails of 10 in 20 at 0.3.</summary>
    [Theory]
    [InlineData("lower", 0.0479618973)]
    [InlineData("upper", 0.9828551835)]
    public void A_one_sided_limit_comes_with_its_own_p_value(string side, double expected)
    {
        Row row = Run($"estimate --positive 10 --tested 20 --se 1 --sp 1 --null 0.3 --side {side}").Expect().Rows[0];
        Assert.Equal(expected, row.Number("p_one_sided"), 1e-9);
        Assert.Equal(2 * 0.0479618973, row.Number("p_value"), 1e-9);
    }

    [Theory]
    [InlineData(Side.Lower)]
    [InlineData(Side.Upper)]
    public void In_a_finite_population_it_agrees_with_the_reference(Side side)
    {
        var survey = new Survey(6, 30, 0.9, 0.95) { Population = 60 };
        var options = new EstimateOptions { Side = side, NullPrevalence = 0.1 };
        Assert.Equal(
            Prevalence.Estimate(survey, options.On("reference")).OneSidedPValue,
            Prevalence.Estimate(survey, options).OneSidedPValue,
            1e-10
        );
    }

    [Fact]
    public void Merged_shards_have_it_too()
    {
        using var scratch = new Scratch();
        const string Line = "estimate --se 0.9 --sp 0.99 --side lower --null 0.03 --method wilson,clopper-pearson";
        string regions = Repository.Example("regions.csv");
        Run(Line, regions, "--shard", "1/1", "-o", scratch["1.shard"]).Expect();
        Assert.Equal(Run(Line, regions).Output, Run("merge", scratch["1.shard"]).Output);
    }
}
