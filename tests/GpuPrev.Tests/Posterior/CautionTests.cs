namespace GpuPrev.Tests.Posterior;

/// <summary>A converged posterior can still hold a doubtful number.</summary>
public class CautionTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_validation_study_with_no_errors_is_no_conflict_with_a_flat_prior(int seed)
    {
        var survey = new Survey(59_340_550, 59_510_125, Proportion.FromCounts(40, 40), 0.9377720090920716);
        var options = new EstimateOptions { Seed = seed, Interval = CredibleInterval.Eti };
        Assert.Equal(Status.Ok, Prevalence.Estimate(survey, options).Status);
    }

    private static readonly Survey Plain = new(3, 200, Proportion.FromCounts(80, 100), Proportion.FromCounts(198, 200));
    private static readonly Survey Spiked = Plain with { Prior = Proportion.Beta(0.1, 2), Infected = 0.1 };

    [Fact]
    public void An_upper_limit_inside_a_spike_is_noted_as_imprecise() =>
        Assert.Contains("a limit is imprecise", Prevalence.Estimate(Spiked).Note);

    [Fact]
    public void Its_stated_error_is_its_scatter_between_seeds()
    {
        const int Seeds = 60;
        PosteriorSummary[] fits =
        [
            .. Enumerable.Range(1, Seeds).Select(seed => Prevalence.Estimate(Spiked, new() { Seed = seed }).Posterior),
        ];
        double exact = Prevalence.Estimate(Spiked, new EstimateOptions().On("reference")).Upper;
        double scatter = Math.Sqrt(fits.Average(fit => Math.Pow(Math.Log(fit.Upper / exact), 2)));
        Assert.Equal(1, scatter / fits.Average(fit => fit.LimitError), 4 / Math.Sqrt(2 * Seeds));
    }

    [Fact]
    public void More_draws_steady_it() =>
        Assert.Null(Prevalence.Estimate(Spiked, new() { EffectiveDraws = 1_000_000 }).Note);

    [Fact]
    public void A_level_beyond_the_draws_is_noted() =>
        Assert.Contains("a long way", Prevalence.Estimate(Plain, new() { Level = 0.99999 }).Note);

    [Fact]
    public void An_ordinary_row_has_no_note() => Assert.Null(Prevalence.Estimate(Plain).Note);

    [Theory]
    [InlineData(60, 200, 1, 1000)]
    [InlineData(20, 100, 1, 99)]
    [InlineData(3, 300, 50, 950)]
    public void A_prior_that_overrules_the_data_is_noted(long positive, long tested, double a, double b)
    {
        var survey = new Survey(positive, tested, 0.9, 0.995) { Prior = Proportion.Beta(a, b) };
        Assert.Contains(
            "prior conflicts with the data",
            Prevalence.Estimate(survey, new() { Methods = [Method.Bayes] }).Note
        );
    }
}
