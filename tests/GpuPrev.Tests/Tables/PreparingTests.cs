using System.Text;
using System.Text.Json;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tables;

public sealed class PreparingTests : IDisposable
{
    private const string Estimate = "estimate - --se 1 --sp 1";
    private const string Long =
        "country,week,indicator,value|A,W1,tests,100|A,W1,detections,9|A,W1,positivity,9.0|A,W2,tests,80|A,W2,detections,7|A,W2,positivity,8.75";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_long_table_is_offered_the_pivot_that_reads_it()
    {
        Assert.Contains("--pivot indicator=value", Score(Long, "--by country").Expect(2).Error);
        Assert.Equal(
            "16/180",
            Score(Long, "--by country --pivot indicator=value --column positive=detections").Expect().CountsInAll()
        );
    }

    [Fact]
    public void A_pivot_asks_about_a_column_that_splits_one_person()
    {
        const string Table =
            "id,test,value,date|1,age,30,Mon|1,igg,5,Tue|2,age,40,Mon|2,igg,0,Mon|3,age,50,Tue|3,igg,0,Tue";
        const string Steps = "--cutoff igg>=3 --where age>=20 --pivot";

        Score(Table, $"{Steps} test=value").Stops("test=value without date");
        Assert.Equal(
            "1/3",
            Run($"estimate --se 1 --sp 1 {Steps}", "test=value without date", Saved("long.csv", Table))
                .Expect()
                .CountsInAll()
        );
    }

    [Theory]
    [InlineData("ct|25|31|N/A|N/A|38", "--cutoff ct<35", "--result N/A=negative", "2/5")]
    [InlineData("gene|25|31|0|0|38", "--cutoff gene<35", "--result 0=negative", "2/5")]
    [InlineData("titre|20|80|neg|160", "--cutoff titre<40", "--result neg=positive", "2/4")]
    public void A_cutoff_below_which_readings_are_positive_doubts_what_is_no_reading(
        string table,
        string cutoff,
        string remedy,
        string counts
    )
    {
        Assert.Contains(remedy, Score(table, cutoff).Expect(3).Rows[0]["note"]);
        Assert.Equal(counts, Score(table, $"{cutoff} {remedy}").Expect().CountsInAll());
    }

    [Fact]
    public void An_unequal_condition_doubts_the_loss_of_many_missing_values()
    {
        const string Table = "pregnant,result|1,1|0,0|,1|,0|0,1";

        Assert.Contains("--where pregnant=0,blank", Score(Table, "--where pregnant!=1").Expect(3).Rows[0]["note"]);
        Assert.Equal("2/4", Score(Table, "--where pregnant=0,blank").Expect().CountsInAll());
        Assert.Equal("1/2", Score(Table, "--where pregnant!=1,blank").Expect().CountsInAll());
    }

    [Fact]
    public void A_day_holds_all_its_times() =>
        Assert.Equal(
            "1/2",
            Score("day,result|2024-03-17 08:30,0|2024-03-18 09:30,1|2024-03-19 10:30,1", "--where day!=2024-03-18")
                .Expect()
                .CountsInAll()
        );

    [Fact]
    public void Readings_with_three_decimals_are_not_assumed_to_be_thousands() =>
        Score("id;od|1;1.125|2;1.050|3;2.100", "--cutoff od>=1.1").Stops("--decimal point");

    [Fact]
    public void A_file_of_only_the_positives_makes_the_rest_negative_when_told_to()
    {
        string lab = Saved("lab.csv", "id,pcr|2,positive");

        Assert.Equal(
            "1/4",
            Score("id,sex|1,f|2,m|3,f|4,m", $"--join {lab} --on id --result =negative").Expect().CountsInAll()
        );
    }

    [Theory]
    [InlineData("age,population|20,10|40,30|60,40|70,20|999,100", "", "--missing age=999", 2)]
    [InlineData("age,population|20,10|40,30|60,60", "--where age<=60", "--band age=20,50,61", 3)]
    [InlineData("age,country,population|20,A,40|70,A,60|20,B,9|70,B,1", "", "keep the rows of one", 3)]
    public void A_census_that_counts_other_persons_is_not_passed(string census, string flags, string advice, int exit)
    {
        string sample = Saved("sample.csv", "age,w,result|20,1,1|40,1,0|60,1,0|60,1,1|70,1,1|70,1,0");
        string file = Saved("census.csv", census);

        var outcome = Run($"survey {sample} --se 1 --sp 1 --weight w --band age=20,50 --census {file} {flags}".Trim())
            .Expect(exit);

        Assert.Contains(advice, exit == 2 ? outcome.Error : outcome.Rows[0]["note"]);
    }

