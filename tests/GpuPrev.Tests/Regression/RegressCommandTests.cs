using System.Text.Json.Nodes;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Regression;

public sealed class RegressCommandTests : RegressCommand
{
    private const string Census =
        "region,sex,zone,population|A,F,north,100|A,M,north,300|B,F,south,50|B,M,south,50|C,F,south,70|C,M,south,80";

    [Theory]
    [InlineData("regions", "sex + (1|age) + (1|region)", "region")]
    [InlineData("weeks", "sex + (1|age) + (1|region) + walk(week)", "week")]
    public void It_agrees_with_Stan(string name, string model, string by)
    {
        static string Stored(string file) => Repository.Data($"regression/{file}.csv");

        string line = $"regress --se 103/122 --sp 395/401 --by {by} --interval eti --ess 20000 --slope-scale 1.5";
        List<Row> rows = Run(
                line,
                Stored(name),
                "--model",
                model,
                "--census",
                Stored($"{name}-census"),
                "--summary",
                SummaryPath
            )
            .Expect()
            .Rows;
        JsonNode parameters = Summary["parameters"];

        // Stan had the intercept's prior at F, and ours is halfway to M, which pulls on that slope.
        double Pull(string quantity) =>
            quantity == "sex[M]" ? -(double)parameters["intercept"]["mean"] / (2 * 2.5 * 2.5) : 0;

        StoredFit.Check(Stored($"{name}-expected"), parameters, rows.ToDictionary(row => $"{by}={row[by]}"), Pull);
    }

    [Fact]
    public void Persons_other_spellings_and_totals_give_what_the_cells_do()
    {
        const string Model = "sex+(1|region)+walk(week) --by region";
        string persons = string.Join(
            '|',
            from cell in Sample.Split('|').Skip(1).Select(line => line.Split(','))
            from person in Enumerable.Range(0, int.Parse(cell[4], null))
            select $"{cell[0]},{cell[1]},{cell[2]},{(person < int.Parse(cell[3], null) ? "pos" : "neg")}"
        );
        string expected = Regress(Sample, Model, Census).Expect().Output;
        Assert.Equal(expected, Regress($"region,sex,week,result|{persons}|A,F,1,", Model, Census).Expect().Output);
        Assert.Equal(
            expected,
            Regress(
                    $"{Sample}|Total,,,50,435",
                    Model,
                    $"{Census.Replace("A,M", "a,m", StringComparison.Ordinal)}|Total,,,650"
                )
                .Expect()
                .Output
        );
    }

    [Fact]
    public void A_region_with_no_sample_is_predicted_and_a_zone_is_its_regions_weighted_mean()
    {
        List<Row> regions = Regress(Sample, "sex+(1|region) --by region", Census).Expect().Rows;
        List<Row> zones = Regress(Sample, "sex+(1|region) --by zone", Census).Expect().Rows;
        Assert.Equal(
            ("C", "0", "no sample here: it is predicted by the model"),
            (regions[2]["region"], regions[2]["tested"], regions[2]["note"])
        );
        Assert.True(regions[2].Number("sd") > 2 * regions[1].Number("sd"));
        Assert.Equal(
            ((100 * regions[1].Number("estimate")) + (150 * regions[2].Number("estimate"))) / 250,
            zones[1].Number("estimate"),
            5 * zones[1].Number("mcse")
        );
    }

    [Theory]
    [InlineData("2024-12-23", "2024-12-30", "2025-01-13")]
    [InlineData("20241223", "20241230", "20250113")]
    [InlineData("2024-W52", "2025-W01", "2025-W03")]
    [InlineData("2024-11", "2024-12", "2025-02")]
    public void Dates_walk_as_their_steps_do_and_come_out_in_order(string first, string second, string fourth)
    {
        List<Row> Walk(string one, string two, string four) =>
            Regress($"time,positive,tested|{four},30,100|{one},5,100|{two},9,100", "walk(time) --by time")
                .Expect()
                .Rows;
        List<Row> dated = Walk(first, second, fourth);
        Assert.Equal([first, second, fourth], dated.Select(row => row["time"]));
        Assert.Equal(Walk("1", "2", "4").Select(row => row["estimate"]), dated.Select(row => row["estimate"]));
    }

    [Fact]
    public void A_column_of_numbers_has_one_slope_and_an_odds_ratio_whatever_its_decimal_mark()
    {
        Regress(
                "dose;positive;tested|0,5;1000;10000|1,5;1818;10000|2,5;3077;10000",
                $"dose --summary {SummaryPath}",
                test: Perfect
            )
            .Expect();
        Assert.Equal(2, (double)Summary["odds_ratios"]["dose"]["median"], 0.02);
    }

