using GpuPrev.Designs;
using GpuPrev.Reference;
using GpuPrev.Tests.Sweeps;

namespace GpuPrev.Tests.Designs;

public class DesignTests
{
    private const int Domains = 3;

    [Fact]
    public void Sums_by_cell_give_the_variances_and_covariances_of_the_textbooks_matrices() => Sweep.Check(40, dice =>
        {
            bool isClustered = dice.Chance(0.6);
            double[] shares =
            [
                .. Enumerable.Range(0, dice.OneOf(1, 4)).Select(_ => dice.OneOf(1e-12, dice.Uniform(0, 0.6))),
            ];
            double[][] censuses =
            [
                .. new double[][] { [30, 45, 25], [52, 48], [10, 20, 30, 40] }.Take(dice.OneOf(0, 1, 2, 3)),
            ];
            Person[] persons =
            [
                .. Enumerable
                    .Range(0, 400)
                    .Select(number => AnyPerson(dice, number, isClustered, shares.Length, censuses)),
            ];
            Respondents AsRespondent(Person person) =>
                new(person.IsPositive ? 1 : 0, 1)
                {
                    Weight = person.Weight,
                    Stratum = $"{person.Stratum}",
                    Cluster = isClustered ? $"{person.Cluster}" : null,
                    StratumSize = shares[person.Stratum],
                    Domain = $"{person.Domain}",
                    CensusCells = [.. person.CensusCells.Select(cell => $"{cell}")],
                };
            Design design = new RespondentSample(
                persons.Select(AsRespondent),
                [.. censuses.Select(census => census.Index().ToDictionary(cell => $"{cell.Index}", cell => cell.Item))]
            ).ToDesign(new());
            return Differences(design, new(persons, shares, censuses));
        });

    [Fact]
    public void A_few_light_positives_do_not_make_a_rare_disease_look_certain()
    {
        Estimate WithLightPositives(int positives) =>
            Prevalence
                .EstimateDomains(
                    [new(positives, 1000) { Weight = 1, Stratum = "a" }, new(0, 100) { Weight = 100, Stratum = "b" }],
                    1,
                    1
                )[0]
                .Estimate;
        Assert.InRange(WithLightPositives(0).Upper, 0.03, 0.031);
        Assert.True(WithLightPositives(10).Upper > WithLightPositives(0).Upper);
        Assert.Contains("too small to believe", WithLightPositives(10).Note);
    }

    [Fact]
    public void A_large_finite_correction_leaves_the_tests_errors()
    {
        double SizeWith(double specificity) =>
            Prevalence.EstimateDomains([new(40, 800) { StratumSize = 1000 }], 1, specificity)[0].EffectiveSize;
        Assert.Equal(799 / 0.2, SizeWith(1), 1e-6);

        // The false positives alone have 0.0285 of the results' variance of 0.0475.
        Assert.Equal(0.0475 / ((0.2 * 0.0475 / 799) + (0.8 * 0.0285 / 800)), SizeWith(0.97), 0.1);
    }

    [Fact]
    public void And_the_sampling_within_clusters()
    {
        double SizeWith(double weight) =>
            Prevalence
                .EstimateDomains(
                    Enumerable
                        .Range(0, 20)
                        .Select(village => new Respondents(4 + (village % 5), 30)
                        {
                            Cluster = $"{village}",
                            StratumSize = 21,
                            Weight = weight,
                        }),
                    1,
                    1
                )[0]
                .EffectiveSize;
        Assert.InRange(SizeWith(100), 500, 600);
        Assert.True(SizeWith(21.0 / 20) > 10_000, "whole villages were tested, so nothing is left to sample");
    }

    private static Person AnyPerson(Dice dice, int number, bool isClustered, int strata, double[][] censuses)
    {
        int stratum = (int)dice.Uniform(0, strata);

        // The last stratum of several has only one cluster.
        int cluster = stratum == 3 ? 0 : (int)dice.Uniform(0, 5);
        int[] cells = Array.ConvertAll(censuses, census => (int)dice.Uniform(0, census.Length));
        return new(
            dice.Chance(0.1 + (0.05 * cluster)),
            dice.LogUniform(1, 20),
            stratum,
            isClustered ? cluster : number,
            number % Domains,
            cells
        );
    }

    private static IEnumerable<string> Differences(Design design, PersonDesign textbook)
    {
        (Domain first, Domain second) = (design.Describe(0), design.Describe(1));
        (string Name, double Ours, double Theirs)[] figures =
        [
            ("apparent", first.Apparent, textbook.Apparent(0)),
            ("variance", first.Variance, textbook.Covariance(0, 0)),
            (
                "1 + correlation",
                1 + design.OverlapOf((0, first), (1, second)).Correlation,
                1 + (textbook.Covariance(0, 1) / Math.Sqrt(textbook.Covariance(0, 0) * textbook.Covariance(1, 1)))
            ),
        ];
        return figures.Where(each => !(Math.Abs((each.Ours / each.Theirs) - 1) < 1e-7)).Select(each => $"{each}");
    }
}
