using System.Text.Json.Nodes;
using GpuPrev.Kernels.Regression;
using GpuPrev.Regression;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Regression;

public sealed class SmallAreaTests : RegressCommand
{
    [Theory]
    [InlineData("map")]
    [InlineData("weights")]
    [InlineData("villages")]
    [InlineData("pools")]
    [InlineData("trends")]
    public void It_agrees_with_NumPyro(string name)
    {
        static string Stored(string file) => Repository.Data($"small-areas/{file}");

        string[] words =
        [
            .. JsonNode.Parse(File.ReadAllText(Stored("calls.json")))[name].AsArray().Select(word => (string)word),
        ];
        string[] by = words[Array.IndexOf(words, "--by") + 1].Split(',');

        List<Row> rows = Run(
                $"regress --se 103/122 --sp 395/401 --interval eti --ess 10000 --summary {SummaryPath}",
                [.. words.Select(word => Path.GetExtension(word) == ".csv" ? Stored(word) : word)]
            )
            .Expect()
            .Rows;

        StoredFit.Check(
            Stored($"{name}-expected.csv"),
            Summary["parameters"],
            rows.ToDictionary(row => string.Join(' ', by.Select(column => row[column])))
        );
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 300)]
    [InlineData(3, 30_000)]
    public void The_gradients_agree_with_differences(int seed, long tested)
    {
        static RegressionProblem ProblemOf(SimulatedCountry country) =>
            new(country.Cells, country.Census, country.Sensitivity, country.Specificity, country.Options);

        Gradients.Check(new RegressionModel<Binomial>(ProblemOf(new SimulatedMap(new(seed), tested, scale: 0.5))));
        Gradients.Check(new RegressionModel<Pooled>(ProblemOf(new SimulatedTraps(new(seed), tested, scale: 0.5))));
    }

    /// <summary>The saturated model gives each cell its own share, so its slopes are differences of the cells' logits.</summary>
    [Theory]
    [InlineData("", "sex[M]", "age[young]", 1)]
    [InlineData("--reference sex=M", "sex[F]", "age[young]", -1)]
    public void Interactions_are_reported_against_the_reference_labels(string flags, string sex, string age, int sign)
    {
        const string Table =
            "sex,age,positive,tested|F,old,1000,11000|M,old,2000,12000|F,young,3000,13000|M,young,9000,14000";

        Regress(Table, $"sex*age {flags} --summary {SummaryPath}", test: Perfect).Expect();

        double RatioOf(string name) => (double)Summary["odds_ratios"][name]["median"];
        Assert.Equal(Math.Pow(2, sign), RatioOf(sex), 0.01);
        Assert.Equal(sign > 0 ? 3 : 9, RatioOf(age), 0.05);
        Assert.Equal(Math.Pow(3, sign), RatioOf($"{sex}:{age}"), 0.03);
    }

    [Fact]
    public void A_slope_for_each_label_is_reported_for_the_numbers_as_they_stand()
    {
        // The odds are 0.1 in 2020. They double each year for F, and treble for M.
        const string Table =
            "sex,year,positive,tested|F,20,1000,11000|F,21,2000,12000|F,22,4000,14000|M,20,1000,11000|M,21,3000,13000|M,22,9000,19000";

        Regress(Table, $"sex*year --summary {SummaryPath}", test: Perfect).Expect();

        double MeanOf(string name) => (double)Summary["parameters"][name]["mean"];
        Assert.Equal(Math.Log(2), MeanOf("year"), 0.003);
        Assert.Equal(Math.Log(1.5), MeanOf("sex[M]:year"), 0.003);
        Assert.Equal(-20 * Math.Log(1.5), MeanOf("sex[M]"), 0.06);
        Assert.Equal(Math.Log(0.1) - (20 * Math.Log(2)), MeanOf("intercept"), 0.06);
    }

    /// <summary>Kish's size is 400² / 4,000 = 40, of which a quarter are positive.</summary>
    [Fact]
    public void Weights_count_as_their_effective_size()
    {
        Row weighted = Regress("w,positive,tested|10,10,30|10,0,10", "1 --weight w --ess 20000").Expect().Rows[0];
        Row uneven = Regress("w,positive,tested|1,0,300|10,10,10", "1 --weight w --ess 20000").Expect().Rows[0];
        Row plain = Regress("positive,tested|10,40", "1 --ess 20000").Expect().Rows[0];
        Row effective = Regress("positive,tested|31,123", "1 --ess 20000").Expect().Rows[0];

        Assert.Equal(plain.Number("sd"), weighted.Number("sd"), 7 * plain.Number("mcse"));
        Assert.Equal(plain["direct_upper"], weighted["direct_upper"]);
        Assert.Equal(effective.Number("sd"), uneven.Number("sd"), 7 * effective.Number("mcse"));
        Assert.Equal(0.25, uneven.Number("apparent"), 1e-9);
    }

    [Fact]
    public void A_timestamp_walks_as_its_day()
    {
        string Walk(string one, string two, string three) =>
            Regress($"time,positive,tested|{one},5,100|{two},9,100|{three},30,100", "walk(time)").Expect().Output;

        Assert.Equal(
            Walk("2024-03-01", "2024-03-02", "2024-03-05"),
            Walk("2024-03-01T08:30:00", "2024-03-02 23:59", "2024-03-05T00:00:00Z")
        );
    }

    [Fact]
    public void A_few_groups_that_the_census_lacks_are_doubted() =>
        Regress(Sample, "sex+(1|region)", "sex,population|F,5|M,7").Doubts("there are only 2");

    /// <summary>Forty villages of 200 persons, whose logits have an sd of about 0.6.</summary>
    [Fact]
    public void Sampled_villages_are_doubted_until_they_are_declared()
    {
        string table =
            "village,positive,tested|"
            + string.Join(
                '|',
                Enumerable.Range(0, 40).Select(village => $"v{village},{30 + (village * 17 % 40 * 2)},200")
            );

        Outcome asAll = Regress(table, "(1|village)", test: Perfect);
        Row narrow = asAll.Doubts("for the sample's own groups of village only");
        Row wide = asAll.Taking("they are a sample of many").Expect().Rows[0];

        // The standard error of the mean of the villages' shares is 0.0185.
        Assert.Equal(0.0185, wide.Number("sd"), 0.002);
        Assert.InRange(narrow.Number("sd"), 0.004, 0.006);
        Assert.Equal(
            wide["estimate"],
            Regress(table, "1 --cluster village", test: Perfect).Expect().Rows[0]["estimate"]
        );
        Assert.Equal(narrow["estimate"], asAll.Taking("they are all").Expect().Rows[0]["estimate"]);
    }

    /// <summary>The heavy persons are a fifth as often positive. With a cell for each person, their weights count for nothing.</summary>
    [Fact]
    public void Weights_that_small_cells_lose_are_doubted()
    {
        string Person(int number) =>
            number % 2 == 0 ? $"{number},1,{(number % 8 < 4 ? 1 : 0)}" : $"{number},9,{(number % 20 == 1 ? 1 : 0)}";
        string table = "age,w,result|" + string.Join('|', Enumerable.Range(0, 600).Select(Person));

        Assert.Equal(0.14, Regress(table, "1 --weight w", test: Perfect).Expect().Rows[0].Number("estimate"), 0.005);
        Regress(table, "age --weight w", test: Perfect).Doubts("too high, by about 16");
    }

    /// <summary>None of 100, where 4 are expected, is rare for one day and usual among 400. Thirty is not.</summary>
    [Fact]
    public void A_long_series_is_doubted_only_beyond_what_chance_gives()
    {
        static int Positives(int day) =>
            day switch
            {
                100 => 0,
                300 => 30,
                _ => 2 + (day % 5),
            };
        string table =
            "day,positive,tested|"
            + string.Join('|', Enumerable.Range(1, 400).Select(day => $"{day},{Positives(day)},100"));

        List<Row> rows = Regress(table, "walk(day) --by day", test: Perfect).Rows;
        Assert.Equal(["300"], rows.Where(row => row["status"] != "ok").Select(row => row["day"]));
    }

    [Fact]
    public void A_label_with_too_few_tests_is_doubted() =>
        Assert.Equal(
            ["ok", "ok", "doubtful"],
            Regress("species,positive,tested|a,30,5000|b,0,900|c,0,6", "species --by species", test: Perfect)
                .Rows.Select(row => row["status"])
        );

    [Fact]
    public void Rows_have_their_ranks_and_their_direct_estimates()
    {
        const string Table = "area,positive,tested|low,100,5000|twin,500,5000|other twin,502,5000|high,2000,5000";

        List<Row> rows = Regress(Table, "(1|area) --by area").Expect().Rows;
        List<Row> direct = Pipe(
            Table.Replace('|', '\n'),
            "estimate - --se 103/122 --sp 395/401 --method lang-reiczigel"
        ).Rows;

        Assert.Equal(["4-4", "2-3", "2-3", "1-1"], rows.Select(row => $"{row["rank_lower"]}-{row["rank_upper"]}"));
        Assert.Equal(
            direct.Select(row => (row["estimate"], row["lower"], row["upper"])),
            rows.Select(row => (row["direct"], row["direct_lower"], row["direct_upper"]))
        );
    }

    /// <summary>Each person is one column of R's matrix of log likelihoods.</summary>
    [FactNeeding(Needs.RLoo)]
    public void Leaving_one_out_agrees_with_Rs_loo()
    {
        const string Script = """
            draws <- read.csv(commandArgs(TRUE)[1], check.names = FALSE)
            draws <- draws[1 + (0:1023 * nrow(draws)) %/% 1024, ]
            cells <- read.csv(commandArgs(TRUE)[2])
            persons <- do.call(cbind, lapply(seq_len(nrow(cells)), function(cell) {
              true <- draws[[sprintf("prevalence[%d]", cell)]]
              apparent <- true * draws$se + (1 - true) * (1 - draws$sp)
              results <- rep(1:0, c(cells$positive[cell], cells$tested[cell] - cells$positive[cell]))
              sapply(results, dbinom, size = 1, prob = apparent, log = TRUE)
            }))
            fit <- suppressWarnings(loo::loo(persons, r_eff = rep(1, ncol(persons))))
            cat(format(c(fit$estimates[1, ], fit$estimates[2, 1], max(fit$diagnostics$pareto_k)), digits = 12))
            """;
        const string Cells = "area,positive,tested|a,1,3|b,0,12|c,9,20|d,1,1|e,4,60|f,0,2";
        string draws = Scratch["draws.csv"];

        Regress(Cells, $"(1|area) --by area --draws {draws} --summary {SummaryPath}").Expect();
        string theirs = Shell
            .Run("Rscript", Scratch.Write("loo.R", Script), draws, Table("cells.csv", Cells))
            .Expect()
            .Output;

        double[] figures = [.. Words(theirs).Select(word => double.Parse(word, null))];
        Assert.Equal(4, figures.Length);
        Assert.All(figures.Zip(["elpd", "se", "p_loo", "pareto_k_max"]), each =>
            Assert.Equal(each.First, (double)Summary["loo"][each.Second], 1e-4)
        );
    }

    [Fact]
    public void The_true_model_has_the_higher_score()
    {
        double Score(string model) =>
            Prevalence
                .Regress(Backends.RegressionWorkload.Cells(tested: 300, seed: 2), 0.85, 0.985, new() { Model = model })
                .LeaveOneOut.ExpectedLogDensity;

        Assert.True(Score("sex + (1|region) + walk(week)") > Score("sex + walk(week)") + 4);
    }
}
