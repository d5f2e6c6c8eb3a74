using GpuPrev.Estimation;

namespace GpuPrev.Tests.Sweeps;

public sealed class PoolSweep(Xunit.Abstractions.ITestOutputHelper output)
{
    [Fact]
    public void Firth_agrees_with_the_reference() =>
        Sweep.Check(300, dice => Faults(Draw(dice) with { Level = dice.OneOf(0.8, 0.95, 0.95, 0.99) }, Method.Firth));

    [Fact]
    public void Bayes_agrees_with_the_reference() =>
        Sweep.Check(24, dice =>
            Faults(
                Draw(dice) with
                {
                    Prior = dice.OneOf(
                        Proportion.Flat,
                        Proportion.Flat,
                        Proportion.Beta(0.5, 0.5),
                        Proportion.Beta(1, 50)
                    ),
                    Infected = dice.Chance(0.15) ? 0.5 : 1,
                },
                Method.Bayes
            )
        );

    [Theory]
    [InlineData(1, 1)]
    [InlineData(0.9, 0.99)]
    public void Firths_limits_cover(double sensitivity, double specificity)
    {
        bool[] covers = Sweep.Collect(2000, dice =>
        {
            double prevalence = dice.LogUniform(0.001, 0.03);
            int[] sizes = [.. Enumerable.Range(0, (int)dice.Size(10, 200)).Select(_ => (int)dice.Uniform(1, 51))];
            IEnumerable<PoolCounts> pools = sizes.Select(size =>
                Test(dice, size, 1, prevalence, new(sensitivity, specificity))
            );
            return Prevalence.Estimate(Survey.FromPools(pools, sensitivity, specificity)).Covers(prevalence);
        });
        Assert.InRange(covers.Average(each => each ? 1.0 : 0), Sweep.LeastCoverage(0.95, covers.Length), 0.985);
    }

    /// <summary>
    /// The truth is where a survey expects so many cases. The printed rows make a table in docs/pools.md.
    /// </summary>
    [Theory]
    [InlineData(0.3, 1)]
    [InlineData(1, 2)]
    [InlineData(2, 2.6)]
    [InlineData(2.6, 3.7)]
    [InlineData(3.7, 8)]
    public void Firths_limits_cover_where_few_pools_or_none_are_positive(double fewestCases, double mostCases)
    {
        Coverage[] Run(Dice dice)
        {
            int[] sizes = [.. Enumerable.Range(0, (int)dice.Size(8, 60)).Select(_ => (int)dice.Uniform(5, 51))];
            double prevalence = dice.Uniform(fewestCases, mostCases) / sizes.Sum();
            PoolCounts[] pools = Array.ConvertAll(sizes, size => Test(dice, size, 1, prevalence, new(1, 1)));
            return [Coverage.Of(Prevalence.Estimate(Survey.FromPools(pools, 1, 1)), prevalence)];
        }

        Coverage.Check(output, $"{fewestCases} to {mostCases}", Sweep.Collect(1000, Run), isWellSpecified: true);
    }

    private static PoolCounts Test(Dice dice, int size, long tested, double prevalence, TrueTest test) =>
        new(size, dice.Positives(tested, Rates.ToPools(prevalence, size), test), tested);

    /// <summary>
    /// From a few single pools to a million of each size, and from sizes that are alike to ones a thousandfold apart.
    /// </summary>
    private static Survey Draw(Dice dice)
    {
        TrueTest test = dice.Test();
        double largest = dice.LogUniform(2, 5000);
        double smallest = dice.OneOf(1, 1, largest * 0.2, largest * 0.9);
        double prevalence = Math.Min(dice.LogUniform(0.003, 10) / largest, 0.6);
        double most = dice.OneOf(1, 1, 30, 1000, 1e6);
        PoolCounts[] pools =
        [
            .. Enumerable
                .Range(0, (int)dice.Size(2, 10))
                .Select(_ =>
                    Test(dice, (int)Math.Max(dice.Size(smallest, largest), 1), dice.Size(1, most), prevalence, test)
                ),
        ];
        return Survey.FromPools(pools, dice.Knowledge(test.Sensitivity), dice.Knowledge(test.Specificity));
    }

    private static IEnumerable<string> Faults(Survey survey, Method method)
    {
        static string Figures(Estimate each) => $"{each.Value} ({each.Lower} to {each.Upper}) {each.Status}";

        var options = new EstimateOptions { Methods = [method], Threads = 1 };
        Estimate result = Prevalence.Estimate(survey, options);
        Estimate trusted = Prevalence.Estimate(survey, options with { Backend = Backend.Reference });
        if (!(Disagreement.Of(result, trusted) <= 1))
        {
            yield return $"{string.Join(' ', survey.Pools.Sizes.Select(each => $"{each.Size}:{each.Positive}/{each.Tested}"))} Se {survey.Sensitivity} Sp {survey.Specificity} {survey.Level} {survey.Prior} {survey.Infected}: "
                + $"{Figures(result)} against {Figures(trusted)}";
        }
    }
}
