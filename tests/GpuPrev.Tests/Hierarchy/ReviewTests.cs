using static GpuPrev.Tests.Hierarchy.HierarchyCases;

namespace GpuPrev.Tests.Hierarchy;

/// <summary>What a fit says about its own results.</summary>
public class ReviewTests
{
    private static readonly HierarchyOptions HerdTest = new()
    {
        Sensitivity = Proportion.FromCounts(70, 100),
        Specificity = Proportion.FromCounts(198, 200),
    };

    private static Group[] MostlyFreeHerds =>
        Simulate(new(5), 1500, 0.2, 13, 0.7, 0.99, infected: 0.4, fewest: 30, most: 120).Groups;

    [Fact]
    public void A_sensitivity_that_the_data_overrule_is_explained_once_with_its_likely_cause()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(MostlyFreeHerds, HerdTest);
        Assert.Matches("sensitivity from 70% to .* some groups are free", Assert.Single(fit.Warnings));
        Assert.Equal(Status.OutOfRange, fit.Status);
        Assert.DoesNotContain(fit.Groups, group => group.Status == Status.Ok);
    }

    [Fact]
    public void Allowing_for_free_groups_ends_that_conflict()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(MostlyFreeHerds, HerdTest with { Infected = Proportion.Beta(1, 1) });
        Assert.Empty(fit.Warnings);
        Assert.Equal(0.4 * 0.2, fit.Region.Mean, 3 * fit.Region.StandardDeviation);
    }

    [Fact]
    public void A_specificity_that_the_data_overrule_is_flagged()
    {
        Group[] groups = [new(2, 2000), new(0, 1500), new(40, 1800), new(5, 2200)];
        HierarchyFit fit = Prevalence.FitHierarchy(
            groups,
            HerdTest with
            {
                Specificity = Proportion.FromCounts(190, 200),
            }
        );
        Assert.Contains("specificity from 95% to 99", fit.Warnings[0]);
    }

    [Fact]
    public void A_flawless_validation_study_is_not_overruled_by_more_flawless_results()
    {
        Group[] groups = [.. Enumerable.Repeat(new Group(0, 20_000), 10)];
        HierarchyFit fit = Prevalence.FitHierarchy(
            groups,
            HerdTest with
            {
                Specificity = Proportion.FromCounts(200, 200),
            }
        );
        Assert.All(fit.Groups, group => Assert.Equal(Status.Ok, group.Status));
        Assert.Equal(NoticeCode.NoClearSign, Assert.Single(fit.Core.Notices).Code);
    }

    [Fact]
    public void Three_of_six_by_a_perfect_test_are_a_clear_sign()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(
            [new(1, 2), new(2, 2), new(0, 2)],
            new() { Sensitivity = 1, Specificity = 1 }
        );
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Rows_are_judged_by_the_fitted_test()
    {
        HierarchyFit fit = Prevalence.FitHierarchy(Groups("dementia-true"), Options("dementia-true"));
        Estimate tolaArribas = fit.Groups[6];
        double corrected =
            (tolaArribas.Apparent + fit.Specificity.Mean - 1) / (fit.Sensitivity.Mean + fit.Specificity.Mean - 1);
        Assert.Equal((Status.Ok, null), (tolaArribas.Status, tolaArribas.Note));
        Assert.Equal(corrected, tolaArribas.Unclipped, 1e-9);
    }

    [Fact]
    public void A_group_far_below_a_known_false_positive_rate_is_flagged()
    {
        Group[] groups = [new(80, 1000), new(120, 1000), new(10, 1000)];
        HierarchyFit fit = Prevalence.FitHierarchy(groups, new() { Sensitivity = 0.9, Specificity = 0.95 });
        Assert.Equal([Status.Ok, Status.Ok, Status.OutOfRange], fit.Groups.Select(group => group.Status));
    }

    /// <summary>
    /// One Beta can hold such groups only by making the many free, or all ill, and blaming the test for the rest.
    /// </summary>
    [Theory]
    [InlineData(0.02, 0.2, 1000)]
    [InlineData(0.01, 0.1, 1000)]
    [InlineData(0.9, 0.3, 200)]
    public void A_total_that_one_outlier_has_dragged_away_is_never_plainly_ok(
        double usual,
        double outlier,
        long tested
    ) => Sweeps.Sweep.Check(4, dice =>
        {
            double[] truths = [.. Enumerable.Repeat(usual, 29), outlier];
            Group[] groups = Array.ConvertAll(truths, truth => new Group(
                dice.Positives(tested, truth, new(0.85, 0.995)),
                tested
            )
            {
                Weight = 1,
            });
            return FaultsOfTotal(groups, truths.Average(), infected: 1);
        });

    [Fact]
    public void Nor_is_an_even_prevalence_that_a_prior_for_free_groups_has_erased() => Sweeps.Sweep.Check(4, dice =>
        {
            Group[] groups =
            [
                .. Enumerable
                    .Range(0, 30)
                    .Select(_ => new Group(dice.Positives(500, 0.015, new(0.85, 0.995)), 500) { Weight = 1 }),
            ];
            return FaultsOfTotal(groups, 0.015, Proportion.Beta(1, 1));
        });

    [Fact]
    public void A_small_group_that_is_out_of_range_by_chance_is_not_flagged()
    {
        Group[] groups = [.. Simulate(new(1), 30, 0.1, 300, 0.9, 0.99).Groups, new(0, 10)];
        Estimate small = Prevalence.FitHierarchy(groups, new() { Sensitivity = 0.9, Specificity = 0.99 }).Groups[^1];
        Assert.Equal((Status.Ok, null), (small.Status, small.Note));
    }

    [Fact]
    public void A_lone_hot_spot_that_is_shrunk_gets_a_caution()
    {
        Group[] groups = [.. Simulate(new(2), 99, 0.03, 1e6, 1, 1, fewest: 500, most: 500).Groups, new(75, 500)];
        HierarchyFit fit = Prevalence.FitHierarchy(groups, new() { Sensitivity = 1, Specificity = 1 });
        Assert.Contains("stands far from the others", fit.Groups[^1].Note);
        Assert.Single(fit.Groups, group => group.Note is not null);
    }

    [Fact]
    public void All_zero_data_give_about_the_pooled_limit_and_a_warning_about_other_groups()
    {
        Group[] groups = [.. Enumerable.Repeat(new Group(0, 100) { Weight = 1 }, 20)];
        HierarchyFit fit = Prevalence.FitHierarchy(groups, new() { Sensitivity = 1, Specificity = 1 });
        Assert.Equal(0, fit.Totals[0].Estimate.Lower);
        Assert.Equal(3.0 / 2000, fit.Totals[0].Estimate.Upper, 0.0003);
        Assert.Contains("no clear sign of the disease", Assert.Single(fit.Warnings));
    }

    [Fact]
    public void The_share_infected_is_given_both_if_the_region_is_not_free_and_overall()
    {
        Group[] groups = [.. Enumerable.Repeat(new Group(0, 60), 20)];
        HierarchyOptions options = Options("herds-some-free");
        HierarchyFit notFree = Prevalence.FitHierarchy(groups, options);
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options with { RegionFree = 0.5 });
        Assert.Equal(notFree.Infected.Mean, fit.Infected.Mean, 6 * fit.Infected.MonteCarloError);
        Assert.Equal(notFree.Mu.Mean, fit.Mu.Mean, 6 * fit.Mu.MonteCarloError);
        Assert.Equal(
            (1 - fit.Region.ProbabilityZero) * fit.Infected.Mean,
            fit.InfectedOverall.Mean,
            5 * fit.InfectedOverall.MonteCarloError
        );
        Assert.InRange(fit.InfectedOverall.Mean, 0, fit.Infected.Mean / 5);
    }

    [Fact]
    public void The_default_prior_of_psi_can_be_printed_and_read_back()
    {
        Assert.Equal(HerdTest.Psi, GammaPrior.Parse(HerdTest.Psi.ToString()));
        Assert.NotEqual(HerdTest.Psi, new GammaPrior(HerdTest.Psi.Shape, HerdTest.Psi.Rate));
    }

    private static string[] FaultsOfTotal(Group[] groups, double truth, Proportion infected)
    {
        var options = new HierarchyOptions
        {
            Sensitivity = Proportion.FromCounts(85, 100),
            Specificity = Proportion.FromCounts(199, 200),
            Infected = infected,
        };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options);
        Estimate total = fit.Totals[0].Estimate;
        bool isCovered = total.Lower <= truth && truth <= total.Upper;
        return isCovered || (total.Note is not null && fit.Warnings.Count > 0) ? [] : [$"{total}"];
    }
}
