using GpuPrev.Estimation;
using GpuPrev.Kernels.Posterior;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Posterior;

public class PosteriorTests
{
    private static readonly EstimateOptions Bayes = new() { Methods = [Method.Bayes] };

    public static TheoryData<long, long, string, string, string, double> HardCases =>
        new()
        {
            // The mirror mode holds most of the mass, and then about half of it.
            { 10, 1000, "8/10", "900/1000", "beta(1,1)", 1 },
            { 20, 1000, "8/10", "900/1000", "beta(1,1)", 1 },
            { 0, 1_000_000_000, "0.9", "0.99", "beta(1,1)", 1 },
            { 300_000_000, 1_000_000_000, "0.9", "0.99", "beta(0.5,0.5)", 0.5 },
            { 1_000_000_000, 1_000_000_000, "1", "1", "beta(1,1)", 1 },
            { 40, 40, "1", "0.9", "beta(0.5,0.14)", 1 },
            { 0, 500, "0.9", "1", "beta(0.14,0.55)", 0.3 },
            { 3, 500, "0.9", "1", "beta(0.001,0.001)", 0.3 },
            { 5, 500, "45/50", "98/100", "beta(0.01,1)", 1 },
            { 40_000, 20_000_000, "beta(50.5,0.5)", "beta(100.5,0.5)", "beta(0.5,0.5)", 1 },
            { 30, 2000, "beta(5,0.1)", "beta(20,0.05)", "beta(1,1)", 1 },
            { 3_000_000, 10_000_000, "uniform(0.7,0.9)", "uniform(0.85,0.95)", "beta(1,1)", 1 },
            { 10_000, 1_000_000, "uniform(0.7,0.9)", "uniform(0.85,0.95)", "beta(1,1)", 1 },
            { 3_000_000, 10_000_000, "beta(1,1)", "beta(1,1)", "beta(1,1)", 1 },
            { 700, 1000, "90/100", "95/100", "beta(3000,27000)", 1 },
            { 120, 500, "80/100", "90/100", "uniform(0.25,0.4)", 0.9 },
            { 30, 100, "0.5", "0.5", "beta(2,5)", 1 },
            { 30, 100, "0.2", "0.3", "beta(1,1)", 1 },
        };

    [Theory]
    [InlineData("512", 1)]
    [InlineData("512", 2)]
    [InlineData("256", 3)]
    [InlineData("128", 4)]
    public void Every_tabled_posterior_agrees(string setup, long seed) =>
        Tabled.CheckPosteriors(setup, 100_000, seed: seed);

    [Fact]
    public void The_kernels_agree_on_ILGPUs_CPU_accelerator() => Tabled.CheckPosteriors("ilgpu-cpu", 4000);

    [Fact]
    public void The_reference_agrees_with_the_table()
    {
        Row[] rows = [.. Tabled.Posteriors.GroupBy(row => row["case"]).Select(kind => kind.First())];
        var results = Prevalence.EstimateAll([.. rows.Select(row => row.ToSurvey())], Bayes.On("reference"));
        Faults.None(
            rows.Zip(results)
                .SelectMany(pair =>
                    new[]
                    {
                        pair.Second.Value - pair.First.Number("mean"),
                        pair.Second.Posterior.StandardDeviation - pair.First.Number("sd"),
                        pair.Second.Posterior.Median - pair.First.Number("median"),
                        pair.Second.Upper
                            - pair.Second.Lower
                            - pair.First.Number("hdi_upper")
                            + pair.First.Number("hdi_lower"),
                    }
                        .Where(error => !(Math.Abs(error) < 1e-3 * pair.First.Number("sd")))
                        .Select(error => $"{pair.First}: {error}")
                )
        );
    }

