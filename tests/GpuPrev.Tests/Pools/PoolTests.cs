using System.Text.Json;

namespace GpuPrev.Tests.Pools;

public sealed class PoolTests
{
    private static readonly EstimateOptions Firth = new() { Methods = [Method.Firth] };
    private static readonly EstimateOptions Bayes = new() { Methods = [Method.Bayes] };
    private static readonly PoolCounts[] OneOfFour = [new(50, 1, 1), new(25, 0, 1), new(10, 0, 1), new(5, 0, 1)];

    [Theory]
    [InlineData("256")]
    [InlineData("ilgpu-cpu")]
    [InlineData("reference")]
    public void Bayes_matches_the_tabled_quadrature(string setup)
    {
        using var table = JsonDocument.Parse(File.ReadAllText(Repository.Data("pools.json")));
        foreach (JsonElement tabled in table.RootElement.EnumerateArray())
        {
            static PoolCounts Pools(JsonElement row) =>
                new(
                    row.GetProperty("pool_size").GetInt32(),
                    row.GetProperty("positive").GetInt64(),
                    row.GetProperty("tested").GetInt64()
                );
            double Expected(string name) => tabled.GetProperty("bayes").GetProperty(name).GetDouble();

            var survey = Survey.FromPools(
                tabled.GetProperty("rows").EnumerateArray().Select(Pools),
                Proportion.Parse(tabled.GetProperty("se").GetString()),
                Proportion.Parse(tabled.GetProperty("sp").GetString())
            );
            Estimate result = Prevalence.Estimate(
                survey,
                Bayes.On(setup) with
                {
                    Interval = CredibleInterval.Eti,
                    EffectiveDraws = 40_000,
                }
            );
            double error = Expected("sd") / Math.Sqrt(40_000);
            Assert.Equal((Status.Ok, null), (result.Status, result.Note));
            Assert.Equal(Expected("mean"), result.Value, 4 * error);
            Assert.Equal(Expected("median"), result.Posterior.Median, 5 * error);
            Assert.Equal(Expected("eti_lower"), result.Lower, 12 * error);
            Assert.Equal(Expected("eti_upper"), result.Upper, 25 * error);
        }
    }

    [Theory]
    [InlineData("128")]
    [InlineData("ilgpu-cpu")]
    [InlineData("reference")]
    public void Firth_matches_PooledInfRate(string setup)
    {
        Estimate result = Prevalence.Estimate(Survey.FromPools(OneOfFour, 1, 1), new EstimateOptions().On(setup));
        Assert.Equal((Method.Firth, Status.Ok, null), (result.Method, result.Status, result.Note));
        Assert.Equal(0.01257911, result.Value, 1e-8);
        Assert.Equal(0.0007261606, result.Lower, 1e-8);
        Assert.Equal(0.07828496, result.Upper, 1e-8);
    }

    /// <summary>Burrows's estimate, 1 - (1 - x / (n + (m - 1) / 2m))^(1/m), is Firth's for equal pools.</summary>
    [Theory]
    [InlineData(3, 20, 25)]
    [InlineData(20, 20, 10)]
    [InlineData(7, 50, 1)]
    [InlineData(1, 1000, 5000)]
    public void Firth_on_equal_pools_is_Burrowss_estimate(int positive, int tested, int size)
    {
        double burrows = 1 - Math.Pow(1 - (positive / (tested + ((size - 1) / (2.0 * size)))), 1.0 / size);
        Assert.Equal(
            burrows,
            Prevalence.Estimate(new(positive, tested, 1, 1) { PoolSize = size }, Firth).Value,
            1e-9 * burrows
        );
    }

    /// <summary>The score rejects only from 0.68% to 0.86%, and accepts up to 25.28%.</summary>
    [Fact]
    public void A_sliver_that_the_score_rejects_does_not_end_the_interval() =>
        Assert.Equal(
            0.2528,
            Prevalence.Estimate(Survey.FromPools([new(1, 0, 10), new(1000, 9, 10)], 0.95, 1)).Upper,
            1e-4
        );

    [Fact]
    public void Equal_sizes_give_what_one_pool_size_gives()
    {
        var plain = new Survey(5, 40, Proportion.FromCounts(45, 50), 0.99) { PoolSize = 25 };
        var mixed = Survey.FromPools(
            [new(25, 2, 30), new(7, 0, 0), new(25, 3, 10)],
            plain.Sensitivity,
            plain.Specificity
        );
        var options = new EstimateOptions { Methods = Enum.GetValues<Method>() };
        Assert.Equal(Prevalence.EstimateAll([plain], options), Prevalence.EstimateAll([mixed], options));
    }