    [Fact]
    public void A_pivot_drops_the_unit_of_each_indicator() =>
        Assert.Equal(
            "5/50",
            Score(
                    "site,what,unit,value|a,positive,cases,2|a,tested,swabs,20|b,tested,swabs,30|b,positive,cases,3",
                    "--pivot what=value"
                )
                .Expect()
                .CountsInAll()
        );

    [Theory]
    [InlineData("od|1.1|1.09|2|0.5|NA", "od>=1.1", "2/4")]
    [InlineData("od|1.1|1.09|2|0.5", "od>1.1", "1/4")]
    [InlineData("id;od|1;1,100|2;0,950|3;2,345", "od>=1.1", "2/3")]
    [InlineData("titre|1:40|1:20|<10|>1280|1/80|< 1:10|≥40", "titre>=1:40", "4/7")]
    [InlineData("titre|<10|10|>10|<=5", "titre>=10", "2/4")]
    [InlineData("ct|24.5|38|>40|neg|35", "ct<=35", "2/5")]
    public void A_cutoff_places_numbers_titres_and_bounds(string table, string cutoff, string counts) =>
        Assert.Equal(counts, Score(table, $"--cutoff {cutoff}").Expect().CountsInAll());

    [Theory]
    [InlineData("age>=15", "2/4")]
    [InlineData("age<15", "1/1")]
    [InlineData("age=015,40.0", "1/2")]
    [InlineData("age!=15", "2/4")]
    [InlineData("area=north,NA", "2/3")]
    [InlineData("area!=North", "1/3")]
    [InlineData("day>=2024-03-01", "1/3")]
    public void A_condition_keeps_its_rows_and_a_missing_value_meets_none(string condition, string counts)
    {
        const string Table =
            "age,area,day,result|14.9,North,13/01/2024,1|15,South,01/03/2024,1|40,north,,0|,NA,02/02/2024,1|85+,South,05/12/2024,0|60,,28/02/2024,1|,East,02/03/2024,0";
        Assert.Equal(
            counts,
            Score(Table, $"--where {condition} --no-doubt area --no-doubt age").Expect().CountsInAll()
        );
    }

    [Theory]
    [InlineData("x,result|50,1|14.9,1|0,0|15,0|49,1|,0", "0,15,50", "0-14 1/2, 15-49 1/2, 50+ 1/1,  0/1")]
    [InlineData("x,result|85+,1|<1,1|5-9,0|15 to 19,0", "0,1,15", "0 1/1, 1-14 0/1, 15+ 1/2")]
    [InlineData("x,result|0.4,1|0.5,1|7,0", "0,0.5,5", "0 to <0.5 1/1, 0.5 to <5 1/1, 5+ 0/1")]
    [InlineData(
        "x,result|2024-12-30 08:00,1|2024-12-29,0|2025-01-05T10:00:00Z,0",
        "week",
        "2024-W52 0/1, 2025-W01 1/2"
    )]
    [InlineData("x,result|04/30/2024,1|03/04/2024,0", "month", "2024-03 0/1, 2024-04 1/1")]
    [InlineData("x,result|01.04.2024,1|18mar2024,0", "quarter", "2024-Q1 0/1, 2024-Q2 1/1")]
    public void Bands_come_in_their_own_order(string table, string edges, string groups) =>
        Assert.Equal(
            groups,
            string.Join(
                ", ",
                Score(table, $"--band x={edges} --by x")
                    .Expect()
                    .Rows.Select(row => $"{row["x"]} {row["positive"]}/{row["tested"]}")
            )
        );

    [Theory]
    [InlineData("od|5|<20", "--cutoff od>=10", "line 3, column 'od': '<20' may or may not meet")]
    [InlineData("od|5|QNS", "--cutoff od>=10", "line 3, column 'od': is 'QNS' positive?")]
    [InlineData("od|0.2|1.4|999", "--cutoff od>=1.1", "line 4, column 'od': 999, on 1 row, may be a code")]
    [InlineData("od|0.2|1.4|-9", "--cutoff od>=1.1", "-9, on 1 row, may be a code")]
    [InlineData("od|0.2|1.4", "--cutoff od=1", "a cut-off needs")]
    [InlineData("age,result|30,1|71,0|999,1", "--band age=0,50", "line 4, column 'age': 999")]
    [InlineData("age,result|30,1|71,0|99,1|98,0", "--where age>=15", "99, 98, on 2 rows")]
    [InlineData("age,result|30,1|10-19,0", "--band age=0,15", "line 3, column 'age': '10-19' straddles")]
    [InlineData("age,result|30,1|10,0", "--band age=15,50", "line 3, column 'age': '10' is below the first band")]
    [InlineData("age,result|30,1|old,0", "--band age=0,15", "'old' is not a number")]
    [InlineData("age,result|30,1", "--band age=15,0", "rising order")]
    [InlineData("day,result|03/04/2024,1", "--band day=month", "begin with the day or the month")]
    [InlineData("sex,result|F,1|M,0", "--where sex=female", "no row meets it; the values under line 1 are 'F', 'M'")]
    [InlineData("sex,age,result|F,3,1|M,40,0", "--where sex=F --where age>5", "none of the 1 row")]
    [InlineData("sex,result|F,1|M,0", "--where gender=F", "has no such column")]
    [InlineData("sex,result|F,1|M,0", "--where sex", "write a column, a sign and a value")]
    [InlineData(
        "site,what,value|a,positive,1|a,positive,2",
        "--pivot what=value",
        "line 3 gives 'positive' for the same labels as line 2"
    )]
    [InlineData(
        "row,what,value|1,positive,1|2,tested,2|3,positive,1|4,tested,5",
        "--pivot what=value",
        "no two rows agree"
    )]
    public void Bad_input_stops_and_says_where(string table, string flags, string message) =>
        Assert.Contains(message, Score(table, flags).Expect(2).Error);

