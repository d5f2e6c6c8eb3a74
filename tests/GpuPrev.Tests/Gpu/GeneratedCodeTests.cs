using GpuPrev.Estimation;
using GpuPrev.Tests.Hierarchy;

namespace GpuPrev.Tests.Gpu;

public class GeneratedCodeTests
{
    /// <summary>
    /// One test, so that it can end by showing that no kernel was left out. A new kernel fails it until some case
    /// reaches it.
    /// </summary>
    [FactNeeding("clang")]
    public void The_generated_OpenCL_of_every_kernel_agrees_with_the_reference()
    {
        Tabled.CheckIntervals(Setups.GeneratedOpenCl);
        Tabled.CheckPosteriors(Setups.GeneratedOpenCl, 30_000);
        Survey[] surveys = [new(3, 47, 0.9, 0.98), new(20, 40, 1, 1) { PoolSize = 5 }, new(700, 2000, 0.8, 0.7)];
        var options = new EstimateOptions { Methods = Enum.GetValues<Method>(), NullPrevalence = 0.1 };
        Assert.All(
            Prevalence
                .EstimateAll(surveys, options.On(Setups.GeneratedOpenCl))
                .Zip(Prevalence.EstimateAll(surveys, options.On("reference"))),
            pair => Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
        Group[] weighted = [new(0, 100) { Weight = 9 }, new(40, 1000) { Weight = 1 }];
        var oneSided = new EstimateOptions { Side = Side.Lower, NullPrevalence = 0.001 };
        Estimate TotalOn(string setup) => Prevalence.EstimateTotals(weighted, 1, 1, oneSided.On(setup))[0].Estimate;
        Assert.InRange(Disagreement.Of(TotalOn(Setups.GeneratedOpenCl), TotalOn("reference")), 0, 1);
        foreach (string name in HierarchyCases.All.Keys)
        {
            HierarchyCases.Check(name, Setups.GeneratedOpenCl, 5000);
        }

        Group[] huge = [new(5000, 100_000), new(30_000, 300_000), new(9000, 50_000)];
        var model = HierarchyCases.Options("regions");
        Assert.InRange(
            Disagreement.Of(
                Prevalence.FitHierarchy(huge, model.On(Setups.GeneratedOpenCl)).Groups[1],
                Prevalence.FitHierarchy(huge, model.On("reference")).Groups[1]
            ),
            0,
            1
        );
        Assert.Empty(KernelCatalog.All.Except(ClangWorkbench.Ran));
    }

    [Fact]
    public void Posteriors_stay_in_tolerance_with_a_GPUs_approximate_log_and_exp() =>
        Tabled.CheckPosteriors(Setups.ApproximateInstructions, 30_000);

    [Fact]
    public void So_does_a_large_hierarchy_whose_groups_errors_add_up()
    {
        var (groups, model) = Backends.Workloads.Hierarchy(400, 1);
        groups = [.. Enumerable.Repeat(groups, 25).SelectMany(copy => copy)];
        Assert.All(
            Prevalence
                .FitHierarchy(groups, model.On(Setups.ApproximateInstructions))
                .Quantities.Zip(Prevalence.FitHierarchy(groups, model with { EffectiveDraws = 10_000 }).Quantities),
            pair => Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
    }

    [Fact]
    public void So_does_the_largest_row_that_runs_in_single_precision()
    {
        var survey = new Survey(3000, 9900, Proportion.FromCounts(4100, 5000), Proportion.FromCounts(4700, 5000));
        var options = new EstimateOptions { EffectiveDraws = 1_000_000 };
        Estimate perturbed = Prevalence.Estimate(survey, options.On(Setups.ApproximateInstructions));
        Assert.NotEqual(Prevalence.Estimate(survey, options.On(() => new WatchedWorkbench())), perturbed);
        Assert.InRange(Disagreement.Of(perturbed, Prevalence.Estimate(survey, options.On("reference"))), 0, 1);
    }
}
