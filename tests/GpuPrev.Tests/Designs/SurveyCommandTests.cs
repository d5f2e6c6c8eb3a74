using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Designs;

public sealed class SurveyCommandTests : IDisposable
{
    /// <summary>Sixty persons in two strata of three clusters, as rows of counts.</summary>
    private const string Sample =
        "stratum,cluster,age,sex,w,positive,tested|A,1,young,F,2,1,10|A,2,old,M,2,3,10|A,3,young,M,2,2,10|"
        + "B,1,old,F,5,4,10|B,2,young,F,5,0,10|B,3,old,M,5,2,10";

    private const string Thin = "too thin to publish";

    private readonly Scratch _scratch = new();

    public static TheoryData<string> TabledFlags => [.. Expected.Select(row => row["flags"]).Distinct()];

    private static List<Row> Expected => Row.Read(Stored("expected.csv"));

    public void Dispose() => _scratch.Dispose();

    /// <summary>The table was made by R's survey, and melded by quadrature.</summary>
    [Theory]
    [MemberData(nameof(TabledFlags))]
    public void It_matches_Rs_survey(string flags)
    {
        string[] words =
        [
            Stored("people.csv"),
            .. Words(flags).Select(word => word.EndsWith(".csv", StringComparison.Ordinal) ? Stored(word) : word),
        ];
        const string Line = "survey --se 103/122 --sp 395/401";
        Row whole = Run(Line, words).Expect().Rows.Single();
        List<Row> ages = Run($"{Line} --by age", words).Expect().Rows;
        foreach (Row expected in Expected.Where(row => row["flags"] == flags))
        {
            Row actual = ages.Find(row => row["age"] == expected["age"]) ?? whole;
            Assert.Equal(("melded", "ok"), (actual["method"], actual["status"]));
            Assert.All(Words("apparent apparent_se df effective_n lower upper"), column =>
                Assert.Equal(expected.Number(column), actual.Number(column), 1e-6 * expected.Number(column))
            );
        }
    }

    [Fact]
    public void Weights_of_persons_are_each_persons_own() =>
        Assert.Equal(1.0 / 3, Survey("person-weights.csv", "--weight weight").Doubts(Thin).Number("apparent"), 1e-12);

    [Fact]
    public void Counts_give_what_their_persons_do_and_their_totals_are_left_out()
    {
        Row persons = Survey("w,result|2,pos|2,neg|2,neg|5,pos|5,pos|5,neg", "--weight w").Doubts(Thin);
        Row counts = Survey("site,w,positive,tested|a,2,1,3|b,5,2,3|Total,,3,6", "--weight w").Doubts(Thin);
        Assert.Equal($"{persons}", $"{counts}");
    }

    /// <summary>R gives this error for the same design with na.rm.</summary>
    [Fact]
    public void A_cluster_with_no_results_still_counts_as_drawn()
    {
        Row row = Survey("c,result|1,pos|1,pos|1,neg|2,neg|2,neg|2,pos|3,|3,NA", "--cluster c").Doubts(Thin);
        Assert.Equal(Math.Sqrt(1.5 * 2 / 144), row.Number("apparent_se"), 1e-12);
        Assert.Equal(("6", "1"), (row["tested"], row["df"]));
    }

    [Fact]
    public void A_domain_with_no_positives_has_an_upper_limit_and_one_with_no_results_has_none()
    {
        List<Row> rows = Survey("area,positive,tested|A,0,100|B,9,100|C,,", "--by area").Expect().Rows;
        Assert.Equal(1 - Math.Pow(0.025, 0.01), rows[0].Number("upper"), 1e-7);
        Assert.Contains("no variance", rows[0]["note"]);
        Assert.Equal("no-data", rows[2]["status"]);
    }

