using System.Text.Json;
using GpuPrev.Kernels.Multitest;
using GpuPrev.Multitest;

namespace GpuPrev.Tests.Multitest;

public sealed class MultitestTests
{
    private static readonly DiagnosticTest[] TwoUnknown = [new("a"), new("b")];

    /// <summary>Each word is a pattern and its count, as "+-?12"; each text is a population.</summary>
    internal static ResultPattern[] Patterns(params string[] populations) =>
        [
            .. from population in populations.Index()
            from word in population.Item.Split(' ')
            let results = word.TakeWhile(letter => !char.IsDigit(letter))
                .Select(mark => mark == '?' ? (bool?)null : mark == '+')
                .ToArray()
            select new ResultPattern(results, long.Parse(word[results.Length..], null))
            {
                Population = $"P{population.Index + 1}",
            },
        ];

    [Theory]
    [InlineData("three-populations", "256")]
    [InlineData("three-populations", "reference")]
    [InlineData("dependent", "128")]
    [InlineData("dependent", "reference")]
    [InlineData("strongyloides", "512")]
    [InlineData("strongyloides-dependent", "256")]
    public void It_matches_JAGS(string name, string setup)
    {
        using var table = JsonDocument.Parse(File.ReadAllText(Repository.Data("several-tests.json")));
        JsonElement tabled = table
            .RootElement.EnumerateArray()
            .Single(each => each.GetProperty("case").GetString() == name);
        string[] names = ["first", "second"];
        ResultPattern PatternOf(JsonElement row) =>
            new([.. names.Select(test => row.GetProperty(test).GetInt32() == 1)], row.GetProperty("count").GetInt64())
            {
                Population = row.GetProperty("population").GetString(),
            };
        Proportion Prior(string kind, string test) =>
            Proportion.Parse(tabled.GetProperty(kind).GetProperty(test).GetString());

        MultitestFit fit = Prevalence.FitTests(
            tabled.GetProperty("rows").EnumerateArray().Select(PatternOf),
            [
                .. names.Select(test => new DiagnosticTest(test)
                {
                    Sensitivity = Prior("se", test),
                    Specificity = Prior("sp", test),
                }),
            ],
            new MultitestOptions
            {
                Dependent = tabled.GetProperty("dependent").GetBoolean() ? [("first", "second")] : [],
                Interval = CredibleInterval.Eti,
                EffectiveDraws = setup == "reference" ? 2000 : 40_000,
            }.On(setup)
        );

        Assert.Equal((Status.Ok, name == "three-populations"), (fit.Status, fit.IsIdentified));
        Assert.Equal(fit.IsIdentified ? 0 : 1, fit.Warnings.Count);
        foreach (JsonProperty expected in tabled.GetProperty("posterior").EnumerateObject())
        {
            PosteriorSummary actual = fit.Parameters.GetValueOrDefault(expected.Name)
                ?? fit.Rows.Single(row => row.Population == expected.Name).Estimate.Posterior;
            double Figure(string figure) => expected.Value.GetProperty(figure).GetDouble();
            double error = Figure("sd") * Math.Sqrt((1 / Figure("ess")) + (1 / actual.EffectiveDraws));
            Assert.Equal(Figure("mean"), actual.Mean, 4 * error);
            Assert.Equal(Figure("sd"), actual.StandardDeviation, 6 * error);
            Assert.Equal(Figure("eti_lower"), actual.Lower, 25 * error);
            Assert.Equal(Figure("eti_upper"), actual.Upper, 25 * error);
        }
    }

    [Fact]
    public void The_gradient_is_the_densitys()
    {
        DiagnosticTest[] tests =
        [
            new("a") { Sensitivity = Proportion.Beta(2, 7), Specificity = Proportion.Beta(3, 2) },
            new("b") { Sensitivity = Proportion.Uniform(0.1, 0.5), Specificity = Proportion.Uniform(0.3, 0.8) },
            new("c") { Specificity = 1 },
            new("d") { Sensitivity = 0.6 },
            new("e") { Specificity = 0.7 },
        ];
        var options = new MultitestOptions
        {
            Dependent = [("d", "a"), ("b", "e")],
            Prior = Proportion.Uniform(0.1, 0.9),
        };
        ResultPattern[] patterns = Patterns("+++++9 +-+-+4 -+-+-7 -----30 ?+--?3 +??+-2", "++--?5 --+++2 ----+11");
        Gradients.Check(new MultitestModel(new(patterns, tests, options)).Build());
    }

    /// <summary>Against a perfect test, the prevalence and the other's figures are plain Betas.</summary>
    [Fact]
    public void A_gold_standard_gives_the_conjugate_answer()
    {
        MultitestFit fit = Prevalence.FitTests(
            Patterns("++45 +-5 -+12 --138"),
            [new("gold") { Sensitivity = 1, Specificity = 1 }, new("new")]
        );
        Assert.Empty(fit.Warnings);
        Assert.All(
            [
                (51 / 202.0, fit.Rows[0].Estimate.Posterior),
                (46 / 52.0, fit.Parameters["se[new]"]),
                (139 / 152.0, fit.Parameters["sp[new]"]),
            ],
            each => Assert.Equal(each.Item1, each.Item2.Mean, 4 * each.Item2.MonteCarloError)
        );
    }

    [Theory]
    [InlineData("cannot identify", "++38 +-2 -+87 --35")]
    [InlineData("cannot identify", "++38 +-2 -+87 --35", "+?40 -?60")]
    [InlineData("hardly identify", "++64 +-10 -+55 --271", "++62 +-11 -+57 --270")]
    [InlineData(
        "does not fit",
        "++200 +-10 -+100 --690",
        "++200 +-100 -+10 --690",
        "++600 +-60 -+60 --280",
        "++20 +-20 -+20 --940"
    )]
    [InlineData("right way round", "++1 +-4 -+52 --6", "++2 +-18 -+20 --9")]
    public void What_the_data_cannot_do_is_said(string warning, params string[] populations) =>
        Assert.Contains(
            warning,
            Prevalence.FitTests(Patterns(populations), TwoUnknown, new() { EffectiveDraws = 500 }).Rows[0].Estimate.Note
        );

