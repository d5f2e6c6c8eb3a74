using GpuPrev.Tests.Regression;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Tests.Sweeps;

public class RegressionSweep(Xunit.Abstractions.ITestOutputHelper output)
{
    /// <summary>
    /// Simulation-based calibration (Talts and others, 2018): the truth's rank among its draws is uniform.
    /// </summary>
    [TheoryNeeding(Needs.Time)]
    [InlineData("slopes")]
    [InlineData("map")]
    [InlineData("traps")]
    public void The_truth_ranks_uniformly_among_the_draws(string kind)
    {
        const int Bins = 10;
        Calibration[] fits = Sweep.Collect(100, dice => Calibration.Of(Simulated(kind, dice)));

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
        double coverage = fits.Average(fit => fit.Covered);
        output.WriteLine(
            $"{fits.Length} fits; not converged: {string.Join(' ', unconverged)}; rows covered {coverage:0.000}; "
                + $"doubtful {doubtful:0.000}; least of {names.Length} p-values {names.Min(PValue):0.000}"
        );
        Faults.None(
            names.Where(name => PValue(name) < 0.002 / names.Length).Select(name => $"{name}: p = {PValue(name)}")
        );
        Assert.InRange(unconverged.Length, 0, 0.02 * fits.Length);
        Assert.InRange(
            coverage,
            0.95 - (3.5 * fits.Select(fit => fit.Covered).StandardDeviation() / Math.Sqrt(fits.Length)),
            1
        );
        Assert.InRange(1 - doubtful, Sweep.LeastCoverage(0.98, fits.Length), 1);
    }

    [Fact]
    public void It_needs_no_tuning_near_the_false_positive_rate() => Sweep.Check(18, dice =>
        {
            (long persons, double scale, double intercept) = (
                dice.OneOf(3, 300, 100_000),
                dice.OneOf(0.01, 0.3, 1),
                dice.Uniform(-7, -4)
            );
            SimulatedCountry country =
                dice.Seed % 3 == 0
                    ? new SimulatedMap(dice, persons, scale, intercept)
                    : new SimulatedRegression(dice, persons, scale, intercept);
            RegressionFit fit = country.Fit();
            return fit.Status == Status.NotConverged ? fit.Warnings : [];
        });

    private static SimulatedCountry Simulated(string kind, Dice dice) =>
        kind switch
        {
            "map" => new SimulatedMap(dice, dice.Size(3, 3000), dice.OneOf(0.1, 0.5, 1)),
            "traps" => new SimulatedTraps(dice, dice.Size(2, 1000), dice.OneOf(0.1, 0.5, 1)),
            _ => new SimulatedRegression(dice, dice.Size(3, 100_000), dice.OneOf(0.02, 0.3, 1)),
        };

    /// <summary>How one fit fared.</summary>
    /// <param name="Status">The fit's.</param>
    /// <param name="Doubtful">The share of its rows that are doubtful.</param>
    /// <param name="Covered">The share whose intervals hold the truth.</param>
    /// <param name="Ranks">For each quantity, the share of its draws that are below the truth.</param>
    private sealed record Calibration(Status Status, double Doubtful, double Covered, Dictionary<string, double> Ranks)
    {
        public static Calibration Of(SimulatedCountry country)
        {
            static double ShareBelow(Draws draws, string name, double truth) =>
                draws.All(draws.Names.ToList().IndexOf(name)).ToArray().Average(draw => draw < truth ? 1 : 0);

            RegressionFit fit = country.Fit(country.Options with { KeepsRowDraws = true });
            Dictionary<string, double> ranks = country.Truth.ToDictionary(
                each => each.Key,
                each => ShareBelow(fit.Core.Draws, each.Key, each.Value)
            );
            foreach ((string name, RegressionRow row) in fit.RowDraws.Names.Zip(fit.Rows))
            {
                ranks[name] = ShareBelow(fit.RowDraws, name, country.PrevalenceIn(row));
            }

            return new(
                fit.Status,
                fit.Rows.Average(row => row.Estimate.Status == Status.Doubtful ? 1 : 0),
                fit.Rows.Average(row => row.Estimate.Covers(country.PrevalenceIn(row)) ? 1 : 0),
                ranks
            );
        }
    }
}
