using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Hierarchy;

/// <summary>Two huge groups with one share of positives are both free, or both infected alike.</summary>
public class FreeOrInfectedTests
{
    private const double Apparent = 0.068;
    private const double Sensitivity = 0.9;

    private static readonly Group[] Groups = [new(68_000, 1_000_000), new(10_200, 150_000)];

    private static readonly HierarchyOptions Options = new()
    {
        Sensitivity = Sensitivity,
        Specificity = Proportion.FromCounts(138, 144),
        Infected = Proportion.Beta(1, 1),
    };

    /// <summary>So high a psi makes infected groups identical, which leaves one integral.</summary>
    [TheoryNeeding(Needs.Time)]
    [InlineData(3)]
    [InlineData(4)]
    public void Both_explanations_get_their_probability(long seed)
    {
        HierarchyFit fit = Prevalence.FitHierarchy(Groups, Options with { Psi = new(100, 1e-6), Seed = seed });
        PosteriorSummary first = fit.Groups[0].Posterior;
        double free = ProbabilityFree();
        Assert.Equal(free, first.ProbabilityZero, 4 * Math.Sqrt(free * (1 - free) / first.EffectiveDraws));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_default_priors_converge_and_name_both(long seed)
    {
        HierarchyFit fit = Prevalence.FitHierarchy(Groups, Options with { Seed = seed });
        Assert.True(fit.Converged);
        Assert.Contains(fit.Warnings, warning => warning.Contains("two explanations"));
    }

    /// <summary>
    /// The two are equally likely beforehand. Free groups need the false-positive rate f to be the apparent prevalence.
    /// Infected ones allow any lower f, where a flat mu gives the apparent prevalence the density 1 / (Se - f).
    /// </summary>
    private static double ProbabilityFree()
    {
        var falsePositiveRate = new Beta(7, 139);
        double free = falsePositiveRate.Density(Apparent);
        double infected = Integrate.OnClosedInterval(
            rate => falsePositiveRate.Density(rate) / (Sensitivity - rate),
            0,
            Apparent
        );
        return free / (free + infected);
    }
}