    [Fact]
    public void Three_tests_identify_one_population_unless_two_are_dependent()
    {
        ResultPattern[] patterns = Patterns("+++150 ++-40 +-+20 -++30 +--45 -+-25 --+20 ---670");
        DiagnosticTest[] tests = [.. TwoUnknown, new("c")];
        Assert.Empty(Prevalence.FitTests(patterns, tests).Warnings);
        Assert.Contains(
            "only 7 of the 9",
            Prevalence
                .FitTests(patterns, tests, new() { Dependent = [("a", "b")], EffectiveDraws = 500 })
                .Rows[0]
                .Estimate.Note
        );
    }

    /// <summary>The counts are those expected with Se 0.9, 0.8, 0.7 and Sp 0.9, 0.95, 1, at 10% and 40%.</summary>
    [Fact]
    public void A_test_that_only_confirms_positives_does_not_look_like_a_misfit()
    {
        ResultPattern[] patterns = Patterns(
            "+++504 ++-261 +-+126 +--909 -+?485 --?7715",
            "+++2016 ++-894 +-+504 +--786 -+?590 --?5210"
        );
        MultitestFit fit = Prevalence.FitTests(patterns, [.. TwoUnknown, new("c")]);
        Assert.Empty(fit.Warnings);
        Assert.Equal([0.1, 0.4], fit.Rows.Select(row => Math.Round(row.Estimate.Value, 2)));
        Assert.All(fit.Patterns, pattern =>
            Assert.Equal(pattern.Observed, pattern.Expected, 0.3 * Math.Sqrt(pattern.Observed))
        );
    }

    [Fact]
    public void Many_small_populations_under_a_flat_prior_are_warned_of() =>
        Assert.Contains(
            Prevalence
                .FitTests(
                    Patterns([.. Enumerable.Range(0, 60).Select(herd => $"++{herd % 3} +-{herd % 2} --15")]),
                    TwoUnknown,
                    new() { EffectiveDraws = 500 }
                )
                .Warnings,
            warning => warning.Contains("give --prior shared")
        );

    [Fact]
    public void A_prior_that_the_data_overrule_is_flagged()
    {
        DiagnosticTest[] tests = [new("a") { Sensitivity = Proportion.FromCounts(198, 200) }, new("b")];
        MultitestFit fit = Prevalence.FitTests(Patterns("++200 +-50 -+570 --5180", "++1810 +-240 -+920 --2030"), tests);
        Assert.Equal(Status.OutOfRange, fit.Rows[0].Estimate.Status);
        Assert.Contains("sensitivity of a", fit.Warnings[0]);
    }

    [Fact]
    public void A_prevalences_prior_that_the_data_overrule_is_noted() =>
        Assert.Contains(
            "prior conflicts",
            Prevalence
                .FitTests(
                    Patterns("+++45 ++-20 +-+11 +--7 -++5 -+-12 --+5 ---194"),
                    [.. TwoUnknown, new("c")],
                    new() { Prior = Proportion.Beta(5, 95) }
                )
                .Rows[0]
                .Estimate.Note
        );

    /// <summary>
    /// Either test may be the one that beats chance, and about half of the posterior is on each side of 40%.
    /// </summary>
    [Fact]
    public void A_second_mode_is_not_missed()
    {
        PlainModel<MultitestDensity> model = new MultitestModel(
            new(Patterns("++35 +-82 -+848 --35", "++53 +-325 -+569 --53"), TwoUnknown, new())
        ).Build();
        var random = new KeyedRandom(1, 1);
        double[] logits = [.. Enumerable.Range(0, 8).Select(_ => model.Start(random)[0])];
        Assert.Contains(logits, logit => logit < -0.4);
        Assert.Contains(logits, logit => logit > 1);
    }

    [Fact]
    public void Neither_the_rows_order_nor_the_width_nor_the_threads_matter()
    {
        ResultPattern[] patterns = Patterns("++20 +-5 -+57 --518 ?+3", "++181 +-24 -+92 --203", "??4");
        MultitestFit one = Prevalence.FitTests(patterns, TwoUnknown, new MultitestOptions { Threads = 1 }.On("128"));
        MultitestFit other = Prevalence.FitTests(
            patterns.Reverse(),
            TwoUnknown,
            new MultitestOptions { Threads = 2 }.On("256")
        );
        Assert.Equal(one.Rows.Select(row => row.Estimate), other.Rows.Reverse().Select(row => row.Estimate));
        Assert.Equal(Status.NoData, one.Rows[2].Estimate.Status);
    }

    [Theory]
    [InlineData("++3 +-1", 1, 1, "a +, b -, which is impossible")]
    [InlineData("++3 +-1", 0.4, 0.6, "no better than chance")]
    [InlineData("+?3 -?1", 0.9, 0.9, "no subject has a result of b")]
    [InlineData("+++3", 0.9, 0.9, "for every test")]
    public void An_impossible_problem_is_refused(string patterns, double sensitivity, double specificity, string reason)
    {
        DiagnosticTest[] tests = Array.ConvertAll(TwoUnknown, test =>
            test with
            {
                Sensitivity = sensitivity,
                Specificity = specificity,
            }
        );
        Assert.Contains(
            reason,
            Assert.Throws<ArgumentException>(() => Prevalence.FitTests(Patterns(patterns), tests)).Message
        );
    }
}
