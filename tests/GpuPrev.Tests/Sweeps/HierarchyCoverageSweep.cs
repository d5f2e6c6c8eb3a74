using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

/// <summary>
/// The default priors' coverage at fixed truths. The printed rows make the table in docs/hierarchy.md.
/// </summary>
public class HierarchyCoverageSweep(ITestOutputHelper output)
{
    private const double Identical = double.PositiveInfinity;
    private const double AllOrNothing = 0;

    /// <summary>
    /// Stands for a psi at which the groups differ by about one sampling error, where pooling them is most tempting and
    /// most wrong.
    /// </summary>
    private const double BarelyDifferent = -1;

    private static readonly int[] GroupCounts = [5, 20, 60];
    private static readonly long[] Sizes = [30, 1000, 1_000_000];

    [Theory]
    [InlineData(0.3, Identical, false)]
    [InlineData(0.3, BarelyDifferent, false)]
    [InlineData(0.3, 2, false)]
    [InlineData(0.3, AllOrNothing, false)]
    [InlineData(0.03, Identical, false)]
    [InlineData(0.03, BarelyDifferent, false)]
    [InlineData(0.03, 20, false)]
    [InlineData(0.03, AllOrNothing, false)]
    [InlineData(0.002, Identical, false)]
    [InlineData(0.002, 200, false)]
    [InlineData(0, Identical, false)]
    [InlineData(0.0001, Identical, true)]
    [InlineData(0.0001, 2000, true)]
    [InlineData(0, Identical, true)]
    public void Totals_and_groups_are_covered(double mu, double psi, bool hasNoFalsePositives)
    {
        // At one fixed Sp, coverage would turn on which side of a limit a few whole counts of its validation study
        // fall.
        TrueTest TestFor(Dice dice) => new(0.85, hasNoFalsePositives ? 1 : dice.Uniform(0.97, 0.999));
        Outcome[][] bySize = Array.ConvertAll(Sizes, size =>
            Sweep.Collect(3, dice => Run(dice, mu, psi, size, TestFor(dice)))
        );
        output.WriteLine($"| {mu} | {psi} | {hasNoFalsePositives} | {string.Join(" | ", bySize.Select(Describe))} |");

        Outcome[] all = [.. bySize.SelectMany(outcomes => outcomes)];
        Assert.All(all, outcome => Assert.NotEqual(Status.NotConverged, outcome.Status));
        Assert.InRange(all.Average(outcome => outcome.Total), Sweep.LeastCoverage(0.9, all.Length), 1);
        Assert.InRange(all.Average(outcome => outcome.Groups), Sweep.LeastCoverage(0.9, all.Length), 1);
    }

    private static string Describe(Outcome[] outcomes) =>
        $"{outcomes.Average(each => each.Total):0.00}, {outcomes.Average(each => each.Groups):0.00}, "
        + $"{outcomes.Average(each => each.Region):0.00}"
        + $" (pooled {outcomes.Average(each => each.Pooled):0.00})";

    private static Outcome Run(Dice dice, double mu, double psi, long size, TrueTest test)
    {
        double[] truths =
        [
            .. Enumerable
                .Range(0, GroupCounts[dice.Seed % GroupCounts.Length])
                .Select(_ => dice.GroupPrevalence(mu, psi == BarelyDifferent ? size : psi)),
        ];
        Group[] groups = Array.ConvertAll(truths, truth => new Group(dice.Positives(size, truth, test), size)
        {
            Weight = 1,
        });
        var options = new HierarchyOptions
        {
            Sensitivity = dice.Validate(test.Sensitivity, 100),
            Specificity = test.Specificity == 1 ? 1 : dice.Validate(test.Specificity, 200),
            EffectiveDraws = 1000,
            Threads = 1,
        };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options);
        Estimate pooled = Prevalence
            .EstimateTotals(groups, options.Sensitivity, options.Specificity, new() { Threads = 1 })[0]
            .Estimate;
        int coveredGroups = fit.Groups.Zip(truths).Count(pair => pair.First.Covers(pair.Second));
        return new(
            fit.Status,
            Pooled: pooled.Covers(truths.Average()) ? 1 : 0,
            Total: fit.Totals[0].Estimate.Covers(truths.Average()) ? 1 : 0,
            Groups: (double)coveredGroups / truths.Length,
            Region: fit.Region.Covers(mu) ? 1 : 0
        );
    }

    /// <summary>
    /// The share of each kind of interval that covers its truth. The pooled total, which has no hierarchy, is for
    /// comparison.
    /// </summary>
    private sealed record Outcome(Status Status, double Pooled, double Total, double Groups, double Region);
}
