using GpuPrev.Estimation;
using GpuPrev.Tests.Hierarchy;

namespace GpuPrev.Tests.Gpu;

/// <summary>The PTX is run with its approximate log and exp as wrong as they may be.</summary>
public class GeneratedCodeTests
{
    [FactNeeding("clang")]
    public void The_PTX_gives_the_tabled_intervals() => Tabled.CheckIntervals(Setups.Ptx);

    [FactNeeding("clang")]
    public void The_PTX_gives_the_tabled_posteriors() => Tabled.CheckPosteriors(Setups.Ptx, 30_000);

    [FactNeeding("clang")]
    public void The_PTX_agrees_with_the_reference_on_pools_tests_totals_and_hierarchies()
    {
        Survey[] surveys = [new(3, 47, 0.9, 0.98), new(20, 40, 1, 1) { PoolSize = 5 }, new(700, 2000, 0.8, 0.7)];
        var options = new EstimateOptions { Methods = Enum.GetValues<Method>(), NullPrevalence = 0.1 };
        Assert.All(
            Prevalence
                .EstimateAll(surveys, options.On(Setups.Ptx))
                .Zip(Prevalence.EstimateAll(surveys, options.On("reference"))),
            pair => Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
        Group[] weighted = [new(0, 100) { Weight = 9 }, new(40, 1000) { Weight = 1 }];
        var oneSided = new EstimateOptions { Side = Side.Lower, NullPrevalence = 0.001 };
        Estimate TotalOn(string setup) => Prevalence.EstimateTotals(weighted, 1, 1, oneSided.On(setup))[0].Estimate;
        Assert.InRange(Disagreement.Of(TotalOn(Setups.Ptx), TotalOn("reference")), 0, 1);
        foreach (string name in HierarchyCases.All.Keys)
        {
            HierarchyCases.Check(name, Setups.Ptx, 5000);
        }

        Group[] huge = [new(5000, 100_000), new(30_000, 300_000), new(9000, 50_000)];
        var model = HierarchyCases.Options("regions");
        Assert.InRange(
            Disagreement.Of(
                Prevalence.FitHierarchy(huge, model.On(Setups.Ptx)).Groups[1],
                Prevalence.FitHierarchy(huge, model.On("reference")).Groups[1]
            ),
            0,
            1
        );
    }

    [FactNeeding("clang")]
    public void The_errors_of_a_large_hierarchys_groups_do_not_add_up()
    {
        var (groups, model) = Backends.Workloads.Hierarchy(400, 1);
        groups = [.. Enumerable.Repeat(groups, 25).SelectMany(copy => copy)];
        Assert.All(
            Prevalence
                .FitHierarchy(groups, model.On(Setups.Ptx))
                .Core.Parameters.Values.Zip(
                    Prevalence.FitHierarchy(groups, model with { EffectiveDraws = 10_000 }).Core.Parameters.Values
                ),
            pair => Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
    }

    [FactNeeding("clang")]
    public void The_largest_row_that_runs_in_single_precision_stays_in_tolerance()
    {
        var survey = new Survey(3000, 9900, Proportion.FromCounts(4100, 5000), Proportion.FromCounts(4700, 5000));
        var options = new EstimateOptions { EffectiveDraws = 1_000_000 };
        Estimate perturbed = Prevalence.Estimate(survey, options.On(Setups.Ptx));
        Assert.NotEqual(Prevalence.Estimate(survey, options.On(() => new WatchedExecutor())), perturbed);
        Assert.InRange(Disagreement.Of(perturbed, Prevalence.Estimate(survey, options.On("reference"))), 0, 1);
    }
}