    [Fact]
    public void An_old_person_is_no_code_and_a_code_for_one_column_spares_the_others()
    {
        Assert.Equal("2/3", Score("age,result|94,1|99,0|30,1", "--band age=0,50").Expect().CountsInAll());
        Assert.Equal(
            "999/2000",
            Score("age,positive,tested|30,999,2000|999,1,10", "--where age>=15 --missing age=999")
                .Expect()
                .CountsInAll()
        );
    }

    [Fact]
    public void A_mistyped_value_in_a_list_is_a_doubt() =>
        Score("area,result|North,1|North,0|South,0", "--where area=North,Suoth").Doubts("'Suoth', which no row has");

    [Fact]
    public void Keys_match_as_a_person_would_expect_and_the_tool_says_so()
    {
        string lab = _scratch.Write("lab.csv", Encoding.Latin1.GetBytes("key;result\n7,0;1\nJOSÉ;1\n12;0\nHåkon;0\n"));
        Outcome outcome = Score("id|007|Jose\u0301|12|Ha\u030Akon|Hakon|13", "--on id=key --join", lab).Expect();
        Assert.Equal("2/4", outcome.CountsInAll());
        Assert.Contains("matched 3 keys", outcome.Error);
        Assert.Equal(
            "1/1",
            Joined("id|Nguye\u0302\u0303n", "id,result|Nguyễn,1", "--on id --spellings keep").Expect().CountsInAll()
        );
    }

    [Fact]
    public void A_key_may_have_several_columns() =>
        Assert.Equal(
            "1/2",
            Joined("home,line|1,11|11,1|2,1", "line,home,result|1,11,1|11,01,0", "--on home,line")
                .Expect()
                .CountsInAll()
        );

    [Theory]
    [InlineData("id|1|2", "id,result|1,1|2,0|1,0", "'1' on line 2, and '1' on line 4")]
    [InlineData("id|1|2", "id,result|1,1|01,0", "--spellings keep")]
    [InlineData("id|1|2", "id,result|A1,1|A2,0", "the keys begin '1', '2' here, and 'A1', 'A2' there")]
    [InlineData("id|1|2", "sample,result|1,1", "has no such column")]
    [InlineData("id,result|1,1|2,1", "id,result|1,1|2,0", "name it as 'lab_result'")]
    public void A_bad_join_stops(string table, string lab, string message) =>
        Assert.Contains(message, Joined(table, lab, "--on id").Expect(2).Error);

    [Theory]
    [InlineData(
        "id|1|2",
        "id,result|1,1|2,0|3,0",
        "33.3% of the rows of 'lab.csv' match no row",
        "they are of others, or are controls"
    )]
    [InlineData("id,sex|1,F|2,M|2,F", "id,result|1,1|2,0", "went to more than one row", "that is meant")]
    public void Results_that_a_join_loses_or_repeats_are_doubted(string table, string lab, string reason, string answer)
    {
        Outcome outcome = Joined(table, lab, "--on id");
        outcome.Doubts(reason);
        outcome.Taking(answer).Expect();
    }

    [Fact]
    public void Someone_with_no_match_is_no_negative_even_where_a_blank_is() =>
        Assert.Equal(
            "1/2",
            Joined("id|1|2|3", "id,ct|1,20|2,", "--on id --cutoff ct<35 --result =negative").Expect().CountsInAll()
        );

