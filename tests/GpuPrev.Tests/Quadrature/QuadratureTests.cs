using GpuPrev.Estimation;
using GpuPrev.Quadrature;
using GpuPrev.Tests.Sweeps;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Quadrature;

public class QuadratureTests
{
    private static readonly EstimateOptions Options = new()
    {
        Methods = [Method.Bayes],
        Solver = Solver.Quadrature,
        Backend = Backend.Cpu,
    };

    [Theory]
    [InlineData("cpu")]
    [InlineData("ilgpu-cpu")]
    public void It_holds_the_whole_table_to_thousandths_of_a_standard_deviation(string setup)
    {
        Survey[] surveys = [.. Tabled.Posteriors.Select(row => row.ToSurvey())];
        IReadOnlyList<Estimate> shortest = Prevalence.EstimateAll(surveys, Options.On(setup));
        IReadOnlyList<Estimate> equal = Prevalence.EstimateAll(
            surveys,
            Options.On(setup) with
            {
                Interval = CredibleInterval.Eti,
            }
        );
        Assert.All(shortest, result => Assert.True(result.Posterior.IsIntegrated));
        Faults.None(
            from each in Tabled.Posteriors.Index()
            let posterior = shortest[each.Index].Posterior
            from check in new (string Column, double Value, double Allowed)[]
            {
                ("mean", posterior.Mean, 0.002),
                ("sd", posterior.StandardDeviation, 0.002),
                ("median", posterior.Median, 0.005),
                ("hdi_lower", posterior.Lower, 0.005),
                ("hdi_upper", posterior.Upper, 0.005),
                ("eti_lower", equal[each.Index].Lower, 0.005),
                ("eti_upper", equal[each.Index].Upper, 0.005),
                ("prob_zero", posterior.ProbabilityZero, 0.0005 / each.Item.Number("sd")),
            }
            where !(Math.Abs(check.Value - each.Item.Number(check.Column)) <= check.Allowed * each.Item.Number("sd"))
            select $"{each.Item}: {check}"
        );
    }

    [Fact]
    public void A_row_has_the_same_bits_alone_and_at_every_width()
    {
        Survey[] surveys = [.. Tabled.Posteriors.Select(row => row.ToSurvey())];
        PosteriorSummary[] alone = Array.ConvertAll(surveys, survey => Prevalence.Estimate(survey, Options).Posterior);
        Assert.All((string[])["128", "256", "512"], width =>
            Assert.Equal(alone, Prevalence.EstimateAll(surveys, Options.On(width)).Select(result => result.Posterior))
        );
    }

    /// <summary>
    /// The first has a second mode, at a prevalence near 1. The second's variance is mostly in a far plateau.
    /// </summary>
    [Theory]
    [InlineData(8, 184, "beta(154.65,2.57)", "186/206", "beta(26.45,0.47)", 50)]
    [InlineData(6, 21, "0.8565", "258/281", "beta(1,1)", 125)]
    [InlineData(11, 3581, "beta(8.36,2.47)", "0.9984", "uniform(0.01,0.3)", 1)]
    [InlineData(0, 1, "1", "1", "beta(0.5,0.5)", 1)]
    [InlineData(2, 100, "0.9", "1", "beta(1,1)", 1)]
    [InlineData(300_000_000, 1_000_000_000, "0.9", "0.98", "beta(1,1)", 1)]
    public void Awkward_rows_agree_with_the_reference(
        long positive,
        long tested,
        string se,
        string sp,
        string prior,
        int poolSize
    )
    {
        var survey = new Survey(positive, tested, Proportion.Parse(se), Proportion.Parse(sp))
        {
            Prior = Proportion.Parse(prior),
            PoolSize = poolSize,
        };
        PosteriorSummary exact = Prevalence
            .Estimate(survey, Options with { Backend = Backend.Reference, Interval = CredibleInterval.Eti })
            .Posterior;
        PosteriorSummary ours = Prevalence.Estimate(survey, Options with { Threshold = exact.Upper }).Posterior;
        Assert.True(ours.IsIntegrated);
        Assert.Equal(exact.Mean, ours.Mean, 0.002 * exact.StandardDeviation);
        Assert.Equal(exact.StandardDeviation, ours.StandardDeviation, 0.01 * exact.StandardDeviation);
        Assert.Equal(0.025, ours.ProbabilityAbove, 0.0003);
    }