    [Fact]
    public void A_thin_domain_a_lonely_stratum_and_extreme_weights_are_flagged()
    {
        Outcome outcome = Survey($"{Sample}|C,1,old,F,900,1,2", "--weight w --strata stratum --cluster cluster")
            .Expect(3);
        Assert.All([Thin, "4 degrees of freedom", "only one unit", "one person has"], part =>
            Assert.Contains(part, outcome.Rows[0]["note"])
        );
        Assert.All(["stratum 'C'", "weights are extreme"], part => Assert.Contains(part, outcome.Error));
    }

    [Theory]
    [InlineData("|B,3,old,M,-1,1,2", "--weight w", "line 8: the weight in column 'w' is negative")]
    [InlineData("|B,3,old,M,heavy,1,2", "--weight w", "'heavy' is not a number")]
    [InlineData("|B,,old,M,5,1,2", "--cluster cluster", "column 'cluster' is blank")]
    [InlineData("|B,3,old,M,5,<5,20", "--weight w", "suppressed")]
    [InlineData(
        "",
        "--strata stratum --cluster cluster --fpc w",
        "stratum 'A' has 3 clusters in the sample, but only 2"
    )]
    [InlineData("", "--fpc w", "one figure for each")]
    [InlineData("", "--method blaker", "melded, bayes or lang-reiczigel")]
    public void A_design_that_cannot_be_right_stops(string moreRows, string flags, string message) =>
        Survey(Sample + moreRows, flags).Stops(message);

    [Theory]
    [InlineData("|B,3,old,M,0,2,2", "", "a weight of zero")]
    [InlineData("|B,3,old,M,,2,2", "--missing blank", "no weight")]
    public void Persons_with_no_weight_are_left_out_and_counted(string moreRows, string flags, string reason)
    {
        Outcome outcome = Survey(Sample + moreRows, $"--weight w {flags}");
        Assert.Equal(42.0 / 210, outcome.Apparent()[0], 1e-12);
        Assert.Contains($"left out 2 persons with {reason}", outcome.Error);
    }

    [Theory]
    [InlineData("age,population|young,300|old,100")]
    [InlineData("Age,Population,share|Young,300,0.75|OLD,100,0.25|Total,400,1")]
    [InlineData("age,region,population|young,N,100|young,S,200|young,All,300|old,N,60|old,S,40|old,All,100")]
    [InlineData("age,population|young,300|old,100|Persons,400")]
    [InlineData("age,population|young,0.75|old,0.25|unborn,0")]
    public void A_census_is_read_as_it_is_published(string census) =>
        Assert.Equal((0.75 * 0.1) + (0.25 * 0.3), Survey(Sample, Census(census)).Apparent()[0], 1e-12);

    [Theory]
    [InlineData("age,population|young,300", "", "line 3: the census 'census1.csv' has no row for age 'old'")]
    [InlineData("age,population|young,300|old,0", "", "no population for 'old'")]
    [InlineData("age,population|young,300|old,", "", "line 3")]
    [InlineData("age,area|young,300|old,100", "", "a column named 'population'")]
    [InlineData("age,year,population|young,2019,3|old,2019,1|young,2020,3|old,2020,2", "", "several values of 'year'")]
    [InlineData("band,population|young,300|old,100", "", "the same name")]
    [InlineData("age,population|young,300|old,100", "sex,population|F,200|M,250", "the margins disagree")]
    [InlineData(
        "age,population|young,300|old,100",
        "age,sex,population|young,F,100|young,M,100|old,F,100|old,M,100",
        "does not converge"
    )]
    public void A_census_that_does_not_fit_stops(string first, string second, string message) =>
        Survey(Sample, Census(first) + (second == "" ? "" : Census(second))).Stops(message);

    [Theory]
    [InlineData("stratum,N,positive,tested|A,100000,5,100|B,2000,40,100")]
    [InlineData("stratum,N,positive,tested|A,0.1%,5,100|B,5%,40,100")]
    public void Without_weights_the_strata_weigh_by_their_sizes(string table) =>
        Assert.Equal(
            5800.0 / 102_000,
            Survey(table, "--strata stratum --fpc N --column tested=tested").Apparent()[0],
            1e-12
        );

