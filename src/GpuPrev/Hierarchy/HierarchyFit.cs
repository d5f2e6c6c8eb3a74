using GpuPrev.Hierarchy;

namespace GpuPrev;

/// <summary>A fitted hierarchy. Where no group has data, the summaries are those of the priors.</summary>
public sealed class HierarchyFit
{
    internal HierarchyFit(ModelFit core) => Core = core;

    /// <summary>Whether every quantity reached its effective sample size with agreeing chains.</summary>
    public bool Converged => Status != Status.NotConverged;

    /// <summary>
    /// Whether the shared parameters and the predictions can be used. It is <see cref="Status.OutOfRange"/> when the
    /// data overrule the stated Se or Sp. Each group and each total has a status of its own.
    /// </summary>
    public Status Status => Core.Notices.Status;

    /// <summary>The reasons for that status, in plain words.</summary>
    public IReadOnlyList<string> Warnings => Core.Notices.Texts;

    /// <summary>
    /// Each group's result, in the order given. An impossible group is marked and left out of the fit.
    /// </summary>
    public IReadOnlyList<Estimate> Groups => Core.Rows;

    /// <summary>If the groups have weights: the overall total, and then each stratum's.</summary>
    public IReadOnlyList<Total> Totals { get; internal init; } = [];

    /// <summary>The infected groups' mean prevalence, if the region is not free.</summary>
    public PosteriorSummary Mu => this[Quantity.Mu];

    /// <summary>
    /// The groups' similarity, if the region is not free: their variance is mu (1 - mu) / (psi + 1). Its diagnostics are
    /// those of log(1 + psi).
    /// </summary>
    public PosteriorSummary Psi => this[Quantity.Psi];

    /// <summary>The test's sensitivity.</summary>
    public PosteriorSummary Sensitivity => this[Quantity.Sensitivity];

    /// <summary>The test's specificity.</summary>
    public PosteriorSummary Specificity => this[Quantity.Specificity];

    /// <summary>The share of groups that are infected, if the region is not free.</summary>
    public PosteriorSummary Infected => this[Quantity.Infected];

    /// <summary>The share of groups that are infected, counting a free region as zero.</summary>
    public PosteriorSummary InfectedOverall => this[Quantity.InfectedOverall];

    /// <summary>
    /// The mean prevalence over all of the region's groups, sampled or not. It is zero when the region is free.
    /// </summary>
    public PosteriorSummary Region => this[Quantity.Region];

    /// <summary>The prevalence of a group that has not been sampled.</summary>
    public PosteriorSummary NewGroup => this[Quantity.NewGroup];

    internal ModelFit Core { get; }

    /// <summary>Whether the model allowed the whole region to be free.</summary>
    internal bool MayBeFree { get; init; }

    internal PosteriorSummary this[Quantity quantity] => Core.Parameters[quantity.Name()];

    /// <summary>The same fit, with notices that touch all of it, and each total's own.</summary>
    internal HierarchyFit With(NoticeList more, Func<Total, Total> completeTotal) =>
        new(Core.With(more))
        {
            Totals = [.. Totals.Select(total => completeTotal(total with { Estimate = total.Estimate.With(more) }))],

            MayBeFree = MayBeFree,
        };
}