    [Theory]
    [MemberData(nameof(HardCases))]
    public void Harder_cases_agree_with_the_reference(
        long positive,
        long tested,
        string se,
        string sp,
        string prior,
        double infected
    )
    {
        var survey = new Survey(positive, tested, Proportion.Parse(se), Proportion.Parse(sp))
        {
            Prior = Proportion.Parse(prior),
            Infected = infected,
        };
        Estimate result = Prevalence.Estimate(survey, Bayes with { EffectiveDraws = 100_000 });
        Estimate exact = Prevalence.Estimate(survey, Bayes.On("reference"));
        Assert.True(Disagreement.Of(result, exact) <= 1, $"{result}\n{exact}");
    }

    [Fact]
    public void A_perfect_test_gives_the_conjugate_Beta()
    {
        var options = Bayes with
        {
            Prior = Proportion.Beta(2, 8),
            Interval = CredibleInterval.Eti,
            Threshold = 0.25,
            EffectiveDraws = 100_000,
            Level = 0.999,
        };
        PosteriorSummary posterior = Prevalence.Estimate(new(120, 500, 1, 1), options).Posterior;
        var exact = new Beta(122, 388);
        double Error(double probability) => 5 * Math.Sqrt(probability * (1 - probability) / posterior.EffectiveDraws);
        Assert.Equal(exact.Mean, posterior.Mean, 5 * posterior.MonteCarloError);
        Assert.Equal(1 - exact.CumulativeDistribution(0.25), posterior.ProbabilityAbove, Error(0.3));
        Assert.Equal(0.0005, exact.CumulativeDistribution(posterior.Lower), Error(0.0005));
        Assert.Equal(0.9995, exact.CumulativeDistribution(posterior.Upper), Error(0.0005));
    }

    [Fact]
    public void The_shortest_interval_reaches_the_end_where_the_density_peaks()
    {
        var results = Prevalence.EstimateAll([new(0, 300, 0.9, 0.99), new(300, 300, 0.9, 0.99)], Bayes);
        Assert.Equal((0, 1), (results[0].Lower, results[1].Upper));
    }

    [Fact]
    public void A_result_depends_on_the_seed_and_the_row_alone()
    {
        Survey[] surveys = [.. Tabled.Posteriors.Select(row => row.ToSurvey())];
        var options = Bayes with { EffectiveDraws = 3000 };
        var together = Prevalence.EstimateAll(surveys, options.On("512") with { Threads = 1 });
        Assert.Equal(
            together,
            Prevalence.EstimateAll([.. surveys.Reverse()], options.On("256") with { Threads = 3 }).Reverse()
        );
        Assert.Equal(together, surveys.Select(survey => Prevalence.Estimate(survey, options.On("128"))));
        Assert.NotEqual(together[0], Prevalence.Estimate(surveys[0], options with { Seed = 2 }));
    }

    /// <summary>
    /// Each kind's mean of squared standardised errors has 400 or more terms, so 1.3 is at least four standard errors
    /// above 1.
    /// </summary>
    [Theory]
    [InlineData("512")]
    [InlineData("wide")]
    public void The_effective_sample_size_is_honest(string setup)
    {
        var options = setup == "wide" ? Bayes.On(() => new Gpu.WatchedExecutor()) : Bayes.On(setup);
        Faults.None(
            Tabled
                .Posteriors.GroupBy(row => row["case"])
                .SelectMany(kind =>
                {
                    Survey[] surveys = [.. kind.Select(row => row.ToSurvey())];
                    double ratio = Enumerable
                        .Range(0, (400 / surveys.Length) + 1)
                        .SelectMany(seed =>
                            Prevalence
                                .EstimateAll(surveys, options with { Seed = seed, EffectiveDraws = 2000 })
                                .Zip(kind)
                        )
                        .Average(pair =>
                            Math.Pow((pair.First.Value - pair.Second.Number("mean")) / pair.Second.Number("sd"), 2)
                            * pair.First.Posterior.EffectiveDraws
                        );
                    return ratio is > 0.6 and < 1.3 ? [] : new[] { $"{kind.Key}: {ratio}" };
                })
        );
    }

