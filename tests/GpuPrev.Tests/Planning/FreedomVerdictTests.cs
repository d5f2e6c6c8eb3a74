using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Planning;

public class FreedomVerdictTests
{
    [Fact]
    public void Thirty_certain_cases_are_below_the_design_prevalence_but_not_free()
    {
        Row row = Run("plan freedom --prevalence 0.05 --se 0.9 --sp 1 --tested 2000 --positive 30").Expect().Rows[0];
        Assert.Equal(("no", "yes", "0"), (row["shows_freedom"], row["below_design"], row["chance_if_free"]));
        Assert.Equal(["status", "note", "below_design", "chance_if_free"], row.Columns.TakeLast(4));
    }

    [Fact]
    public void The_chance_if_free_is_the_tail_of_the_false_positives() =>
        Assert.Equal(
            1 - MathNet.Numerics.Distributions.Binomial.CDF(0.01, 2000, 29),
            Plan.JudgeFreedom(30, 2000, 0.05, 0.9, 0.99).ChanceIfFree,
            1e-12
        );

    [Fact]
    public void Too_few_false_positives_get_a_caution() =>
        Assert.Contains("check the specificity", Plan.JudgeFreedom(0, 40, 0.05, 0.9, 0.9).Note);

    [Fact]
    public void A_planned_survey_shows_freedom_up_to_its_cut_off_and_no_further() => Sweeps.Sweep.Check(40, dice =>
        {
            (double se, double sp) = dice.Test();
            double design = dice.LogUniform(0.02, 0.4);
            long? population = dice.Chance(0.3) ? dice.Size(500, 5000) : null;
            if (Plan.Freedom(design, se, sp, population) is not { Size: { } size, CutOff: { } cutOff })
            {
                return [];
            }

            bool Passes(long positive) => Plan.JudgeFreedom(positive, size, design, se, sp, population).ShowsFreedom;
            return Passes(0) && Passes(cutOff) && !Passes(cutOff + 1)
                ? []
                : [$"{cutOff} of {size} at {design}, {se}, {sp}"];
        });
}
