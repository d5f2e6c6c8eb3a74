using GpuPrev.Estimation;
using MathNet.Numerics.Distributions;

namespace GpuPrev.Hierarchy.Checks;

/// <summary>
/// Whether the counts show the disease at all. If false positives could give them, they cannot tell none of it from an
/// even, tiny prevalence, or from a high one in a few groups that were not sampled. The priors then decide.
/// </summary>
internal sealed class DiseaseSigns
{
    /// <summary>The standard errors by which the positives must exceed the false ones to be a clear sign.</summary>
    private const double ClearExcess = 2.5;

    /// <summary>Below this, a one-sided test at 5% would not reject that there is no disease.</summary>
    private const double LeastExcess = 1.645;

    /// <summary>
    /// Or else some group must exceed the rest by so much that chance gives it in one table of this many.
    /// </summary>
    private const double TablesPerChance = 1000;

    private readonly HierarchyOptions _options;
    private readonly double _excess;
    private readonly bool _showsNoDisease;

    public DiseaseSigns(HierarchyProblem problem)
    {
        _options = problem.Options;
        _excess = problem.Tally.Groups > 0 ? ExcessOf(problem.Tally) : double.PositiveInfinity;
        _showsNoDisease = _excess <= ClearExcess && !HasHighGroup(problem);
    }

    /// <summary>For the region and a new group, unless the user has said how the disease may be spread.</summary>
    public Notice? OfPredictions =>
        _showsNoDisease && _options is { Psi.IsAutomatic: true, Infected.IsExact: true }
            ? Notice.Doubt(
                NoticeCode.NoClearSign,
                $"the groups show no clear sign of the disease, so the predictions for the region and for a new group "
                    + $"rest on the default priors, and may be far too low or too high. "
                    + $"They turn on whether the disease could be confined to a few groups that were not sampled: "
                    + $"say so with {Setting("infected")} or {Setting("psi")}"
            )
            : null;

    /// <summary>For a total whose interval says that the disease is there, as only the prior does.</summary>
    public Notice? OfTotal(PosteriorSummary result)
    {
        // An equal-tailed interval never quite reaches zero.
        double nearZero = result.IsShortest ? 0 : 0.05 * result.Upper;
        return
            _showsNoDisease
            && _excess < LeastExcess
            && result.Lower > nearZero
            && _options is { RegionFree: 0, Infected.Low: 1 }
            ? Notice.Doubt(
                NoticeCode.NoClearSign,
                $"all the positives may be false, and the lower limit is above zero only because the model takes the "
                    + $"disease to be there: if it may be absent, give {Setting("region-free")}"
            )
            : null;
    }

    private static bool HasHighGroup(HierarchyProblem problem)
    {
        double pooled = problem.Tally.Positive / problem.Tally.Tested;
        double least = -Normal.InvCDF(0, 1, 1 / (TablesPerChance * problem.Tally.Groups));
        return Array.Exists(problem.Distinct, group =>
            group.Positive > pooled * group.Tested
            && Misfit.StandardErrors(new(group.Positive, group.Tested, 1, 1), pooled) > least
        );
    }

    private double ExcessOf(Tally data)
    {
        Proportion specificity = _options.Specificity.AsPrior;
        Survey whole = new EffectiveCounts(data.Positive, data.Tested).ToSurvey(_options.Sensitivity, specificity);
        return whole.Apparent > 1 - specificity.Value ? Misfit.StandardErrors(whole, prevalence: 0) : 0;
    }
}
