using GpuPrev.Tests.Sweeps;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Melding;

public class MeldedTests
{
    private static readonly EstimateOptions Melded = new() { Methods = [Method.Melded] };

    /// <summary>The paper simulated its limits, and printed three digits.</summary>
    [Theory]
    [InlineData(0.04555983, 0.008562, 0.0253, 0.0668)]
    [InlineData(0.06127919, 0.02045, 0.0235, 0.1175)]
    public void It_gives_the_published_limits(double share, double error, double lower, double upper)
    {
        double size = share * (1 - share) / (error * error);
        Survey survey = new EffectiveCounts(share * size, size).ToSurvey(
            Proportion.FromCounts(56, 56),
            Proportion.FromCounts(300, 300)
        );
        Estimate result = Prevalence.Estimate(survey, Melded);
        Assert.Equal(lower, result.Lower, 4e-4);
        Assert.Equal(upper, result.Upper, 4e-4);
    }

    [Theory]
    [InlineData(0, 18)]
    [InlineData(3, 47)]
    [InlineData(47, 47)]
    [InlineData(1, 1_000_000_000)]
    [InlineData(300_000, 1_000_000)]
    public void With_a_known_test_it_is_Clopper_and_Pearsons(long positive, long tested)
    {
        var results = Prevalence.EstimateAll(
            [new(positive, tested, 0.9, 1)],
            new() { Methods = [Method.Melded, Method.ClopperPearson] }
        );
        double tolerance = 1e-5 * (results[1].Upper - results[1].Lower);
        Assert.Equal(results[1].Lower, results[0].Lower, tolerance);
        Assert.Equal(results[1].Upper, results[0].Upper, tolerance);
    }

    [Fact]
    public void It_agrees_with_the_reference_for_any_counts_test_and_level() =>
        Sweep.Check(60, dice => Faults.AgainstReference([AnySurvey(dice)], Melded));

    [Fact]
    public void No_width_or_neighbour_changes_a_result()
    {
        Survey[] surveys = [.. Enumerable.Range(0, 40).Select(seed => AnySurvey(new(seed)))];
        Estimate[] alone = Array.ConvertAll(surveys, survey => Prevalence.Estimate(survey, Melded.On("128")));
        Assert.Equal(alone, Prevalence.EstimateAll(surveys, Melded.On("512")));
    }

    [Fact]
    public void All_still_means_seven_methods_and_a_total_can_be_melded()
    {
        const string Line = "estimate --se 103/122 --sp 399/401 --method";
        Assert.Equal(7, Run($"{Line} all --positive 5 --tested 50").Expect().Rows.Count);
        Assert.Matches(
            @"method\s+melded",
            Run($"{Line} melded --weight population", Repository.Example("regions.csv")).Expect().Error
        );
    }

    [Fact]
    public void A_test_that_may_not_beat_chance_is_flagged() =>
        Assert.Contains(
            "hardly show",
            Prevalence.Estimate(new(50, 100, Proportion.FromCounts(7, 10), Proportion.FromCounts(14, 20)), Melded).Note
        );

    private static Survey AnySurvey(Dice dice)
    {
        Proportion Knowledge(double accuracy)
        {
            double size = dice.LogUniform(30, 3000);
            return dice.Chance(0.2)
                ? Proportion.Beta((size * accuracy) + 0.3, (size * (1 - accuracy)) + 0.3)
                : dice.Knowledge(accuracy);
        }

        double tested = dice.LogUniform(2, dice.Chance(0.1) ? 1e8 : 1e5);
        double positive = dice.Chance(0.3) ? dice.Uniform(0, 2) : tested * dice.Prevalence();
        EffectiveCounts counts = dice.Chance(0.5)
            ? new(positive, tested)
            : new(Math.Floor(positive), Math.Ceiling(tested));
        return counts.ToSurvey(
            Knowledge(1 - dice.LogUniform(1e-3, 0.25)),
            Knowledge(1 - dice.LogUniform(1e-4, 0.1))
        ) with
        {
            Level = dice.Chance(0.7) ? 0.95 : 1 - dice.LogUniform(1e-5, 0.5),
        };
    }
}