    [Fact]
    public void It_agrees_with_the_chains_on_any_problem() => Sweep.Check(400, dice =>
        {
            TrueTest test = dice.Test();
            long tested = dice.Size(1, dice.OneOf(1e3, 1e4, 1e7));
            double apparent = dice.Chance(0.2) ? dice.Prevalence() : test.Apparent(dice.Prevalence());
            var survey = new Survey(
                dice.Positives(tested, apparent),
                tested,
                dice.Knowledge(test.Sensitivity),
                dice.Knowledge(test.Specificity)
            )
            {
                PoolSize = dice.Chance(0.1) ? (int)dice.Size(2, 200) : null,
                Prior = dice.Chance(0.6) ? null : Proportion.Beta(dice.LogUniform(0.1, 30), dice.LogUniform(0.3, 300)),
            };
            Estimate ours = Prevalence.Estimate(survey, Options);
            Estimate sampled = Prevalence.Estimate(survey, Options with { Solver = Solver.Mcmc });
            return ours.Status == Status.Invalid || Disagreement.Of(sampled, ours) <= 1
                ? []
                : [$"{survey}: {ours.Value} and {sampled.Value}"];
        });

    [Fact]
    public void A_row_that_it_cannot_resolve_is_sampled_and_says_so()
    {
        var survey = new Survey(30, 400, Proportion.Beta(9, 0.1), Proportion.Beta(80, 0.1));
        Estimate result = Prevalence.Estimate(survey, Options);
        Assert.Equal(Prevalence.Estimate(survey, Options with { Solver = Solver.Mcmc }).Posterior, result.Posterior);
        Assert.Contains(QuadratureBatch.HandedOver, result.Note);
    }

    [Fact]
    public void The_density_holds_the_mass_above_zero()
    {
        var survey = new Survey(18, 813, Proportion.FromCounts(82, 100), Proportion.FromCounts(492, 500))
        {
            Infected = 0.9,
        };
        (double Prevalence, double Density)[] density = RowDensity.Of(survey, Options);
        double mass = density
            .Zip(density.Skip(1), (left, right) =>
                (right.Prevalence - left.Prevalence) * (left.Density + right.Density) / 2
            )
            .Sum();
        Assert.Equal(1 - Prevalence.Estimate(survey, Options).Posterior.ProbabilityZero, mass, 1e-3);
    }

    [Fact]
    public void The_commands_take_it()
    {
        const string One = "estimate --positive 50 --tested 3330 --se 103/122 --sp 399/401 --solver quadrature";
        Assert.Equal(Run(One).Expect().Output, Run($"{One} --seed 2").Expect().Output);
        Assert.Equal(("", "0"), (Run(One).Rows[0]["rhat"], Run(One).Rows[0]["mcse"]));
        Assert.Contains("--draws", Run($"{One} --draws draws.csv").Expect(2).Error);

        const string Plan = "plan survey --prevalence 0.1 --width 0.08 --se 103/122 --sp 399/401";
        double tested = Run($"{Plan} --solver quadrature").Expect().Rows[0].Number("tested");
        Assert.Equal(tested, Run($"{Plan} --solver quadrature --seed 2").Rows[0].Number("tested"));
        Assert.InRange(Run(Plan).Rows[0].Number("tested") / tested, 0.95, 1.05);
    }

    [Fact]
    public void A_studys_shards_keep_their_solver()
    {
        using var scratch = new Scratch();
        string study = scratch.Write(
            "study.yaml",
            "version: 1\nprevalence: 0.2\nse: 0.9\nsp: 0.9\nn: 200\nn_se: 100\nn_sp: 100\nreplicates: 2000\nmethods: [bayes]\ness: 200\n"
        );
        Run($"simulate {study} --solver quadrature -o {scratch["whole"]}").Expect();
        Run($"simulate {study} --solver quadrature -o {scratch["parts"]} --shard 1/2").Expect();
        Run($"simulate {study} -o {scratch["mixed"]} --shard 2/2").Expect();
        Assert.Contains(
            "solver",
            Run($"merge {scratch["parts"]} {scratch["mixed"]} -o {scratch["out"]}").Expect(2).Error
        );

        Run($"simulate {study} --solver quadrature -o {scratch["parts"]} --shard 2/2").Expect();
        Run($"merge {scratch["parts"]} -o {scratch["out"]}").Expect();
        SameFiles(scratch["whole"], scratch["out"]);
    }
}