    /// <summary>
    /// Talts and others (2018): with the truth drawn from the priors, its rank in the posterior is uniform.
    /// </summary>
    [Theory]
    [InlineData(1, 1, 75, 27, 194, 8, 300)]
    [InlineData(0.3, 2, 9, 0.6, 80, 0.5, 1500)]
    [InlineData(1, 1, 2, 1, 2, 1, 1000)]
    public void Simulation_based_calibration_passes(
        double a,
        double b,
        double seA,
        double seB,
        double spA,
        double spB,
        int tested
    )
    {
        const int Runs = 2000;
        const int Bins = 20;
        var random = new Random(5);
        int[] ranks = new int[Bins];
        for (int run = 0; run < Runs; run++)
        {
            double truth = Beta.Sample(random, a, b);
            double apparent = (truth * Beta.Sample(random, seA, seB)) + ((1 - truth) * Beta.Sample(random, spB, spA));
            var survey = new Survey(
                Binomial.Sample(random, apparent, tested),
                tested,
                Proportion.Beta(seA, seB),
                Proportion.Beta(spA, spB)
            );
            var options = Bayes with
            {
                Prior = Proportion.Beta(a, b),
                Threshold = truth,
                EffectiveDraws = 2000,
                Seed = run,
            };
            ranks[Math.Min((int)(Prevalence.Estimate(survey, options).Posterior.ProbabilityAbove * Bins), Bins - 1)]++;
        }

        Assert.InRange(
            ranks.Sum(count => Math.Pow(count - (Runs / Bins), 2) / (Runs / Bins)),
            0,
            ChiSquared.InvCDF(Bins - 1, 0.9999)
        );
    }

    [Fact]
    public void A_stuck_chain_is_reported()
    {
        var survey = Tabled.Posteriors[0].ToSurvey();
        var options = Bayes with { MostDraws = 2e6 };
        Assert.Equal(Status.Ok, Prevalence.Estimate(survey, options).Status);
        Estimate result = Prevalence.Estimate(survey, options.On(() => new StuckExecutor()));
        Assert.Equal(Status.NotConverged, result.Status);
        Assert.True(result.Posterior.RHat > 1.01);
        Assert.Contains("do not rely", result.Note);
    }

    [Fact]
    public void Reaching_the_cap_first_is_reported() =>
        Assert.Equal(
            Status.NotConverged,
            Prevalence
                .Estimate(
                    Tabled.Posteriors[0].ToSurvey(),
                    Bayes with
                    {
                        EffectiveDraws = 1_000_000,
                        MostDraws = 100_000,
                    }
                )
                .Status
        );

    [Fact]
    public void Positives_that_the_prior_rules_out_are_invalid()
    {
        Assert.Equal(Status.Invalid, Prevalence.Estimate(new(3, 50, 0.9, 1), Bayes with { Infected = 0 }).Status);
    }

    [Fact]
    public void Certain_freedom_is_a_prevalence_of_zero()
    {
        Estimate result = Prevalence.Estimate(new(3, 50, 0.9, 0.95), Bayes with { Infected = 0 });
        Assert.Equal((0, 0, 1), (result.Value, result.Upper, result.Posterior.ProbabilityZero));
    }

    /// <summary>Parks the first chain on a point that no proposal outweighs.</summary>
    private sealed class StuckExecutor() : Backends.CpuExecutor(128)
    {
        protected override void Run<TKernel>(TKernel kernel, int start, int end, Backends.Precision precision)
        {
            if (kernel is ChainKernel)
            {
                // A launch that begins at batch 0 would draw its own start.
                var layout = new PosteriorLayout(1, 4, isDouble: false);
                if (Buffer<int>()[PosteriorLayout.ControlOf(0) + Control.NextBatch] == 0)
                {
                    base.Run(kernel, start, end, precision);
                    Buffer<int>()[PosteriorLayout.ControlOf(0) + Control.NextBatch] = 1;
                }

                Write<float>(layout.ChainState(0) + (ChainField.LogWeight * layout.Chains), [1e20f]);
                Write<float>(layout.ChainState(0) + (ChainField.Prevalence * layout.Chains), [0.6f]);
            }

            base.Run(kernel, start, end, precision);
        }
    }
}
