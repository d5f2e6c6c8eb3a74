using GpuPrev.Estimation;

namespace GpuPrev.Tests.Posterior;

/// <summary>The check behind <c>verify</c> must fail on each kind of error.</summary>
public class DisagreementTests
{
    [Theory]
    [InlineData(CredibleInterval.Hdi)]
    [InlineData(CredibleInterval.Eti)]
    public void A_moved_interval_median_or_mean_disagrees(CredibleInterval interval)
    {
        var survey = new Survey(120, 1000, Proportion.FromCounts(90, 100), Proportion.FromCounts(495, 500));
        var options = new EstimateOptions { Interval = interval, EffectiveDraws = 50_000 };
        PosteriorSummary right = Prevalence.Estimate(survey, options).Posterior;
        PosteriorSummary trusted = Prevalence.Estimate(survey, options.On("reference")).Posterior;
        double shift = 0.1 * (right.Upper - right.Lower);
        PosteriorSummary[] wrong =
        [
            right with
            {
                Lower = right.Lower + shift,
                Upper = right.Upper + shift,
            },
            right with
            {
                Upper = right.Upper + shift,
            },
            right with
            {
                Median = right.Median + (shift / 4),
            },
            right with
            {
                Mean = right.Mean + (shift / 10),
            },
        ];

        Assert.InRange(Disagreement.Of(right, trusted), 0, 1);
        Assert.All(wrong, each => Assert.True(Disagreement.Of(each, trusted) > 1));
    }
}
