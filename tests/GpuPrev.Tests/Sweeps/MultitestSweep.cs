using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

public sealed class MultitestSweep(ITestOutputHelper output)
{
    /// <summary>
    /// With the truth drawn from the priors, an interval holds it as often as it claims, whatever the design.
    /// </summary>
    [Fact]
    public void Intervals_cover_what_was_drawn_from_the_priors()
    {
        (MultitestFit Fit, bool Prevalence, bool Sensitivity, bool Specificity)[] runs = Sweep.Collect(40, Run);
        var converged = Array.FindAll(runs, run => run.Fit.Status != Status.NotConverged);
        int misfits = runs.Count(run => run.Fit.Warnings.Any(warning => warning.Contains("does not fit")));
        double[] coverages =
        [
            converged.Average(run => run.Prevalence ? 1.0 : 0),
            converged.Average(run => run.Sensitivity ? 1.0 : 0),
            converged.Average(run => run.Specificity ? 1.0 : 0),
        ];
        output.WriteLine(
            $"{converged.Length} of {runs.Length} converged, {misfits} called misfits, coverage {string.Join(' ', coverages)}"
        );
        Assert.All(coverages, coverage =>
            Assert.InRange(
                coverage,
                Sweep.LeastCoverage(0.8, converged.Length),
                1 - Sweep.LeastCoverage(0.2, converged.Length)
            )
        );
        Assert.InRange(converged.Length, 0.95 * runs.Length, runs.Length);
        Assert.InRange(misfits, 0, 1 + (0.01 * runs.Length));
    }

    /// <summary>Three unknown tests. The printed rows make a table in docs/multitest.md.</summary>
    [Theory]
    [InlineData(40, 10, 0.08, true)]
    [InlineData(15, 40, 0.25, true)]
    [InlineData(3, 400, 0.25, false)]
    public void Populations_are_covered_under_the_default_priors(int populations, int size, double mean, bool isShared)
    {
        Coverage[] RunHerds(Dice dice)
        {
            TrueTest[] truths =
            [
                .. Enumerable.Range(0, 3).Select(_ => new TrueTest(dice.Uniform(0.7, 0.95), dice.Uniform(0.93, 0.995))),
            ];
            double[] prevalences =
            [
                .. Enumerable.Range(0, populations).Select(_ => dice.GroupPrevalence(mean, psi: 8)),
            ];
            ResultPattern Subject(int population)
            {
                bool isIll = dice.Chance(prevalences[population]);
                bool?[] results = [.. truths.Select(test => (bool?)dice.Chance(test.Apparent(isIll ? 1 : 0)))];
                return new(results, 1) { Population = $"{population}" };
            }

            MultitestFit fit = Prevalence.FitTests(
                Enumerable.Range(0, populations * size).Select(subject => Subject(subject / size)),
                [new("a"), new("b"), new("c")],
                new()
                {
                    Shared = isShared ? new() : null,
                    EffectiveDraws = 1000,
                    Threads = 1,
                }
            );
            return
            [
                Coverage.Mean(fit.Rows.Select(row => row.Estimate).Zip(prevalences, Coverage.Of)),
                Coverage.Of(fit.Parameters["se[a]"].Covers(truths[0].Sensitivity), fit.Status),
                Coverage.Of(fit.Parameters["sp[a]"].Covers(truths[0].Specificity), fit.Status),
            ];
        }

        string name = $"{populations} of {size}, mean {mean:0%} | {(isShared ? "shared" : "flat")}";
        Coverage.Check(output, name, Sweep.Collect(20, RunHerds), isWellSpecified: true);
    }

    private static (MultitestFit, bool, bool, bool) Run(Dice dice)
    {
        Proportion Prior() =>
            dice.OneOf(
                Proportion.Flat,
                Proportion.Beta(8, 2),
                Proportion.Beta(8, 2),
                Proportion.Beta(60, 1.5),
                Proportion.Uniform(0.7, 0.95)
            );
        DiagnosticTest[] tests =
        [
            .. Enumerable
                .Range(0, dice.OneOf(2, 2, 3, 4, 5))
                .Select(test => new DiagnosticTest($"{test}") { Sensitivity = Prior(), Specificity = Prior() }),
        ];
        TrueTest[] truths = Array.ConvertAll(tests, test => BetterThanChance(dice, test));
        double[] prevalences = [.. Enumerable.Range(0, dice.OneOf(1, 1, 2, 3, 12)).Select(_ => dice.Uniform(0, 1))];
        bool areDependent = dice.Chance(0.3);
        double[] shares = areDependent ? [dice.Uniform(0, 1), dice.Uniform(0, 1)] : [0, 0];
        double missing = dice.OneOf(0, 0, 0.3);
        long size = dice.Size(30, 5000);

        ResultPattern Subject(int population)
        {
            bool isIll = dice.Chance(prevalences[population]);
            double[] rates = Array.ConvertAll(truths, truth => isIll ? truth.Sensitivity : 1 - truth.Specificity);

            // Two results drawn from one uniform number have the largest covariance.
            double common = dice.Uniform(0, 1);
            int sharing = dice.Chance(shares[isIll ? 0 : 1]) ? 2 : 0;
            bool?[] results =
            [
                .. rates.Select((rate, test) => (bool?)(test < sharing ? common < rate : dice.Chance(rate))),
            ];
            results[^1] = results[0] == false && dice.Chance(missing) ? null : results[^1];
            return new(results, 1) { Population = $"{population}" };
        }

        MultitestFit fit = Prevalence.FitTests(
            prevalences.SelectMany((_, population) => Enumerable.Range(0, (int)size).Select(_ => Subject(population))),
            tests,
            new()
            {
                Dependent = areDependent ? [("0", "1")] : [],
                Level = 0.8,
                EffectiveDraws = 1000,
                Threads = 1,
                Seed = dice.Seed,
            }
        );

        return (
            fit,
            fit.Rows[0].Estimate.Covers(prevalences[0]),
            fit.Parameters["se[0]"].Covers(truths[0].Sensitivity),
            fit.Parameters["sp[1]"].Covers(truths[1].Specificity)
        );
    }

    private static TrueTest BetterThanChance(Dice dice, DiagnosticTest test) =>
        new TrueTest(dice.From(test.Sensitivity), dice.From(test.Specificity)) is var drawn
        && drawn.Sensitivity + drawn.Specificity > 1
            ? drawn
            : BetterThanChance(dice, test);
}