    [Fact]
    public void Persons_without_a_result_do_not_shrink_a_finite_populations_variance()
    {
        string Rows(string result, int count) => string.Concat(Enumerable.Repeat($"|500,{result}", count));
        Row row = Survey($"size,result{Rows("pos", 20)}{Rows("neg", 80)}{Rows("", 350)}", "--fpc size").Expect().Rows[
            0
        ];
        Assert.Equal(100 / 0.8, row.Number("effective_n"), 0.5);
    }

    [Fact]
    public void Waves_that_share_a_census_or_a_finite_population_are_warned_of()
    {
        const string Waves =
            "wave,age,size,positive,tested|1,young,500,9,110|1,old,500,31,110|2,young,500,12,120|2,old,500,40,100";
        Assert.Contains(
            "--strata wave",
            Published.Read(Waves, "--between wave --fpc size", "compare").Expect(3).Rows[0]["note"]
        );
        Assert.DoesNotContain(
            "warning",
            Published.Read(Waves, "--between wave --fpc size --strata wave", "compare").Expect().Error
        );
        Assert.Contains(
            "every census a column 'wave'",
            Survey(Waves, "--by wave" + Census("age,population|young,300|old,100")).Expect(3).Rows[0]["note"]
        );
    }

    [Fact]
    public void Margins_of_shares_go_with_those_of_counts() =>
        Assert.Equal(
            Survey(Sample, Census("age,population|young,300|old,100") + Census("sex,population|F,200|M,200"))
                .Apparent()[0],
            Survey(Sample, Census("age,population|young,300|old,100") + Census("sex,population|F,50%|M,50%"))
                .Apparent()[0],
            1e-10
        );

    [Fact]
    public void A_blank_weight_stops_with_a_command_that_leaves_those_persons_out() =>
        Assert.Equal("12/60", Survey($"{Sample}|B,3,old,M,,1,2", "--weight w").Pasted().Expect().CountsInAll());

    [Fact]
    public void A_few_heavy_clusters_are_a_doubt_for_the_shorter_limits()
    {
        string line = "survey --se 103/122 --sp 395/401 --weight weight --strata province --cluster village --by age";
        List<Row> rows = Run($"{line} --method melded,bayes", Stored("people.csv")).Expect(3).Rows;
        Assert.All(rows.Where(row => row["status"] != "ok"), row =>
            Assert.Contains("use the method melded", row["note"])
        );
        Assert.Equal(["bayes"], rows.Where(row => row["status"] != "ok").Select(row => row["method"]).Distinct());
    }

    [Fact]
    public void Empty_cells_can_be_allowed()
    {
        Outcome outcome = Survey(Sample, Census("age,population|young,300|old,100|child,100")).Pasted();
        Assert.Equal(0.15, outcome.Doubts("20% of its population").Number("apparent"), 1e-12);
    }

    [Fact]
    public void Weights_that_were_not_named_are_pointed_out() =>
        Survey("person-weights.csv", "").Doubts("--weight weight");

    [Fact]
    public void Bayes_writes_each_domains_draws()
    {
        Row young = Survey(Sample, $"--by age --method bayes --ess 2000 --draws {_scratch["draws.csv"]}")
            .Expect(3)
            .Rows[0];
        Assert.Equal(
            young.Number("estimate"),
            Row.Read(_scratch["draws.csv"]).Average(row => row.Number("prevalence[1]")),
            3 * young.Number("mcse")
        );
    }

    private static string Stored(string name) => Repository.Data(Path.Combine("survey", name));

    private static Outcome Survey(string table, string flags) => Published.Read(table, flags, "survey");

    private string Census(string table) =>
        $" --census {_scratch.Write($"census{Directory.GetFiles(_scratch.Folder).Length + 1}.csv", table.Replace('|', '\n'))}";
}