    [Theory]
    [InlineData(
        "year,week,positive,tested|2023,52,14,200|2024,1,4,20|2024,2,1,20",
        "walk(week)",
        "",
        "begin again at a new year"
    )]
    [InlineData("week,positive,tested|52,14,200|1,4,20|2,1,20", "walk(week)", "", "begin again at a new year")]
    [InlineData(Sample, "(1|region)", "region,population|A,500|B,500|UK,1050", "'UK' has no sample, and 51")]
    [InlineData(Sample, "(1|region)", "region,population|A,500|B,0", "nobody for region 'B'")]
    [InlineData(Sample, "walk(week)", "week,population|1,500", "nobody for week '2'")]
    [InlineData(Sample, "week", "week,population|1,500|9,500", "far beyond the data")]
    [InlineData(
        Sample,
        "(1|region)",
        "region,population|A,5|Bee,7",
        "only the sample has 'B', and only the census 'Bee'"
    )]
    [InlineData(
        Sample,
        "sex+(1|region)",
        "region,sex,population|A,F,5|A,M,7|B,F,4",
        "the census has no row for 'M / B'"
    )]
    public void Doubts_reach_the_row(string table, string model, string census, string expected) =>
        Regress(table, model, census).Doubts(expected);

    [Theory]
    [InlineData("sex", "region", "doubtful")]
    [InlineData("(1|region)", "town", "doubtful")]
    [InlineData("(1|region)", "country", "ok")]
    public void Rows_must_be_made_of_the_models_cells(string model, string by, string status)
    {
        const string Census = "country,region,town,sex,population|X,A,a,F,5|X,A,b,M,7|Y,B,c,F,4|Y,B,d,M,6";
        Assert.All(Regress(Sample, $"{model} --by {by}", Census).Rows, row => Assert.Equal(status, row["status"]));
    }

    [Fact]
    public void Rows_without_their_positives_stop_the_run_or_make_it_doubtful()
    {
        Regress($"{Sample}|B,M,2,NA,50", "sex").Stops("--missing blank");
        Assert.Equal("435", Regress($"{Sample}|B,M,2,NA,50", "sex --missing blank").Doubts("left out")["tested"]);
    }

    [Theory]
    [InlineData(Sample, "sex+(1|regoin)", "", "regoin")]
    [InlineData(Sample, "sex*week*region", "", "slopes interact only in pairs")]
    [InlineData(Sample, "(1|region/sex)", "", "(1|A) + (1|A:B)")]
    [InlineData(Sample, "sex:sex", "", "names a column twice")]
    [InlineData(Sample, "(1|region)+spatial(region)", "", "holds (1|region) already")]
    [InlineData(Sample, "spatial(region)", "", "needs --neighbours")]
    [InlineData(Sample, "sex --reference sex=X", "", "the sample has no such label")]
    [InlineData(Sample, "sex --reference region=A", "", "a column that has slopes")]
    [InlineData(Sample, "(week|region)", "", "only the intercept may vary")]
    [InlineData(Sample, "positive~sex", "", "what would follow '~'")]
    [InlineData(Sample, "sex++week", "", "an empty term")]
    [InlineData(Sample, "walk(region)", "", "and finds 'A'")]
    [InlineData(Sample, "sex+(1|region)", "region,population|A,5|B,7", "the census has no column 'sex'")]
    [InlineData(Sample, "region", Census, "with (1|region) it would be predicted")]
    [InlineData(Sample, "(1|region)", "region,population|North,5|South,7", "share no label in column 'region'")]
    [InlineData(Sample, "(1|region)", "region,population|A,5|B,-7", "line 3: the population is negative")]
    [InlineData(Sample + "|B,,2,1,9", "sex", "", "line 10: column 'sex' has no value")]
    [InlineData("week,positive,tested|202451,1,9|202452,2,9|202501,3,9", "walk(week)", "", "write 2024-W05")]
    [InlineData(
        "week,positive,tested|2025-W52,1,9|2025-W53,2,9|2026-W01,3,9",
        "walk(week)",
        "",
        "'2025-W53' and '2026-W01' for one time"
    )]
    public void A_mistake_is_named(string table, string model, string census, string expected) =>
        Assert.Contains(expected, Regress(table, model, census).Expect(2).Error);

    /// <summary>The test's prior is then flat at its end, though its counts have no sampling variance.</summary>
    [Fact]
    public void A_perfect_validation_study_mixes()
    {
        string line =
            $"regress {Repository.Data("regression/national.csv")} --model (1|region) --se 38/45 --sp 100/100 --ess 500";
        Assert.Equal("ok", Run(line).Expect().Rows[0]["status"]);
    }

    [Fact]
    public void The_draws_and_the_report_hold_every_part()
    {
        (string draws, string report) = (Scratch["draws.csv"], Scratch["report.html"]);
        List<Row> rows = Regress(
                Sample,
                $"sex+(1|region)+walk(week) --by week --draws {draws} --report {report}",
                Census
            )
            .Expect()
            .Rows;
        Assert.Equal(rows[1].Number("estimate"), Row.Read(draws).Average(draw => draw.Number("prevalence[2]")), 1e-7);
        Assert.All(
            (string[])
                ["for week 2", "The effects", "odds ratio</button>", "Observed against fitted", "The chains agree"],
            part => Assert.Contains(part, File.ReadAllText(report))
        );
    }
}
