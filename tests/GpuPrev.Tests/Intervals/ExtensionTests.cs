using MathNet.Numerics.Distributions;

namespace GpuPrev.Tests.Intervals;

/// <summary>One-sided limits, p-values, finite populations and pools.</summary>
public class ExtensionTests
{
    private static readonly EstimateOptions Exact = new()
    {
        Methods = [Method.ClopperPearson, Method.Sterne, Method.Blaker],
    };

    [Fact]
    public void A_one_sided_limit_leaves_all_of_alpha_in_one_tail()
    {
        Estimate upper = Prevalence.Estimate(new(4, 130, 0.5, 0.995), new() { Side = Side.Upper });
        Estimate lower = Prevalence.Estimate(new(4, 130, 0.5, 0.995), new() { Side = Side.Lower });
        Assert.Equal((Method.ClopperPearson, 0, 1), (upper.Method, upper.Lower, lower.Upper));
        Assert.Equal(0.05, Binomial.CDF(0.005 + (0.495 * upper.Upper), 130, 4), 1e-10);
        Assert.Equal(0.95, Binomial.CDF(0.005 + (0.495 * lower.Lower), 130, 3), 1e-10);
        Estimate bayes = Prevalence.Estimate(new(4, 130, 1, 1), new() { Side = Side.Upper, Methods = [Method.Bayes] });
        Assert.Equal(0.95, Beta.CDF(5, 127, bayes.Upper), 5 * Math.Sqrt(0.95 * 0.05 / 10_000));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.003)]
    [InlineData(0.25)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void P_values_agree_with_their_definitions(double stated)
    {
        var random = new Random(9);
        AssertAgree(
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(_ => (int)Math.Pow(10, 3.5 * random.NextDouble()))
                    .Select(
                        (tested, row) =>
                            new Survey(
                                row % 3 == 0 ? random.Next(tested + 1) : Binomial.Sample(random, stated, tested),
                                tested,
                                row % 2 == 0 ? 1 : 0.9,
                                row % 2 == 0 ? 1 : 0.98
                            )
                    ),
            ],
            Exact with
            {
                NullPrevalence = stated,
            }
        );
    }

    [Fact]
    public void Finite_populations_agree_with_trying_every_number_of_cases()
    {
        var random = new Random(10);
        double[] sensitivities = [1, 0.9, 0.5];
        Survey Draw(int row)
        {
            int population = random.Next(2, 90);
            int tested = random.Next(1, Math.Min(population, 40) + 1);
            double specificity = row % 2 == 0 ? 1 : 0.93;
            return new(random.Next(tested + 1), tested, sensitivities[row % 3], specificity)
            {
                Population = population,
                Level = row % 5 == 0 ? 0.8 : 0.95,
            };
        }

        AssertAgree([.. Enumerable.Range(0, 250).Select(Draw)], Exact with { NullPrevalence = 0.2 });
    }

    [Fact]
    public void A_vast_population_gives_the_binomial_limits()
    {
        var survey = new Survey(2700, 65_000, 0.8, 0.995);
        Assert.All(
            Prevalence
                .EstimateAll([survey with { Population = 1_000_000_000_000 }], Exact)
                .Zip(Prevalence.EstimateAll([survey], Exact)),
            pair => Assert.Equal(pair.Second.Upper, pair.First.Upper, 1e-9)
        );
    }

    [Fact]
    public void A_perfect_census_gives_a_point()
    {
        Assert.All(Prevalence.EstimateAll([new(7, 50, 1, 1) { Population = 50 }], Exact), result =>
            Assert.Equal((0.14, 0.14), (result.Lower, result.Upper))
        );
    }

    [Fact]
    public void Pools_are_turned_back_into_individuals()
    {
        var pools = new Survey(20, 40, 1, 1) { PoolSize = 5 };
        Estimate exact = Prevalence.Estimate(pools, new() { Methods = [Method.ClopperPearson] });
        Assert.Equal(1 - Math.Pow(0.5, 0.2), exact.Value, 1e-14);
        Assert.Equal(0.025, Binomial.CDF(1 - Math.Pow(1 - exact.Upper, 5), 40, 20), 1e-10);
    }

    [Fact]
    public void Pools_agree_with_the_reference()
    {
        AssertAgree(
            [
                new(20, 40, 1, 1) { PoolSize = 5 },
                new(3, 200, Proportion.FromCounts(45, 50), Proportion.FromCounts(198, 200))
                {
                    PoolSize = 50,
                    Infected = 0.5,
                },
                new(40, 40, 0.9, 0.99) { PoolSize = 10 },
            ],
            new() { Methods = [Method.Blaker, Method.Bayes], EffectiveDraws = 100_000 }
        );
    }

    private static void AssertAgree(Survey[] surveys, EstimateOptions options) =>
        Faults.None(Faults.AgainstReference(surveys, options));
}
