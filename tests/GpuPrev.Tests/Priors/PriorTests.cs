using MathNet.Numerics.Distributions;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Priors;

public class PriorTests
{
    [Theory]
    [InlineData("--mean 0.9 --above 0.8 --certainty 0.95", 27.786771, 3.087419)]
    [InlineData("--mode 0.15 --below 0.4 --certainty 90%", 2.149932, 7.516281)]
    [InlineData("--percentile 20%=0.3 --percentile 0.97=0.7", 4.7541, 6.3984)]
    [InlineData("--mode 1 --above 0.99 --certainty 0.975", 367.04, 1)]
    public void Published_priors_are_matched_and_printed_alone(string flags, double a, double b)
    {
        var outcome = Run("prior " + flags).Expect();
        var prior = Proportion.Parse(outcome.Output);
        Assert.Equal(a, prior.A, a * 1e-5);
        Assert.Equal(b, prior.B, b * 1e-5);
        Assert.Contains("95% surely between", outcome.Error);
    }

    [Fact]
    public void Any_Beta_is_recovered_from_its_own_statements()
    {
        var random = new Random(6);
        for (int trial = 0; trial < 40; trial++)
        {
            double a = Math.Pow(10, (3 * random.NextDouble()) + 0.05);
            double b = Math.Pow(10, (3 * random.NextDouble()) + 0.05);
            double Quantile(double probability) =>
                MathNet.Numerics.RootFinding.Bisection.FindRoot(
                    value => Beta.CDF(a, b, value) - probability,
                    0,
                    1,
                    1e-11,
                    200
                );
            var tail = new Percentile(Quantile(trial % 2 == 0 ? 0.03 : 0.97), trial % 2 == 0 ? 0.03 : 0.97);
            Assert.All([Elicit.FromMean(a / (a + b), tail), Elicit.FromMedian(Quantile(0.5), tail)], found =>
                Assert.Equal(a, found.Prior.A, a * 1e-5)
            );
        }
    }

    [Theory]
    [InlineData("--mean 0.6 --below 0.6", "can only be from 40")]
    [InlineData("--mean 0.5 --below 0.5 --certainty 0.5", "fixes none")]
    [InlineData("--mean 0.9 --above 0.95", "no Beta with mean 0.9")]
    [InlineData("--median 0.3 --above 0.4", "a higher value must have more")]
    [InlineData("--mode 0.5 --below 0.9 --certainty 0.6", "can only be from 90%")]
    [InlineData("--mean 0.9 --above 0.8 --certainty 1", "rules nothing out")]
    [InlineData("--mean 0.9", "two statements")]
    public void Impossible_statements_are_refused_with_the_reason(string flags, string reason) =>
        Assert.Contains(reason, Run("prior " + flags).Expect(2).Error);

    [Fact]
    public void Where_two_fit_it_says_which_it_took() =>
        Assert.Contains(
            "most concentrated was taken, not beta(0.015",
            Run("prior --mean 0.05 --below 0.15 --certainty 0.93").Expect().Error
        );

    [Fact]
    public void The_prior_for_psi_meets_both_statements_about_the_groups()
    {
        var prior = GammaPrior.Parse(
            Run("prior --mean 0.2 --below 0.3 --groups 0.9 --groups-below 0.35 --groups-bound 0.45 --print psi")
                .Expect()
                .Output
        );
        Assert.All(new[] { (0.5, 0.35), (0.05, 0.45) }, statement =>
        {
            double psi = Gamma.InvCDF(prior.Shape, prior.Rate, statement.Item1);
            Assert.Equal(0.9, Beta.CDF(0.2 * psi, 0.8 * psi, statement.Item2), 1e-7);
        });
    }
}
