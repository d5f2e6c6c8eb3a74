using GpuPrev.Estimation;
using GpuPrev.Hierarchy;

namespace GpuPrev.Tests.Sweeps;

public class HierarchySweep
{
    [FactNeeding(Needs.Time)]
    public void Two_seeds_converge_and_agree() => Sweep.Check(30, dice =>
        {
            var (groups, options) = HierarchyProblems.Draw(dice, mostGroups: 200, mostTested: 1e7);
            HierarchyFit first = Prevalence.FitHierarchy(groups, options with { Seed = 1 });
            HierarchyFit second = Prevalence.FitHierarchy(groups, options with { Seed = 2 });
            IEnumerable<string> faults =
                first.Converged && second.Converged ? Differences(first, second) : ["not converged"];
            return faults.Select(fault => $"{fault}; {HierarchyProblems.Describe(groups, options)}");
        });

    /// <summary>
    /// The reference's plainer sampler gives up on some problems, and says so. It must still judge most of them.
    /// </summary>
    [Fact]
    public void Small_hierarchies_agree_with_the_reference()
    {
        var outcomes = Sweep.Collect(4, dice =>
        {
            var (groups, options) = HierarchyProblems.Draw(dice, mostGroups: 6, mostTested: 5000);
            HierarchyFit exact = Prevalence.FitHierarchy(
                groups,
                options.On("reference") with
                {
                    EffectiveDraws = 1000,
                }
            );
            string[] faults = exact.Converged
                ? [.. Differences(Prevalence.FitHierarchy(groups, options), exact).Take(2)]
                : [];
            return (
                exact.Converged,
                Faults: faults.Select(fault =>
                    $"seed {dice.Seed}: {fault}; {HierarchyProblems.Describe(groups, options)}"
                )
            );
        });
        Faults.None(outcomes.SelectMany(outcome => outcome.Faults));
        Assert.InRange(outcomes.Count(outcome => outcome.Converged), 0.75 * outcomes.Length, outcomes.Length);
    }

    /// <summary>
    /// With weights in proportion to the samples, a total is the pooled survey. The model may sharpen that, but not
    /// leave it unannounced.
    /// </summary>
    [Fact]
    public void A_total_stays_near_the_pooled_estimate_or_carries_a_warning() => Sweep.Check(30, dice =>
        {
            var (groups, stated) = HierarchyProblems.Draw(dice, mostGroups: 100, mostTested: 1e6);
            var options = new HierarchyOptions
            {
                Sensitivity = stated.Sensitivity,
                Specificity = stated.Specificity,
                Threads = 1,
            };
            Estimate total = Prevalence.FitHierarchy(groups, options).Totals[0].Estimate;
            var survey = new Survey(
                groups.Sum(group => group.Positive),
                groups.Sum(group => group.Tested),
                options.Sensitivity,
                options.Specificity
            );
            Estimate pooled = Prevalence.Estimate(survey, new() { Methods = [Method.Bayes], Level = 0.999 });
            bool isSound = total.Note is not null || pooled.Covers(total.Value);
            return isSound
                ? []
                :
                [
                    $"{total.Value} is outside {pooled.Lower} to {pooled.Upper}; "
                        + $"{HierarchyProblems.Describe(groups, options)}",
                ];
        });

    /// <summary>
    /// Means are compared in their standard errors. Psi's mean can rest on a handful of draws, and is left out.
    /// </summary>
    private static IEnumerable<string> Differences(HierarchyFit fit, HierarchyFit other) =>
        from pair in Summaries(fit).Zip(Summaries(other))
        let first = pair.First.Summary
        let second = pair.Second.Summary
        let spread = Math.Max(first.StandardDeviation, second.StandardDeviation)
        let error = spread * Math.Sqrt((1 / first.EffectiveDraws) + (1 / second.EffectiveDraws))
        where !(Math.Abs(first.Mean - second.Mean) <= (Disagreement.StandardErrors * error) + 1e-12)
        select $"{pair.First.Name} is {first.Mean} and {second.Mean}, with an error of {error}";

    private static IEnumerable<(string Name, PosteriorSummary Summary)> Summaries(HierarchyFit fit) =>
        [
            ("the total", fit.Totals[0].Estimate.Posterior),
            .. Enum.GetValues<Quantity>()
                .Where(quantity => quantity != Quantity.Psi)
                .Select(quantity => ($"{quantity}", fit[quantity])),
            .. fit.Groups.Select((group, place) => ($"group {place}", group.Posterior)),
        ];
}
