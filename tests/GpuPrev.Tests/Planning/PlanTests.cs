using GpuPrev.Reference;
using MathNet.Numerics.Distributions;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Planning;

public class PlanTests
{
    [Fact]
    public void The_papers_trial_sizes_come_from_a_table()
    {
        var rows = Pipe("se,sp\n1,1\n0.8,0.95\n", "plan trial - --control 0.05 --treated 0.025 --power 0.8")
            .Expect()
            .Rows;
        Assert.Equal(["960", "3312"], rows.Select(row => row["per_group"]));
        Assert.Equal(
            (0.0875, 0.06875, 0.77),
            (
                rows[1].Number("observed_control"),
                rows[1].Number("observed_treated"),
                Math.Round(rows[1].Number("observed_odds_ratio"), 2)
            )
        );
    }

    [Theory]
    [InlineData(0.5, 0.1, 0.05, 0.8)]
    [InlineData(0.3, 0.7, 0.05, 0.66)]
    [InlineData(0.95, 0.6, 0.01, 0.9)]
    public void The_trial_is_the_smallest_that_reaches_the_power(
        double first,
        double second,
        double alpha,
        double power
    )
    {
        TrialArm control = new(first, 0.95, 0.98);
        TrialArm treated = new(second, 0.9, 1);
        double[] powers =
        [
            .. Enumerable
                .Range(1, 100)
                .Select(size => Reference.Planning.FisherPower(control.Observed, treated.Observed, size, alpha)),
        ];
        Assert.All(Enumerable.Range(1, 100), size =>
            Assert.Equal(powers[size - 1], Plan.TrialPower(control, treated, size, alpha), 1e-10)
        );
        SampleSize plan = Plan.Trial(control, treated, power, alpha);
        Assert.Equal(
            (Array.FindIndex(powers, each => each >= power) + 1, Array.FindLastIndex(powers, each => each < power) + 2),
            ((int)plan.Size, (int)plan.SteadyFrom)
        );
    }

    [Fact]
    public void Equal_rates_have_no_size() =>
        Assert.Contains(
            "same rate",
            Run("plan trial --control 0.1 --treated 0.1 --se 0.9 --sp 0.9").Expect(3).Rows[0]["note"]
        );

    [Theory]
    [InlineData(Method.Wilson)]
    [InlineData(Method.Blaker)]
    [InlineData(Method.LangReiczigel)]
    public void The_survey_is_just_large_enough(Method method)
    {
        var options = new EstimateOptions { Methods = [method] };
        double Expected(int size) =>
            Prevalence
                .EstimateAll(
                    [.. Enumerable.Range(0, size + 1).Select(positive => new Survey(positive, size, 0.9, 0.98))],
                    options.On("reference")
                )
                .Select((result, positive) => (result.Upper - result.Lower) * Binomial.PMF(0.108, size, positive))
                .Sum();
        SampleSize plan = Plan.Survey(0.1, 0.12, 0.9, 0.98, options);
        Assert.Equal(Expected((int)plan.Size), plan.Achieved, 1e-8);
        Assert.True(plan.Achieved <= 0.12 && Expected((int)plan.Size - 1) > 0.12);
    }

    [Fact]
    public void A_width_that_the_tests_uncertainty_forbids_is_called_unreachable()
    {
        var rows = Run("plan survey --prevalence 0.1 --width 0.01,0.1 --se 90/100 --sp 196/200").Expect(3).Rows;
        Assert.Equal(("", "invalid", "ok"), (rows[0]["tested"], rows[0]["status"], rows[1]["status"]));
        Assert.Contains("the test's own uncertainty", rows[0]["note"]);
        Estimate census = Prevalence.Estimate(
            new(108_000_000, 1_000_000_000, Proportion.FromCounts(90, 100), Proportion.FromCounts(196, 200)),
            new() { Backend = Backend.Reference }
        );
        Assert.Equal(census.Upper - census.Lower, rows[0].Number("expected_width"), 0.001);
    }

    [Theory]
    [InlineData(0.05, 1, 1, null)]
    [InlineData(0.05, 0.9, 0.99, null)]
    [InlineData(0.3, 0.6, 0.8, null)]
    [InlineData(0.1, 0.9, 0.98, 100)]
    [InlineData(0.1, 1, 1, 45)]
    [InlineData(0.02, 0.7, 0.9, 50)]
    public void Freedom_is_the_first_size_that_works(double design, double se, double sp, int? population)
    {
        double[] Masses(int size) =>
            population is { } all
                ? FinitePopulation.Masses(size, all, (long)Math.Ceiling(Math.Round(design * all, 9)), se, sp)
                :
                [
                    .. Enumerable
                        .Range(0, size + 1)
                        .Select(count => Binomial.PMF((design * se) + ((1 - design) * (1 - sp)), size, count)),
                ];
        (int Size, int CutOff)? expected = Reference.Planning.Freedom(Masses, sp, population ?? 1000, 0.95, 0.95);
        SampleSize plan = Plan.Freedom(design, se, sp, population);
        Assert.Equal((expected?.Size, expected?.CutOff), ((int?)plan.Size, (int?)plan.CutOff));
        Assert.Equal(Masses(40).Skip(2).Sum(), Plan.FreedomConfidence(1, 40, design, se, sp, population), 1e-11);
    }
}
