namespace GpuPrev.Tests.Intervals;

public class IntervalTests
{
    [Theory]
    [InlineData("128")]
    [InlineData("256")]
    [InlineData("512")]
    [InlineData("ilgpu-cpu")]
    public void Every_tabled_interval_agrees(string setup) => Tabled.CheckIntervals(setup);

    [Fact]
    public void The_reference_agrees_with_the_table() =>
        Tabled.CheckIntervals("reference", row => row.Number("tested") < 1e6);

    [Theory]
    [InlineData(Method.ClopperPearson)]
    [InlineData(Method.Sterne)]
    [InlineData(Method.Blaker)]
    public void Fresh_cases_agree_with_the_reference(Method method)
    {
        var random = new Random(11);
        double[] levels = [0.011, 0.21, 0.51, 0.8, 0.9, 0.95, 0.95, 0.99, 0.9999, 1 - 1e-9];
        Survey[] surveys =
        [
            .. Enumerable
                .Range(0, 3000)
                .Select(_ =>
                {
                    long tested = (long)Math.Pow(10, random.NextDouble() * 4.5);
                    long rare = (long)Math.Pow(tested + 1, random.NextDouble());
                    long positive = random.Next(3) switch
                    {
                        0 => rare,
                        1 => tested - rare,
                        _ => random.NextInt64(tested + 1),
                    };
                    return new Survey(positive, tested, 1, 1) { Level = levels[random.Next(levels.Length)] };
                }),
        ];
        var options = new EstimateOptions { Methods = [method] };
        Faults.None(Faults.AgainstReference(surveys, options));
    }

    [Fact]
    public void Every_width_and_batch_length_gives_the_same_bits()
    {
        Survey[] surveys = [.. Tabled.Intervals.Where((_, index) => index % 47 == 0).Select(row => row.ToSurvey())];
        var options = new EstimateOptions
        {
            Methods = [.. Enum.GetValues<Method>().Except([Method.Bayes, Method.Firth])],
        };
        Estimate[] alone = [.. surveys.SelectMany(survey => Prevalence.EstimateAll([survey], options.On("128")))];
        for (int length = 1; length <= 34; length++)
        {
            Assert.Equal(
                alone[..(options.Methods.Count * length)],
                Prevalence.EstimateAll(surveys[..length], options.On(length % 2 == 0 ? "256" : "512"))
            );
        }
    }

    // Reiczigel and others (2010), Table 2, in percent: the estimate, then Clopper-Pearson's, Sterne's and Blaker's
    // limits.
    [Theory]
    [InlineData(2, 78, new[] { 4.2, 0, 17.1, 0, 16.8, 0, 16.3 })]
    [InlineData(4, 130, new[] { 5.2, 0.7, 14.5, 1.1, 14.3, 1.1, 14.0 })]
    [InlineData(8, 78, new[] { 19.7, 8.1, 37.8, 8.7, 37.6, 8.2, 37.2 })]
    [InlineData(12, 260, new[] { 8.3, 3.9, 15.0, 4.3, 15.2, 4.1, 15.0 })]
    [InlineData(27, 650, new[] { 7.4, 4.6, 11.1, 4.7, 11.1, 4.6, 11.0 })]
    public void Reiczigels_table_is_reproduced(int positive, int tested, double[] printed)
    {
        var results = Prevalence.EstimateAll(
            [new(positive, tested, 0.5, 0.995)],
            new() { Methods = [Method.ClopperPearson, Method.Sterne, Method.Blaker] }
        );
        double[] ours = [results[0].Value, .. results.SelectMany(result => new[] { result.Lower, result.Upper })];
        Assert.All(ours.Zip(printed), pair => Assert.Equal(pair.Second, 100 * pair.First, 0.1));
    }

