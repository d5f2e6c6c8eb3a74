using GpuPrev.Estimation;
using MathNet.Numerics.Distributions;
using static GpuPrev.Tests.Hierarchy.HierarchyCases;

namespace GpuPrev.Tests.Hierarchy;

public class HierarchyTests
{
    public static TheoryData<string> Names => [.. All.Keys];

    [TheoryNeeding(Needs.Time)]
    [MemberData(nameof(Names))]
    public void Every_tabled_hierarchy_agrees_from_any_seed(string name)
    {
        for (int seed = 1; seed <= 8; seed++)
        {
            Check(name, "512", 10_000, seed);
        }
    }

    [TheoryNeeding(Needs.Time)]
    [InlineData("dementia-true", "ilgpu-cpu")]
    [InlineData("dementia-true", "reference")]
    [InlineData("herds-some-free", "reference")]
    [InlineData("mostly-zero", "reference")]
    public void So_do_the_other_back_ends(string name, string setup) => Check(name, setup, 1000);

    [Theory]
    [InlineData(0.5, "beta(397,5)", 1.0)]
    [InlineData(0.3, "uniform(0.97,1)", 0.5)]
    public void A_region_that_may_be_free_agrees_with_the_reference(double regionFree, string sp, double infected)
    {
        Group[] groups = [new(1, 120), new(2, 150), new(0, 90), new(5, 140), new(2, 150), new(0, 0)];
        var options = Options("herds-some-free") with
        {
            Specificity = Proportion.Parse(sp),
            Infected = infected,
            RegionFree = regionFree,
            Mu = Proportion.Beta(1, 30),
            Threshold = 0.01,
        };
        groups =
        [
            .. groups.Select(
                (group, index) => group with { Weight = index + 1, Stratum = index < 3 ? "north" : "south" }
            ),
        ];
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options with { EffectiveDraws = 20_000 });
        HierarchyFit exact = Prevalence.FitHierarchy(groups, options.On("reference") with { EffectiveDraws = 3000 });
        Assert.InRange(fit.Region.ProbabilityZero, 0.1, 0.9);
        Assert.All(Summaries(fit).Zip(Summaries(exact)), pair =>
            Assert.True(Disagreement.Of(pair.First, pair.Second) <= 1, $"{pair.First}\n{pair.Second}")
        );
        Assert.Equal(exact.NewGroup.ProbabilityAbove, fit.NewGroup.ProbabilityAbove, 5 * 0.5 / Math.Sqrt(2500));
        Assert.Equal(Status.NoData, fit.Groups[5].Status);
    }

    [Fact]
    public void Huge_groups_agree_with_the_reference()
    {
        Group[] groups =
        [
            new(1722, 69_493),
            new(750_200, 12_929_100),
            new(25_886, 374_534),
            new(330_000, 1_500_000),
            new(90_000_000, 1_000_000_000),
        ];
        var options = Options("regions") with { Specificity = Proportion.FromCounts(995, 1000) };
        Assert.All(
            Summaries(Prevalence.FitHierarchy(groups, options))
                .Zip(
                    Summaries(Prevalence.FitHierarchy(groups, options.On("reference") with { EffectiveDraws = 1000 }))
                ),
            pair => Assert.True(Disagreement.Of(pair.First, pair.Second) <= 1, $"{pair.First}\n{pair.Second}")
        );
    }

    [Fact]
    public void Order_threads_and_width_change_nothing()
    {
        Group[] groups = [.. Groups("mostly-zero").Select((group, index) => group with { Weight = index + 1 })];
        var options = Options("mostly-zero") with { Infected = 0.8 };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options.On("512") with { Threads = 1 });
        HierarchyFit reversed = Prevalence.FitHierarchy([.. groups.Reverse()], options.On("128") with { Threads = 3 });
        Assert.Equal(fit.Groups, reversed.Groups.Reverse());
        Assert.Equal(fit.Totals[0].Estimate.Posterior, reversed.Totals[0].Estimate.Posterior);
    }

    [Fact]
    public void Other_hierarchies_in_the_same_call_change_nothing()
    {
        var options = Options("mostly-zero") with { Infected = 0.8 };
        HierarchyFit alone = Prevalence.FitHierarchy(Groups("mostly-zero"), options.On("512"));
        HierarchyFit second = Prevalence.FitHierarchies([Groups("regions"), Groups("mostly-zero")], options.On("256"))[
            1
        ];
        Assert.Equal(alone.Groups, second.Groups);
    }

    [TheoryNeeding(Needs.Time)]
    [InlineData(10_000, 0.2, 25, 1.0, 100, 380)]
    [InlineData(3000, 0.01, 8, 1.0, 20, 100)]
    [InlineData(3000, 0.15, 10, 0.4, 30, 120)]
    [InlineData(3000, 0.3, 5, 0.7, 1, 5)]
    [InlineData(500, 0.05, 2000, 1.0, 300, 900)]
    [InlineData(200, 0.001, 1, 0.001, 20, 60)]
    [InlineData(1, 0.2, 25, 1.0, 100, 100)]
    public void Large_and_awkward_hierarchies_converge_under_the_default_priors(
        int count,
        double mu,
        double psi,
        double infected,
        int fewest,
        int most
    )
    {
        var (groups, truths) = Simulate(new(count), count, mu, psi, 0.84, 0.965, infected, fewest, most);
        var options = new HierarchyOptions
        {
            Sensitivity = Proportion.Beta(86, 16),
            Specificity = Proportion.Beta(195, 7),
            Infected = infected < 1 ? Proportion.Beta(1, 1) : 1,
        };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options);
        Assert.True(fit.Converged);
        Assert.Equal(truths.Average(), fit.Region.Mean, 4 * fit.Region.StandardDeviation);
        Assert.Equal(0.965, fit.Specificity.Mean, 4 * fit.Specificity.StandardDeviation);
    }

    [Fact]
    public void A_limit_deep_in_a_spike_is_zero() =>
        Assert.Equal(0, Prevalence.FitHierarchy(Groups("dementia-true"), Options("dementia-true")).Groups[8].Lower);

    [Fact]
    public void Reaching_the_cap_flags_every_group()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(
            Groups("regions"),
            Options("regions") with
            {
                EffectiveDraws = 50_000,
                MostProposals = 4000,
            }
        );
        Assert.False(fit.Converged);
        Assert.All(fit.Groups, group => Assert.Equal(Status.NotConverged, group.Status));
    }

    /// <summary>
    /// With everything drawn from the priors, each truth's rank among its posterior draws is uniform.
    /// </summary>
    [FactNeeding(Needs.Time)]
    public void Calibration_by_simulation_passes()
    {
        const int Runs = 400;
        const int Bins = 10;
        var random = new Random(8);
        var options = Options("herds-some-free") with { EffectiveDraws = 500, KeptGroups = 1, Threads = 1 };
        var ranks = new Dictionary<string, int[]>();
        for (int run = 0; run < Runs; run++)
        {
            var truth = new Dictionary<string, double>
            {
                ["mu"] = Beta.Sample(random, 2, 8),
                ["psi"] = Gamma.Sample(random, 8, 0.6),
                ["se"] = Beta.Sample(random, 36, 16),
                ["sp"] = Beta.Sample(random, 397, 5),
                ["infected"] = Beta.Sample(random, 2, 2),
            };
            var (groups, prevalences) = Simulate(
                random,
                25,
                truth["mu"],
                truth["psi"],
                truth["se"],
                truth["sp"],
                truth["infected"],
                30,
                120
            );
            truth["prevalence[1]"] = prevalences[0];
            var draws = Prevalence.FitHierarchy(groups, options with { Seed = run }).Core.Draws;
            foreach (var (name, value) in truth)
            {
                // Ties at zero are broken at random.
                double[] all = draws.All(draws.Names.ToList().IndexOf(name)).ToArray();
                int below = all.Count(draw => draw < value);
                int ties = all.Count(draw => draw == value);
                double rank = (below + (random.NextDouble() * ties)) / all.Length;
                ranks.TryAdd(name, new int[Bins]);
                ranks[name][Math.Min((int)(rank * Bins), Bins - 1)]++;
            }
        }

        const double Expected = Runs / Bins;
        static double ChiSquare(int[] counts) => counts.Sum(count => Math.Pow(count - Expected, 2) / Expected);
        Assert.All(ranks, each => Assert.InRange(ChiSquare(each.Value), 0, ChiSquared.InvCDF(Bins - 1, 0.9999)));
    }

    private static IEnumerable<PosteriorSummary> Summaries(HierarchyFit fit) =>
        fit.Core.Parameters.Values.Concat(
            fit.Groups.Concat(fit.Totals.Select(total => total.Estimate))
                .Select(result => result.Posterior)
                .Where(summary => summary is not null)
        );
}
