using System.Text.Json;
using GpuPrev.Hierarchy;
using GpuPrev.Hierarchy.Sampling;

namespace GpuPrev.Tests.Hierarchy;

/// <summary>Alike groups have two explanations: that the disease is there, and that every positive is false.</summary>
public class SimilarGroupsTests
{
    private static readonly JsonElement Cases = JsonDocument
        .Parse(File.ReadAllText(Repository.Data("similar-groups.json")))
        .RootElement;

    private static readonly HierarchyOptions TabledModel = new()
    {
        Sensitivity = 0.85,
        Specificity = Proportion.FromCounts(198, 200),
        Psi = new(0.25, 0.001),
    };

    [TheoryNeeding(Needs.Time)]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Every_seed_converges_on_the_total_of_the_full_grid(int number) =>
        Assert.All(Enumerable.Range(1, 6), seed =>
        {
            HierarchyFit fit = Prevalence.FitHierarchy(Tabled(number), TabledModel with { Seed = seed });
            Assert.True(fit.Converged);
            Assert.Equal(Cases[number].GetProperty("total").GetDouble(), fit.Totals[0].Estimate.Value, 0.001);
        });

    [Fact]
    public void The_reference_finds_both_modes_too()
    {
        Estimate total = Prevalence
            .FitHierarchy(Tabled(0), TabledModel.On("reference") with { EffectiveDraws = 1000 })
            .Totals[0]
            .Estimate;
        Assert.Equal(Cases[0].GetProperty("total").GetDouble(), total.Value, 4 * total.Posterior.MonteCarloError);
    }

    [Fact]
    public void Two_modes_with_real_mass_are_put_into_words()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(Tabled(0), TabledModel);
        Assert.Matches(
            @"^two explanations fit these data\. With probability 4\d%, nearly all the positives are false",
            Assert.Single(fit.Warnings)
        );
        Assert.Contains("two explanations", fit.Totals[0].Estimate.Note);
    }

    [Fact]
    public void So_is_their_mirror_image()
    {
        Group[] mirrored = Array.ConvertAll(Tabled(0), group =>
            group with
            {
                Positive = group.Tested - group.Positive,
            }
        );
        HierarchyFit fit = Prevalence.FitHierarchy(
            mirrored,
            TabledModel with
            {
                Sensitivity = TabledModel.Specificity,
                Specificity = TabledModel.Sensitivity,
            }
        );
        Assert.Equal(1 - Cases[0].GetProperty("total").GetDouble(), fit.Totals[0].Estimate.Value, 0.001);
        Assert.Contains("nearly all the negatives are false", Assert.Single(fit.Warnings));
    }

    [Theory]
    [InlineData("bell")]
    [InlineData("piled at zero")]
    public void Chains_that_miss_a_mode_are_not_called_converged(string overlooked) =>
        Assert.All(Enumerable.Range(1, 3), seed =>
        {
            var options = TabledModel with { OverlookedBox = overlooked, MostProposals = 8000, Seed = seed };
            Assert.False(Prevalence.FitHierarchy(Tabled(2), options).Converged);
        });

    /// <summary>
    /// Here the mode is lost after its search, so no chain can stay in it and R-hat has nothing to see.
    /// </summary>
    [Fact]
    public void A_mode_that_a_search_found_and_the_chains_never_enter_is_noticed()
    {
        var space = new SharedSpace(TabledModel, default);
        bool hidesBell = false;
        double LogLikelihood(SharedPoint point) => hidesBell && point.Psi * point.Mu.Variance > 0.7 ? -1e30 : 0;
        var target = new Target(
            space,
            [new Parameterisation()],
            points => Array.ConvertAll(points, LogLikelihood),
            new(1)
        );
        SharedChains chains = SharedChains.Start(target, SearchBox.Divide(space, []));
        chains.ExtendTo(256);
        Assert.False(chains.HasMissedAMode);

        hidesBell = true;
        chains.Readapt();
        chains.ExtendTo(256);
        Assert.True(chains.HasMissedAMode);
    }

    [Theory]
    [InlineData(200)]
    [InlineData(20_000)]
    [InlineData(1_000_000_000)]
    public void The_default_prior_keeps_the_disease_in_identical_groups_of_any_size(long tested)
    {
        var (groups, options) = Identical(tested);
        Estimate total = Prevalence.FitHierarchy(groups, options).Totals[0].Estimate;
        Estimate pooled = Prevalence.EstimateTotals(groups, options.Sensitivity, options.Specificity)[0].Estimate;
        Assert.Equal(Status.Ok, total.Status);
        Assert.InRange(0.03, total.Lower, total.Upper);
        Assert.Equal(pooled.Value, total.Value, 0.5 * pooled.Posterior.StandardDeviation);
    }

    [Fact]
    public void A_stated_prior_that_erases_the_disease_is_flagged()
    {
        var (groups, options) = Identical(20_000);
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options with { Psi = new(0.25, 0.001) });
        Assert.Equal(Status.OutOfRange, fit.Totals[0].Estimate.Status);
        Assert.Contains("leave out --psi", fit.Warnings[0]);
    }

    private static Group[] Tabled(int number)
    {
        long tested = Cases[number].GetProperty("tested").GetInt64();
        return
        [
            .. Cases[number]
                .GetProperty("positive")
                .EnumerateArray()
                .Select(positive => new Group(positive.GetInt64(), tested) { Weight = 1 }),
        ];
    }

    /// <summary>Twenty groups, all truly at 3%.</summary>
    private static (Group[] Groups, HierarchyOptions Options) Identical(long tested)
    {
        var dice = new Sweeps.Dice(3);
        Group[] groups =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(_ => new Group(dice.Positives(tested, 0.03, new(0.85, 0.99)), tested) { Weight = 1 }),
        ];
        return (
            groups,
            new() { Sensitivity = Proportion.FromCounts(85, 100), Specificity = Proportion.FromCounts(198, 200) }
        );
    }
}
