using Xunit.Abstractions;

namespace GpuPrev.Tests.Sweeps;

/// <summary>
/// The same persons at two times, of whom few change. The printed rows make a table in docs/compare.md.
/// </summary>
public class PairSweep(ITestOutputHelper output)
{
    [TheoryNeeding(Needs.Time)]
    [InlineData("40 persons; 3 become positive, 1 negative", 40, 3, 1, 1, false)]
    [InlineData("200 persons; 3 become positive", 200, 3, 0, 1, false)]
    [InlineData("1,000 persons; 6 become positive, 1 negative", 1000, 6, 1, 1, false)]
    [InlineData("1,000 persons; 60 become positive, 30 negative", 1000, 60, 30, 1, false)]
    [InlineData("300 weighted persons; 5 become positive, 1 negative", 300, 5, 1, 1, true)]
    [InlineData("600 weighted persons in 30 villages; 5 become positive", 600, 5, 0, 20, true)]
    public void Comparisons_of_pairs_cover(
        string kind,
        int persons,
        double gains,
        double losses,
        int clusterSize,
        bool isWeighted
    )
    {
        const double AlwaysPositive = 0.2;
        Coverage[] Run(Dice dice)
        {
            // Counts are discrete, so coverage at one truth is a matter of luck.
            double gained = gains / persons * dice.LogUniform(0.5, 2);
            double lost = losses / persons * dice.LogUniform(0.5, 2);
            Respondents[] Person(int number)
            {
                double fate = dice.Uniform(0, 1);
                bool before = fate < AlwaysPositive + lost;
                bool after = fate < AlwaysPositive || fate > 1 - gained;
                var person = new Respondents(0, 1)
                {
                    Cluster = $"{number / clusterSize}",
                    Weight = isWeighted ? dice.LogUniform(1, 5) : null,
                };
                return
                [
                    person with
                    {
                        Group = "before",
                        Positive = before ? 1 : 0,
                    },
                    person with
                    {
                        Group = "after",
                        Positive = after ? 1 : 0,
                    },
                ];
            }

            double Truth(Measure measure) =>
                measure == Measure.Difference ? gained - lost : (AlwaysPositive + gained) / (AlwaysPositive + lost);

            Respondents[] sample = [.. Enumerable.Range(0, persons).SelectMany(Person)];
            return
            [
                .. from method in (ComparisonMethod[])[ComparisonMethod.Score, ComparisonMethod.Bayes]
                let options = new CompareOptions
                {
                    Method = method,
                    EffectiveDraws = 2000,
                    Threads = 1,
                }
                from result in Prevalence.Compare(sample, "before", 1, 1, null, options)
                select Coverage.Of(result, Truth(result.Measure)),
            ];
        }

        Coverage.Check(output, kind, Sweep.Collect(400, Run), isWellSpecified: persons > 40);
    }
}