    [Fact]
    public void The_flow_accounts_for_every_row_in_the_plan_and_the_report()
    {
        string flags =
            $"--on id --where age>=15 --where area=a --cutoff od>=1 --read-plan {_scratch["plan.json"]} --report {_scratch["report.html"]} --no-doubt id";
        Joined("id,age,area|1,20,a|2,3,a|3,,a|4,40,b|5,50,a|6,60,a|7,70,a", "id,od|1,2|2,2|4,0|5,0|6,|9,1", flags)
            .Expect();
        JsonElement flow = JsonDocument
            .Parse(File.ReadAllText(_scratch["plan.json"]))
            .RootElement[0]
            .GetProperty("flow");
        Assert.Equal(
            "read 7, read-to-join 6, joined 5, unmatched 2, unmatched-in-joined 1, excluded 2, excluded 1, without-result 2, analysed 2",
            string.Join(
                ", ",
                flow.EnumerateArray().Select(step => $"{step.GetProperty("stage")} {step.GetProperty("rows")}")
            )
        );
        string report = File.ReadAllText(_scratch["report.html"]);
        Assert.Contains("excluded by age&gt;=15, 1 of them for lack of a value", report);
        Assert.Contains("Of 7 records read, 2 had no result and 2 were analysed.", report);
    }

    [Theory]
    [InlineData("hierarchy - --se 1 --sp 1 --count-by area --cutoff a>=1 --ess 200")]
    [InlineData("regress - --se 1 --sp 1 --model area --by area --cutoff a>=1 --ess 200")]
    [InlineData(
        "multitest - --tests a,b --se a=0.9 --se b=0.9 --sp a=0.9 --sp b=0.9 --by area --cutoff a>=1 --cutoff b>=1 --ess 200"
    )]
    public void Every_model_takes_the_steps_and_has_the_flow_in_its_summary(string command)
    {
        string table =
            "age,area,a,b\n"
            + string.Concat(
                Enumerable
                    .Range(0, 60)
                    .Select(row => $"{row},{"xy"[row % 2]},{row % 5 * 0.3:0.0},{row % 5 * 0.4:0.0}\n")
            );
        Outcome outcome = Pipe(table, $"{command} --where age>=20 --summary", _scratch["fit.json"]);
        Assert.Equal(40, outcome.Sum("tested"));
        JsonElement flow = JsonDocument.Parse(File.ReadAllText(_scratch["fit.json"])).RootElement.GetProperty("flow");
        Assert.Equal([60, 20, 0, 40], flow.EnumerateArray().Select(step => step.GetProperty("rows").GetInt32()));
    }

    [Fact]
    public void A_labelled_column_is_matched_by_label_or_by_code()
    {
        Outcome Study(string flags) =>
            Run(
                $"survey --on id --cutoff od>=1.1 --se 1 --sp 1 --weight weight --strata stratum --cluster psu {flags} --join",
                Repository.Data("study/lab.csv"),
                Repository.Data("study/interviews.dta")
            );

        Assert.Equal("79/286", Study("--where sex=Female").Expect().CountsInAll());
        Assert.Equal("79/286", Study("--where sex=2").Expect().CountsInAll());
        Assert.Equal("79/286", Study("--where sex>1").Expect().CountsInAll());
        string byCode = Study($"--census {_scratch.Write("codes.csv", "sex,Freq\n1,30\n2,70")}").Expect().Output;
        Assert.Equal(
            Study($"--census {_scratch.Write("labels.csv", "sex,population\nmale,30\nfemale,70")}").Expect().Output,
            byCode
        );
    }

    [Fact]
    public void Shards_of_another_joined_file_are_not_merged()
    {
        string table = _scratch.Write("sites.csv", "site,tested\na,10\nb,20\n");
        Outcome Shard(int number, string lab) =>
            Run(
                $"estimate {table} --se 1 --sp 1 --on site --join {_scratch.Write("lab.csv", lab)} --shard {number}/2 -o {_scratch[$"{number}.shard"]}"
            );

        Shard(1, "site,positive\na,1\nb,2\n").Expect();
        Shard(2, "site,positive\na,1\nb,3\n").Expect();
        Assert.Contains("SHA-256", Run("merge", _scratch["1.shard"], _scratch["2.shard"]).Expect(2).Error);
        File.Delete(_scratch["2.shard"]);
        Shard(2, "site,positive\na,1\nb,2\n").Expect();
        Assert.Equal("3/30", Run("merge", _scratch["1.shard"], _scratch["2.shard"]).Expect().CountsInAll());
    }

    private static Outcome Score(string table, string flags, params string[] more) =>
        Pipe(table.Replace('|', '\n'), $"{Estimate} {flags}", more);

    private Outcome Joined(string table, string lab, string flags) =>
        Score(table, $"{flags} --join", Saved("lab.csv", lab));

    private string Saved(string name, string table) => _scratch.Write(name, table.Replace('|', '\n'));
}
