using System.Text.Json;
using GpuPrev.Comparisons;
using GpuPrev.Tests.Sweeps;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Comparisons;

public class ComparisonTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_posterior_is_the_tabled_one(int number)
    {
        const int Draws = 200_000;
        JsonElement tabled = JsonDocument.Parse(File.ReadAllText(Repository.Data("comparisons.json"))).RootElement[
            number
        ];
        Respondents[] groups =
        [
            .. tabled
                .GetProperty("rows")
                .EnumerateArray()
                .Select(row => new Respondents(
                    row.GetProperty("positive").GetInt64(),
                    row.GetProperty("tested").GetInt64()
                )
                {
                    Group = row.GetProperty("group").GetString(),
                }),
        ];
        Proportion Accuracy(string name) => Proportion.Parse(tabled.GetProperty(name).GetString());
        double Figure(string measure, string name) => tabled.GetProperty(measure).GetProperty(name).GetDouble();
        var options = new CompareOptions
        {
            Method = ComparisonMethod.Bayes,
            Interval = CredibleInterval.Eti,
            EffectiveDraws = Draws,
        };
        IReadOnlyList<Comparison> results = Prevalence.Compare(
            groups,
            "A",
            Accuracy("se"),
            Accuracy("sp"),
            options: options
        );

        // Five standard errors. A 2.5% quantile's is 2.7 times the mean's, and a ratio's upper tail is far thinner.
        double noise = 5 / Math.Sqrt(Draws);
        double deviation = Figure("difference", "sd");
        double logSpread = Math.Log(Figure("ratio", "eti_upper") / Figure("ratio", "median"));
        Assert.Equal(Figure("difference", "mean"), results[0].Value, noise * deviation);
        Assert.Equal(Figure("difference", "eti_lower"), results[0].Lower, 2.7 * noise * deviation);
        Assert.Equal(Figure("difference", "eti_upper"), results[0].Upper, 2.7 * noise * deviation);
        Assert.Equal(tabled.GetProperty("prob_greater").GetDouble(), results[0].ProbabilityGreater, noise / 2);
        Assert.Equal(Math.Log(Figure("ratio", "median")), Math.Log(results[1].Value), noise * logSpread);
        Assert.Equal(Math.Log(Figure("ratio", "eti_lower")), Math.Log(results[1].Lower), 2.7 * noise * logSpread);
        Assert.Equal(Math.Log(Figure("ratio", "eti_upper")), Math.Log(results[1].Upper), 6 * noise * logSpread);
    }

    [Theory]
    [InlineData("A,0,29|B,5,56", "1", "1", 0, -0.0326, 0.1933, 1e-4)]
    [InlineData("A,53,65|B,24,73", "1", "1", 1, 0.280, 0.560, 1e-3)]
    [InlineData("A,43,150|B,52,220", "0.85", "0.97", 0, -0.1750725, 0.04849991, 1e-7)]
    public void Score_limits_are_the_published_ones(
        string rows,
        string se,
        string sp,
        int measure,
        double lower,
        double upper,
        double tolerance
    )
    {
        Row row = Compare(rows, $"--se {se} --sp {sp}").Expect().Rows[measure];
        Assert.Equal("score", row["method"]);
        Assert.Equal(lower, row.Number("lower"), tolerance);
        Assert.Equal(upper, row.Number("upper"), tolerance);
    }

    [Theory]
    [InlineData(ComparisonMethod.Score)]
    [InlineData(ComparisonMethod.Bayes)]
    public void The_kernels_agree_with_the_reference(ComparisonMethod method) => Sweep.Check(30, dice =>
        {
            TrueTest test = new(dice.Uniform(0.7, 1), 1 - dice.LogUniform(1e-3, 0.1));
            Respondents Group(string name, long tested) =>
                new(dice.Positives(tested, dice.Prevalence(), test), tested) { Group = name };
            Respondents[] groups = [Group("A", dice.Size(5, 1e5)), Group("B", dice.Size(5, 1e5))];
            (Proportion se, Proportion sp) = (dice.Knowledge(test.Sensitivity), dice.Knowledge(test.Specificity));
            var options = new CompareOptions
            {
                Method = method,
                Interval = CredibleInterval.Eti,
                Threads = 1,
            };
            IReadOnlyList<Comparison> trusted = Prevalence.Compare(
                groups,
                "A",
                se,
                sp,
                options: options.On("reference")
            );
            return Prevalence
                .Compare(groups, "A", se, sp, options: options)
                .Zip(trusted)
                .Where(pair =>
                    pair.Second.Status != Status.NotConverged
                    && !(ComparisonDisagreement.Of(pair.First, pair.Second) <= 1)
                )
                .Select(pair =>
                    $"{groups[0].Positive}/{groups[0].Tested} {groups[1].Positive}/{groups[1].Tested} {se} {sp}\n  {pair.First}\n  {pair.Second}"
                );
        });

    /// <summary>
    /// The reference's sampler cannot reach these. A group of one person tells nothing, so it is one posterior.
    /// </summary>
    [Theory]
    [InlineData(100, 100_000, "99000/100000")]
    [InlineData(5, 10_000, "0.98")]
    [InlineData(0, 5000, "395/401")]
    [InlineData(4900, 5000, "395/401")]
    public void Counts_that_contradict_the_test_still_give_its_posterior(long positive, long tested, string sp)
    {
        (Proportion sensitivity, Proportion specificity) = (Proportion.FromCounts(900, 1000), Proportion.Parse(sp));
        var options = new CompareOptions { KeepsDraws = true };
        Comparison result = Prevalence.Compare(
            [new(positive, tested) { Group = "A" }, new(1, 2) { Group = "B" }],
            "A",
            sensitivity,
            specificity,
            options: options
        )[0];
        PosteriorSummary alone = Prevalence
            .Estimate(new(positive, tested, sensitivity, specificity), new() { EffectiveDraws = 100_000 })
            .Posterior;
        Assert.Equal(Status.OutOfRange, result.Status);
        Assert.Equal(alone.Mean, result.Draws.All(2).ToArray().Average(), 0.07 * alone.StandardDeviation);
    }

    [Fact]
    public void The_tests_error_cancels_in_a_difference()
    {
        double Width(Row row) => row.Number("upper") - row.Number("lower");
        const string Test = "--se 45/50 --sp 196/200";
        double ofOne = Width(Run($"estimate --positive 821 --tested 20000 {Test}").Rows[0]);
        Assert.InRange(Width(Compare("A,821,20000|B,943,20000", Test).Rows[0]), 0, ofOne / 3);
    }

    /// <summary>
    /// The standard error of the difference is that of R's svycontrast, and t has 26 degrees of freedom.
    /// </summary>
    [Fact]
    public void Groups_in_the_same_clusters_have_their_covariance()
    {
        Row row = Run(
                "compare --between sex --reference F --se 1 --sp 1 --weight weight --strata province --cluster village",
                Repository.Data("survey/people.csv")
            )
            .Expect()
            .Rows[0];
        Assert.Equal(-0.0024896653, row.Number("estimate"), 1e-9);
        Assert.Equal(2 * 2.0555 * 0.0156317, row.Number("upper") - row.Number("lower"), 0.002);
    }

    [Fact]
    public void A_result_does_not_depend_on_its_neighbours_or_the_vector_width()
    {
        Respondents[] groups =
        [
            .. Enumerable.Range(0, 12).Select(number => new Respondents(3 * number, 400) { Group = $"{number}" }),
        ];
        IReadOnlyList<Comparison> Score(Respondents[] chosen, string width) =>
            Prevalence.Compare(
                chosen,
                "0",
                Proportion.FromCounts(90, 100),
                Proportion.FromCounts(395, 401),
                options: new CompareOptions { EffectiveDraws = 500 }.On(width)
            );
        Assert.Equal(Score([groups[0], groups[11]], "128"), Score(groups, "512").TakeLast(2));
    }

    [Fact]
    public void A_reference_that_may_have_no_cases_gives_the_ratio_no_bound()
    {
        Row byScore = Compare("A,3,200|B,30,200", "--se 0.9 --sp 0.99").Expect().Rows[1];
        Assert.Equal("Inf", byScore["upper"]);
        Assert.Contains("no upper limit", byScore["note"]);
        Assert.Contains(
            "rests on the prior",
            Compare("A,3,200|B,30,200", "--se 90/100 --sp 99/100").Expect().Rows[1]["note"]
        );
    }

    [Fact]
    public void Each_part_has_its_own_reference_or_says_that_it_has_none()
    {
        List<Row> rows = Published
            .Read(
                "area,group,positive,tested|N,B,20,100|N,a,10,100|S,B,5,100",
                "--between group --reference A --by area",
                "compare"
            )
            .Expect()
            .Rows;
        Assert.Equal(
            ["N B difference 0.1 ok", "N B ratio 2 ok", "S B difference  no-data", "S B ratio  no-data"],
            rows.Select(row => $"{row["area"]} {row["group"]} {row["measure"]} {row["estimate"]} {row["status"]}")
        );
    }

    [Theory]
    [InlineData("B,1,10|C,1,10", "--se 1 --sp 1", "has no such group, only 'B', 'C'")]
    [InlineData("A,1,10", "--se 1 --sp 1", "nothing to compare")]
    [InlineData("A,1,10|B,1,10", "--se 0.5 --sp 0.5", "no better than chance")]
    public void What_cannot_be_compared_stops(string rows, string flags, string message) =>
        Compare(rows, flags).Stops(message);

    private static Outcome Compare(string rows, string flags) =>
        Pipe($"group,positive,tested|{rows}".Replace('|', '\n'), $"compare - --between group --reference A {flags}");
}
