using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

/// <summary>The default priors' coverage at fixed truths. The printed rows make the table in docs/hierarchy.md.</summary>
public class HierarchyCoverageSweep(ITestOutputHelper output)
{
    private const double Identical = double.PositiveInfinity;
    private const double AllOrNothing = 0;

    /// <summary>Stands for a psi at which the groups differ by about one sampling error, where pooling them is most tempting and most wrong.</summary>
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
        var test = new TrueTest(0.85, hasNoFalsePositives ? 1 : 0.99);
        Outcome[][] bySize = Array.ConvertAll(Sizes, size => Sweep.Collect(3, dice => Run(dice, mu, psi, size, test)));
        output.WriteLine($"| {mu} | {psi} | {test.Specificity} | {string.Join(" | ", bySize.Select(Describe))} |");

        Outcome[] all = [.. bySize.SelectMany(outcomes => outcomes)];
        Assert.All(all, outcome => Assert.NotEqual(Status.NotConverged, outcome.Status));
        Assert.InRange(all.Average(outcome => outcome.Total), Sweep.LeastCoverage(0.9, all.Length), 1);
        Assert.InRange(all.Average(outcome => outcome.Groups), Sweep.LeastCoverage(0.9, all.Length), 1);
    }

    private static string Describe(Outcome[] outcomes) =>
        $"{outcomes.Average(each => each.Total):0.00}, {outcomes.Average(each => each.Groups):0.00}, {outcomes.Average(each => each.Region):0.00}"
        + $" ({100.0 * outcomes.Count(each => each.HasNote) / outcomes.Length:0}%)";

    private static Outcome Run(Dice dice, double mu, double psi, long size, TrueTest test)
    {
        double[] truths = [.. Enumerable.Range(0, GroupCounts[dice.Seed % GroupCounts.Length]).Select(_ => dice.GroupPrevalence(mu, psi == BarelyDifferent ? size : psi))];
        Group[] groups = Array.ConvertAll(truths, truth => new Group(dice.Positives(size, truth, test), size) { Weight = 1 });
        var options = new HierarchyOptions
        {
            Sensitivity = dice.Validate(test.Sensitivity, 100),
            Specificity = test.Specificity == 1 ? 1 : dice.Validate(test.Specificity, 200),
            EffectiveDraws = 1000,
            Threads = 1,
        };
        HierarchyFit fit = Prevalence.FitHierarchy(groups, options);
        return new(
            fit.Status,
            HasNote: fit.Totals[0].Estimate.Note is not null,
            Total: fit.Totals[0].Estimate.Covers(truths.Average()) ? 1 : 0,
            Groups: fit.Groups.Zip(truths).Average(pair => pair.First.Covers(pair.Second) ? 1.0 : 0),
            Region: fit.Region.Covers(mu) ? 1 : 0);
    }

    /// <summary>The share of each kind of interval that covers its truth.</summary>
    private sealed record Outcome(Status Status, bool HasNote, double Total, double Groups, double Region);
}
