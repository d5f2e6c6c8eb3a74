using GpuPrev.Posterior;

namespace GpuPrev;

/// <summary>A fitted hierarchy. Where no group has data, the summaries are those of the priors.</summary>
public sealed class HierarchyFit
{
    internal static readonly string[] QuantityNames = ["mu", "psi", "se", "sp", "infected", "region", "new_group"];

    internal HierarchyFit(IReadOnlyList<PosteriorSummary> quantities, IReadOnlyList<Estimate> groups, IReadOnlyList<Total> totals, Draws? draws)
    {
        (Quantities, Groups, Totals, Draws) = (quantities, groups, totals, draws);
    }

    /// <summary>Whether every quantity reached its effective sample size with agreeing chains.</summary>
    public bool Converged => Mu.Converged;

    /// <summary>Each group's result, in the order given. An impossible group is marked and left out of the fit.</summary>
    public IReadOnlyList<Estimate> Groups { get; }

    /// <summary>If the groups have weights: the overall total, and then each stratum's.</summary>
    public IReadOnlyList<Total> Totals { get; }

    /// <summary>The infected groups' mean prevalence.</summary>
    public PosteriorSummary Mu => Quantities[0];

    /// <summary>The groups' likeness: their variance is mu (1 - mu) / (psi + 1).</summary>
    public PosteriorSummary Psi => Quantities[1];

    /// <summary>The test's sensitivity.</summary>
    public PosteriorSummary Sensitivity => Quantities[2];

    /// <summary>The test's specificity.</summary>
    public PosteriorSummary Specificity => Quantities[3];

    /// <summary>The share of groups that are infected, if the region is.</summary>
    public PosteriorSummary Infected => Quantities[4];

    /// <summary>The mean prevalence over all of the region's groups, sampled or not. It is zero when the region is free.</summary>
    public PosteriorSummary Region => Quantities[5];

    /// <summary>The prevalence of a group that has not been sampled.</summary>
    public PosteriorSummary NewGroup => Quantities[6];

    internal IReadOnlyList<PosteriorSummary> Quantities { get; }

    internal Draws? Draws { get; }
}