    [Fact]
    public void A_result_depends_on_neither_the_width_nor_the_batch_nor_the_order()
    {
        var survey = Survey.FromPools(OneOfFour, Proportion.FromCounts(88, 95), Proportion.FromCounts(497, 500));
        var other = Survey.FromPools(
            Enumerable.Range(1, 90).Select(size => new PoolCounts(size, size / 40, 3)),
            0.9,
            0.99
        );
        var reversed = Survey.FromPools(OneOfFour.Reverse(), survey.Sensitivity, survey.Specificity);
        var options = new EstimateOptions { Methods = [Method.Firth, Method.Bayes] };
        Assert.Equal(
            Prevalence.EstimateAll([survey], options.On("128")),
            Prevalence.EstimateAll([other, new(4, 90, 0.9, 0.99), reversed], options.On("512")).Skip(4)
        );
    }

    /// <summary>With a perfect test and a flat prior, the posterior is Beta(1, 1 + the individuals).</summary>
    [Fact]
    public void No_positive_pool_gives_an_upper_limit()
    {
        var survey = Survey.FromPools([new(1, 0, 10), new(40, 0, 6), new(3000, 0, 2)], 1, 1);
        Estimate bayes = Prevalence.Estimate(survey, Bayes);
        Estimate firth = Prevalence.Estimate(survey, Firth);
        Assert.Equal(1 / 6252.0, bayes.Value, 4 * bayes.Posterior.MonteCarloError);
        Assert.Equal((0, 0, Status.Ok), (firth.Value, firth.Lower, firth.Status));
        Assert.InRange(firth.Upper, 2 / 6250.0, 4 / 6250.0);
    }

    [Theory]
    [InlineData(Method.Firth, "20:3/3 50:4/4", 1, "every pool is positive")]
    [InlineData(Method.Bayes, "20:3/3 50:4/4", 1, "every pool is positive")]
    [InlineData(Method.Firth, "20:2/3 50:4/4", 0.9, "no upper limit")]
    [InlineData(Method.Bayes, "20:0/1 50:0/1", 0.9, "come from the prior")]
    [InlineData(Method.Bayes, "20:0/2 50:0/2", 0.9, "quote the median")]
    [InlineData(Method.Firth, "5:30/100 100:10/100", 0.95, "do not fit one prevalence")]
    [InlineData(Method.Bayes, "5:30/100 100:10/100", 0.95, "do not fit one prevalence")]
    [InlineData(Method.Blaker, "5:3/100 100:10/100", 0.95, "firth or bayes")]
    public void A_doubtful_result_says_why(Method method, string pools, double sensitivity, string note)
    {
        Survey survey = new Survey(0, 0, sensitivity, 1).WithPools(GpuPrev.Tables.Reading.PoolSizes.Parse(pools));
        Assert.Contains(note, Prevalence.Estimate(survey, new() { Methods = [method] }).Note);
    }

    [Fact]
    public void Too_few_positives_for_the_test_are_out_of_range()
    {
        Estimate result = Prevalence.Estimate(Survey.FromPools([new(5, 0, 400), new(50, 1, 400)], 0.9, 0.95));
        Assert.Equal((Status.OutOfRange, 0, 0), (result.Status, result.Value, result.Upper));
        Assert.Equal(NoticeCode.OutsideRange, Assert.Single(result.Notices).Code);
    }

    [Fact]
    public void Quadrature_hands_unequal_pools_to_the_chains()
    {
        var survey = Survey.FromPools(OneOfFour, 1, 1);
        Estimate result = Prevalence.Estimate(survey, Bayes with { Solver = Solver.Quadrature });
        Assert.Equal(Prevalence.Estimate(survey, Bayes).Value, result.Value);
        Assert.Contains("sampled by chains", result.Note);
    }

    [Fact]
    public void Impossible_pools_are_refused()
    {
        Assert.Throws<ArgumentException>(() => Survey.FromPools([new(0, 1, 2)], 1, 1));
        Assert.Throws<ArgumentException>(() => Survey.FromPools([new(5, 3, 2)], 1, 1));
        Assert.Equal(Status.NoData, Prevalence.Estimate(Survey.FromPools([], 1, 1)).Status);
        Assert.Equal(
            Status.Invalid,
            Prevalence.Estimate(Survey.FromPools(OneOfFour, 1, 1) with { Positive = 2 }).Status
        );
    }
}
