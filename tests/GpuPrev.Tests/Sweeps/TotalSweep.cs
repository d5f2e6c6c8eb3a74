using GpuPrev.Estimation;
using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

public class TotalSweep(ITestOutputHelper output)
{
    [Fact]
    public void The_estimate_is_the_weighted_mean() => Sweep.Check(300, dice =>
        {
            Group[] groups = DrawGroups(dice);
            double mean =
                groups.Sum(group => group.Weight.Value * group.Positive / group.Tested)
                / groups.Sum(group => group.Weight.Value);
            Estimate total = TotalOf(groups, new());
            return Math.Abs(total.Value - mean) <= 1e-12 * mean && total.Covers(total.Value)
                ? []
                : [$"{total} for {mean}"];
        });

    [Fact]
    public void One_more_positive_in_any_row_moves_no_limit_down() => Sweep.Check(1000, dice =>
        {
            Group[] groups = DrawGroups(dice);
            var options = new EstimateOptions
            {
                Methods = [dice.OneOf(Method.ClopperPearson, Method.Wilson)],
                Level = dice.OneOf(0.8, 0.95, 0.999),
            };
            Estimate before = TotalOf(groups, options);
            int row = dice.OneOf([.. Enumerable.Range(0, groups.Length)]);
            groups[row] = groups[row] with { Positive = Math.Min(groups[row].Positive + 1, groups[row].Tested) };
            Estimate after = TotalOf(groups, options);
            bool isMonotone = after.Lower >= before.Lower * (1 - 1e-9) && after.Upper >= before.Upper * (1 - 1e-9);
            return isMonotone ? [] : [$"{before} becomes {after}"];
        });

    [Fact]
    public void A_slight_change_of_weight_moves_the_limits_slightly() => Sweep.Check(300, dice =>
        {
            Group[] groups = DrawGroups(dice);
            var options = new EstimateOptions { Methods = [Method.ClopperPearson] };
            Estimate before = TotalOf(groups, options);
            groups[0] = groups[0] with { Weight = groups[0].Weight * (1 + 1e-6) };
            Estimate after = TotalOf(groups, options);
            return Math.Abs(after.Lower - before.Lower) + Math.Abs(after.Upper - before.Upper) < 1e-5 * before.Upper
                ? []
                : [$"{before} becomes {after}"];
        });

    [Fact]
    public void Fractional_counts_agree_with_the_reference() => Sweep.Check(300, dice =>
        {
            Group[] groups = DrawGroups(dice);
            var options = new EstimateOptions
            {
                Methods = dice.Chance(0.1)
                    ? [Method.ClopperPearson, Method.Bayes]
                    : [Method.ClopperPearson, Method.Wilson, Method.Wald, Method.LangReiczigel],
                Level = dice.OneOf(0.6, 0.95, 0.999),
                Side = dice.OneOf(Enum.GetValues<Side>()),
                NullPrevalence = dice.Prevalence(),
            };
            return from pair in Prevalence
                    .EstimateTotals(groups, 0.9, 1, options)
                    .Zip(Prevalence.EstimateTotals(groups, 0.9, 1, options.On("reference")))
                where !(Disagreement.Of(pair.First.Estimate, pair.Second.Estimate) <= 1)
                select $"{pair.First.Estimate}\n  {pair.Second.Estimate}";
        });

    /// <summary>
    /// A perfect test leaves the weights alone to decide the limits, which is the hardest case. The printed rows make a
    /// table in docs/estimate.md.
    /// </summary>
    [Theory]
    [InlineData("rows of one or two, heavy ones more often ill", 300, 1, 2, 1.0, 0.05, 1.0)]
    [InlineData("rows of one or two, a rare disease", 1000, 1, 2, 1.0, 0.005, 0.5)]
    [InlineData("a few rows, very unequal weights", 4, 20, 500, 2.0, 0.02, 0.0)]
    [InlineData("small, heavy rows with most of the disease", 12, 5, 300, 1.5, 0.01, 1.0)]
    [InlineData("many regions", 60, 100, 400, 0.7, 0.15, 0.0)]
    public void Totals_cover(
        string design,
        int rows,
        int fewestTested,
        int mostTested,
        double logWeightRange,
        double usualPrevalence,
        double linkToWeight
    )
    {
        Method[] methods = [Method.ClopperPearson, Method.Wilson, Method.LangReiczigel, Method.Bayes];
        bool[][] covered = Sweep.Collect(300, dice =>
        {
            var drawn = Enumerable
                .Range(0, rows)
                .Select(_ =>
                {
                    double weight = Math.Exp(logWeightRange * dice.Uniform(-2, 2));
                    double truth = Math.Min(usualPrevalence * Math.Pow(weight, linkToWeight), 0.9);
                    long tested = dice.Size(fewestTested, mostTested);
                    return (Truth: truth, Group: new Group(dice.Positives(tested, truth), tested) { Weight = weight });
                })
                .ToArray();
            double truth =
                drawn.Sum(each => each.Group.Weight.Value * each.Truth) / drawn.Sum(each => each.Group.Weight.Value);
            var totals = Prevalence.EstimateTotals(
                drawn.Select(each => each.Group),
                1,
                1,
                new() { Methods = methods, Threads = 1 }
            );
            return totals.Select(total => total.Estimate.Covers(truth)).ToArray();
        });
        double[] coverage = [.. methods.Select((_, method) => covered.Average(run => run[method] ? 1.0 : 0))];
        output.WriteLine($"| {design} | {string.Join(" | ", coverage.Select(share => $"{share:0.000}"))} |");
        Assert.All(coverage, share => Assert.InRange(share, Sweep.LeastCoverage(0.95, covered.Length), 1));
    }

    private static Estimate TotalOf(Group[] groups, EstimateOptions options) =>
        Prevalence.EstimateTotals(groups, 1, 1, options with { Threads = 1 })[0].Estimate;

    private static Group[] DrawGroups(Dice dice)
    {
        double usual = dice.Prevalence();
        double mostTested = dice.OneOf(2, 100, 1e5);
        double weightRange = dice.OneOf(1.5, 30, 1e4);
        Group Draw()
        {
            long tested = dice.Size(1, mostTested);
            return new(dice.Positives(tested, dice.Chance(0.8) ? usual : dice.Prevalence()), tested)
            {
                Weight = dice.LogUniform(1, weightRange),
            };
        }

        return [.. Enumerable.Range(0, (int)dice.Size(2, 50)).Select(_ => Draw())];
    }
}
