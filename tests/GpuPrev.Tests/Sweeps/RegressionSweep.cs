using GpuPrev.Tests.Regression;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Sweeps;

public class RegressionSweep(Xunit.Abstractions.ITestOutputHelper output)
{
    /// <summary>
    /// Simulation-based calibration (Talts and others, 2018): the truth's rank among its draws is uniform.
    /// </summary>
    [FactNeeding(Needs.Time)]
    public void The_truth_ranks_uniformly_among_the_draws()
    {
        const int Bins = 10;
        static (Status Status, double Doubtful, Dictionary<string, double> Ranks) Rank(Dice dice)
        {
            var country = new SimulatedRegression(dice, dice.Size(3, 100_000), dice.OneOf(0.02, 0.3, 1));
            RegressionFit fit = country.Fit(country.Options with { KeepsRowDraws = true });
            static double ShareBelow(Draws draws, string name, double truth) =>
                draws.All(draws.Names.ToList().IndexOf(name)).ToArray().Average(draw => draw < truth ? 1 : 0);
            Dictionary<string, double> ranks = country.Truth.ToDictionary(
                each => each.Key,
                each => ShareBelow(fit.Core.Draws, each.Key, each.Value)
            );
            ranks["a sampled region"] = ShareBelow(fit.RowDraws, "prevalence[1]", country.PrevalenceIn("0"));
            ranks["a predicted region"] = ShareBelow(fit.RowDraws, "prevalence[9]", country.PrevalenceIn("8"));

            return (fit.Status, fit.Rows.Average(row => row.Estimate.Status == Status.Doubtful ? 1 : 0), ranks);
        }

        (Status Status, double Doubtful, Dictionary<string, double> Ranks)[] fits = Sweep.Collect(100, Rank);
        double PValue(string name)
        {
            double expected = (double)fits.Length / Bins;
            ILookup<int, int> bins = fits.ToLookup(fit => Math.Min((int)(fit.Ranks[name] * Bins), Bins - 1), _ => 0);
            return 1
                - ChiSquared.CDF(
                    Bins - 1,
                    Enumerable.Range(0, Bins).Sum(bin => Math.Pow(bins[bin].Count() - expected, 2) / expected)
                );
        }

        string[] names = [.. fits[0].Ranks.Keys];
        int[] unconverged =
        [
            .. fits.Index().Where(fit => fit.Item.Status == Status.NotConverged).Select(fit => fit.Index),
        ];
        double doubtful = fits.Average(fit => fit.Doubtful);
        double coverage = fits.SelectMany(fit => fit.Ranks.Values).Average(rank => rank is > 0.025 and < 0.975 ? 1 : 0);
        output.WriteLine(
            $"{fits.Length} fits; not converged: {string.Join(' ', unconverged)}; coverage {coverage:0.000}; "
                + $"doubtful {doubtful:0.000}; least of {names.Length} p-values {names.Min(PValue):0.000}"
        );
        Faults.None(
            names.Where(name => PValue(name) < 0.002 / names.Length).Select(name => $"{name}: p = {PValue(name)}")
        );
        Assert.InRange(unconverged.Length, 0, 0.02 * fits.Length);
        Assert.InRange(1 - doubtful, Sweep.LeastCoverage(0.98, fits.Length), 1);
    }

    [Fact]
    public void It_needs_no_tuning_near_the_false_positive_rate() => Sweep.Check(12, dice =>
        {
            var country = new SimulatedRegression(
                dice,
                dice.OneOf(3, 300, 100_000),
                dice.OneOf(0.01, 0.3, 1),
                intercept: dice.Uniform(-7, -4)
            );
            RegressionFit fit = country.Fit();
            return fit.Status == Status.NotConverged ? fit.Warnings : [];
        });
}