    [Theory]
    [InlineData(Method.LangReiczigel, 4060, 11284, "178/179", "358/359", 0.95, 0.3486735, 0.3720830, Status.Ok)]
    [InlineData(Method.LangReiczigel, 51, 2971, "32/33", "20/20", 0.95, 0, 0.0533451, Status.Ok)]
    [InlineData(Method.ClopperPearson, 0, 18, "1", "1", 0.99, 0, 0.2549850, Status.Ok)]
    [InlineData(Method.ClopperPearson, 0, 1000, "1", "1", 1 - 1e-7, 0, 0.01667072, Status.Ok)]
    [InlineData(Method.Sterne, 3, 47, "1", "1", 0.95, 0.017622156, 0.177550628, Status.Ok)]
    [InlineData(Method.Sterne, 44, 47, "1", "1", 0.95, 1 - 0.177550628, 1 - 0.017622156, Status.Ok)]
    [InlineData(Method.Sterne, 1, 1000000, "1", "1", 0.95, 5.1293293e-8, 5.7559294e-6, Status.Ok)]
    [InlineData(Method.Blaker, 5, 100000, "1", "1", 0.95, 1.9701696e-5, 1.1542568e-4, Status.Ok)]
    [InlineData(Method.LangReiczigel, 0, 1000, "90/100", "950/1000", 0.95, 0, 0, Status.OutOfRange)]
    public void Published_values_and_those_that_broke_other_packages(
        Method method,
        int positive,
        int tested,
        string se,
        string sp,
        double level,
        double lower,
        double upper,
        Status status
    )
    {
        var result = Prevalence.Estimate(
            new(positive, tested, Proportion.Parse(se), Proportion.Parse(sp)),
            new() { Methods = [method], Level = level }
        );
        Assert.Equal(lower, result.Lower, lower * 2e-6);
        Assert.Equal(upper, result.Upper, upper * 2e-6);
        Assert.Equal(status, result.Status);
        Assert.Equal(upper == 0, result.Note?.Contains("contradict") ?? false);
    }

    [Fact]
    public void Wilson_reaches_exactly_one() =>
        Assert.Equal(1, Prevalence.Estimate(new(38, 38, 1, 1), new() { Methods = [Method.Wilson] }).Upper);

    [Fact]
    public void A_negative_estimate_is_clipped_and_flagged()
    {
        var result = Prevalence.Estimate(new(6, 151, 0.964, 0.927), new() { Methods = [Method.ClopperPearson] });
        Assert.Equal((0, 0, Status.OutOfRange), (result.Value, result.Lower, result.Status));
        Assert.Equal(0.0129, result.Upper, 5e-5);
        Assert.True(result.Unclipped < 0);
    }

    [Fact]
    public void Exactly_the_false_positive_rate_is_in_range() =>
        Assert.Equal(Status.Ok, Prevalence.Estimate(new(5, 1000, 0.9, 0.995)).Status);

    [Fact]
    public void A_Wald_interval_of_no_width_carries_a_caution() =>
        Assert.Contains("no width", Prevalence.Estimate(new(0, 50, 0.9, 1), new() { Methods = [Method.Wald] }).Note);

    [Theory]
    [InlineData(30, 100, 0.5, 0.5, Status.Invalid, "no better than chance")]
    [InlineData(30, 100, 0.3, 0.7, Status.Invalid, "no better than chance")]
    [InlineData(0, 0, 0.9, 0.9, Status.NoData, "none tested")]
    [InlineData(5, 0, 0.9, 0.9, Status.Invalid, "more positives")]
    [InlineData(11, 10, 0.9, 0.9, Status.Invalid, "more positives")]
    [InlineData(-1, 10, 0.9, 0.9, Status.Invalid, "negative")]
    [InlineData(1, 2_000_000_000, 0.9, 0.9, Status.Invalid, "1e9")]
    public void A_bad_row_is_marked_and_its_neighbours_are_scored(
        long positive,
        long tested,
        double se,
        double sp,
        Status status,
        string reason
    )
    {
        var results = Prevalence.EstimateAll([
            new(4, 130, 0.5, 0.995),
            new(positive, tested, se, sp),
            new(4, 130, 0.5, 0.995),
        ]);
        Assert.Equal([Status.Ok, status, Status.Ok], results.Select(result => result.Status));
        Assert.Contains(reason, results[1].Note);
        Assert.True(double.IsNaN(results[1].Lower) && double.IsNaN(results[1].Upper));
    }

    [Theory]
    [InlineData(Method.Blaker)]
    [InlineData(Method.Sterne)]
    public void A_limit_at_one_half_is_not_rounded_inwards(Method method)
    {
        Survey[] surveys =
        [
            .. from tested in Enumerable.Range(1, 600)
            from positive in Enumerable.Range(tested / 2, Math.Min(40, tested / 2))
            select new Survey(positive, tested, 1, 1),
        ];
        double[] halves =
        [
            .. Prevalence
                .EstimateAll(surveys, new() { Methods = [method] })
                .Select(result => result.Lower)
                .Where(lower => Math.Abs(lower - 0.5) < 1e-11),
        ];
        Assert.NotEmpty(halves);
        Assert.All(halves, lower => Assert.InRange(lower, 0, 0.5));
    }
}
