using GpuPrev.Estimation;
using GpuPrev.Multitest;
using static GpuPrev.Tests.Multitest.MultitestTests;

namespace GpuPrev.Tests.Multitest;

public class SharedPriorTests
{
    private static readonly DiagnosticTest[] ThreeTests =
    [
        new("a") { Specificity = Proportion.Beta(40, 2) },
        new("b") { Sensitivity = Proportion.Beta(12, 3) },
        new("c"),
    ];

    private static readonly ResultPattern[] Herds = Patterns(
        "+++6 ++-2 +-+1 -+-1 ---20",
        "+++1 --+1 ---28",
        "---25 +--1",
        "+++11 -++3 +-+2 --+1 ---14",
        "++-1 +++2 ---19"
    );

    /// <summary>44 of the 674 animals are diseased.</summary>
    [Fact]
    public void Many_small_herds_are_doubtful_under_a_flat_prior_and_right_under_a_shared_one()
    {
        Outcome Fit(string flags) =>
            Gpuprev.Run(
                $"multitest --tests elisa,pcr,skin --by herd --ess 1000 {flags}",
                Published.Path("many-herds.csv")
            );

        Assert.All(Fit("").Expect(3).Rows, row =>
            Assert.Equal(("doubtful", true), (row["status"], row["note"].Contains("--prior shared")))
        );
        List<Row> shared = Fit("--prior shared").Expect().Rows;
        Assert.Equal(0.065, shared.Sum(row => row.Number("estimate") * row.Number("tested")) / 674, 0.01);
    }

    [Theory]
    [InlineData("beta(1,1)", false)]
    [InlineData("beta(2,8)", true)]
    [InlineData("0.2", false)]
    public void The_gradient_is_the_densitys(string mu, bool statesPsi) =>
        Gradients.Check(new MultitestModel(new(Herds, ThreeTests, Options(mu, statesPsi))).Build());

    [Theory]
    [InlineData("beta(1,1)", false)]
    [InlineData("beta(2,8)", true)]
    public void It_agrees_with_the_reference(string mu, bool statesPsi)
    {
        PosteriorSummary[] Figures(MultitestOptions options)
        {
            MultitestFit fit = Prevalence.FitTests(Herds, ThreeTests, options);
            Assert.Equal(Status.Ok, fit.Status);
            return
            [
                .. fit.Rows.Select(row => row.Estimate.Posterior),
                .. fit.Parameters.Where(each => each.Key != "psi").Select(each => each.Value),
            ];
        }

        MultitestOptions options = Options(mu, statesPsi);
        Assert.All(Figures(options with { EffectiveDraws = 20_000 }).Zip(Figures(options.On("reference"))), pair =>
            Assert.InRange(Disagreement.Of(pair.First, pair.Second), 0, 1)
        );
    }

    /// <summary>With one perfect test, the model is a hierarchy, which another sampler fits.</summary>
    [Fact]
    public void Beside_a_gold_standard_it_is_the_hierarchy()
    {
        Group[] groups = [new(9, 30), new(1, 30), new(0, 26), new(16, 31), new(3, 22)];
        MultitestFit fit = Prevalence.FitTests(
            Patterns([.. groups.Select(group => $"++{group.Positive} --{group.Tested - group.Positive}")]),
            [new("gold") { Sensitivity = 1, Specificity = 1 }, new("new")],
            new() { Shared = new(), EffectiveDraws = 20_000 }
        );
        HierarchyFit hierarchy = Prevalence.FitHierarchy(
            groups,
            new()
            {
                Sensitivity = 1,
                Specificity = 1,
                EffectiveDraws = 20_000,
            }
        );
        Assert.All(fit.Rows.Zip(hierarchy.Groups), pair =>
            Assert.InRange(Disagreement.Of(pair.First.Estimate.Posterior, pair.Second.Posterior), 0, 1)
        );
    }

    private static MultitestOptions Options(string mu, bool statesPsi) =>
        new()
        {
            Shared = new() { Mu = Proportion.Parse(mu), Psi = statesPsi ? new(4, 0.5) : GammaPrior.Automatic },
            Interval = CredibleInterval.Eti,
            EffectiveDraws = 2000,
        };
}
