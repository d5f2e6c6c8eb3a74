using static GpuPrev.Tests.Support.Gpuprev;
using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

public sealed class SubtotalTests : IDisposable
{
    private const string Head = "area,part,positive,tested|";
    private const string Crossed = "area,age,sex,positive,tested|";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_long_table_with_no_labels_is_not_copied_to_the_disk()
    {
        string table = _scratch.Write("long.csv", "positive,tested\n" + Unlabelled(200_000));
        (string, string)[] noDisk = [("TMPDIR", _scratch["absent"])];
        const string Survey = "survey --se 0.9 --sp 0.99";

        Assert.Equal("2100000/20000000", RunWith(noDisk, Survey, table).Expect().CountsInAll());
        Assert.NotEqual(0, RunWith(noDisk, Survey + " --subtotals drop", table).Exit);
    }

    [Fact]
    public void A_second_table_below_a_long_one_is_asked_about()
    {
        string table = $"positive,tested\n{Unlabelled(30_000)}\nIgM\npositive,tested\n{Unlabelled(20)}";
        const string Survey = "survey - --se 0.9 --sp 0.99";

        Pipe(table, Survey).Stops("another table begins on line 30003", "--subtotals drop", "--subtotals keep");
        Assert.Equal("315000/3000000", Pipe(table, Survey + " --subtotals drop").Expect().CountsInAll());
    }

    private static string Unlabelled(int rows) =>
        string.Concat(Enumerable.Range(0, rows).Select(row => $"{1 + (row % 20)},100\n"));

    [Fact]
    public void Subtotals_are_left_out_and_named()
    {
        Outcome outcome = Read("subtotals.csv", "--by district");
        Assert.Equal("Alder 10/200, Birch 12/200", outcome.Groups());
        Assert.Contains("left out lines 4, 7", outcome.Error);
    }

    [Theory]
    [InlineData(Head + "A,Total,10,200|A,F,6,110|A,M,4,90")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Insgesamt,10,200|Insgesamt,,10,200")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Ogółem,10,200")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Ambos sexos,10,200")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Both,10,200")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,,10,200")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A Total,,10,200|Grand Total,,10,200")]
    [InlineData(Head + "A,England,10,200|A,North,6,110|A,South,4,90")]
    [InlineData(Head + "A,Total Care,6,110|A,Elm,4,90|A,TOTAL*,10,200")]
    [InlineData(Head + "A,All ages,10,200")]
    [InlineData(Head + "A,Overall,10,200|A,Male,6,110|A,Female,4,90|A,Young,3,50|A,Old,7,150")]
    [InlineData(Crossed + "A,All,All,10,200|A,All,F,6,110|A,All,M,4,90|A,0-39,All,3,50|A,40+,All,7,150")]
    [InlineData(Crossed + "A,,,10,200|A,,F,6,110|A,,M,4,90|A,0-39,,3,50|A,40+,,7,150")]
    [InlineData(Crossed + "A,All,All,10,200|A,All,F,6,110|A,All,M,4,90|A,0-39,All,3,50|A,40+,All,6,141")]
    [InlineData(
        Crossed
            + "A,0-39,F,1,20|A,0-39,M,2,30|A,0-39,All,3,50|A,40+,F,5,90|A,40+,M,2,60|A,40+,All,7,150|"
            + "A,All,F,6,110|A,All,M,4,90|A,All,All,10,200"
    )]
    [InlineData(
        "area,kind,level,positive,tested|A,Sex,F,6,110|A,Sex,M,4,90|A,Age group,0-39,3,50|A,Age group,40+,7,150"
    )]
    [InlineData("area,code,part,positive,tested,pct|A,01,F,6,110,5.5|A,02,M,4,90,4.4|A,00,Total,10,200,5")]
    [InlineData("area,part,result,n|A,F,pos,6|A,F,neg,104|A,M,pos,4|A,M,neg,86|A,All,pos,10|A,All,neg,190")]
    [InlineData("area,age,positive,tested|A,0-100,10,200|A,<40,6,110|A,40-100,4,90")]
    [InlineData("area,min_age,max_age,positive,tested|A,18,,10,200|A,18,49,6,110|A,50,,4,90")]
    [InlineData(Head + "A,Male,6,110|A,Female,4,90|A,<40,3,50|A,40+,7,150")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Итого,10,200")]
    [InlineData("area,sex,result,value|A,F,pos,6|A,F,neg,104|A,M,pos,4|A,M,neg,86")]
    public void Each_person_is_counted_once(string table) =>
        Assert.Equal("A 10/200", Read(table, "--by area").Groups());

    [Theory]
    [InlineData(Head + "A,All Saints,10,200|A,Elm,6,110|A,Oak,4,90")]
    [InlineData(Head + "A,Elm,6,110|A,Oak,4,90|A,Yew,10,200")]
    [InlineData(Head + "A,Elm,6,110|A,Oak,9,90|A,Total Care Clinic,5,200")]
    [InlineData("country,area,herd,positive,tested|India,A,1,4,90|India,A,2,4,90|India,A,3,8,180|India,A,4,4,40")]
    public void A_row_that_may_be_a_total_stays_and_its_group_is_doubtful(string table)
    {
        Read(table, "--by area").Doubts("--subtotals keep");
        Assert.Equal("20/400", Read(table, "--by area").CountsInAll());
        Assert.Equal("A 20/400", Read(table, "--by area --subtotals keep").Groups());
    }

    [Theory]
    [InlineData(Head + "A,Elm,6,110|A,Oak,9,90|A,,5,200")]
    [InlineData("area,sex,week,positive,tested|A,All,1,10,200|A,All,2,10,200")]
    public void A_row_that_is_no_total_stays(string table) =>
        Assert.Equal("A 20/400", Read(table, "--by area").Groups());

    [Fact]
    public void A_group_with_only_its_total_keeps_it() =>
        Assert.Equal(
            "A 10/200, B 7/80",
            Read(Head + "A,F,6,110|A,M,4,90|A,All,10,200|B,All,7,80", "--by area").Groups()
        );

    [Fact]
    public void Totals_far_from_their_parts_are_found_in_each_year() =>
        Assert.Equal(
            "A 15/300, B 9/90",
            Read(
                    "area,year,sex,positive,tested|A,2023,F,6,110|B,2023,F,1,40|A,2024,F,2,50|A,2023,M,4,90|B,2023,M,8,50|"
                        + "A,2024,M,3,50|A,2023,All,10,200|B,2023,All,9,90|A,2024,All,5,100",
                    "--by area"
                )
                .Groups()
        );

    [Fact]
    public void A_total_that_disagrees_stops_until_a_flag_settles_it()
    {
        const string Table = Head + "A,F,6,110|A,M,4,90|A,Total,11,207";
        Read(Table, "--by area").Stops("line 4", "11/207", "10/200", "--subtotals drop");
        Assert.Equal("A 10/200", Read(Table, "--by area --subtotals drop").Groups());
        Assert.Equal("A 21/407", Read(Table, "--by area --subtotals keep").Groups());
    }

    [Theory]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Both,11,203")]
    [InlineData(Head + "A,F,6,110|A,M,4,90|A,Total (a),11,230")]
    [InlineData(Head + "A,England,10,199|A,North,6,110|A,South,4,90")]
    [InlineData(Head + "A,Everywhere,10,200|A,a,1,20|A,b,2,30|A,c,3,70|A,d,4,80")]
    [InlineData("area,age,positive,tested|A,0-100,14,260|A,18-39,6,110|A,40-100,4,90")]
    [InlineData("IgG|area,positive,tested|A,10,200||IgM|area,positive,tested|A,3,200")]
    public void What_may_be_a_total_stops_and_can_be_dropped(string table)
    {
        Read(table, "--by area").Stops("--subtotals drop");
        Assert.Equal("A 10/200", Read(table, "--by area --subtotals drop").Groups());
    }

    [Fact]
    public void A_label_that_is_a_total_in_one_group_is_doubted_in_another() =>
        Read(Head + "A,F,6,110|A,M,4,90|A,Both,10,200|B,F,6,110|B,M,4,90|B,Both,15,260", "--by area").Stops("line 7");

    [Fact]
    public void A_total_is_taken_in_place_of_parts_that_overlap() =>
        Assert.Equal(
            "A 10/200",
            Read(Head + "A,a,6,110|A,b,4,90|A,of which urban,3,90|A,Total,10,200", "--by area --subtotals drop")
                .Groups()
        );

    [Fact]
    public void A_countrys_total_among_other_countries_is_of_its_own_rows()
    {
        string Country(string name) => $"|{name},F,6,110|{name},M,4,90|{name},Total,10,200";
        string others = string.Concat(Gpuprev.Words("AT BE DK FI LT LV").Select(Country));
        string table = $"country,sex,positive,tested{others}|UK,F,3,118|UK,M,10,129|UK,Total,14,249";
        Read(table, "--by sex").Stops("14/249 where its parts add up to 13/247");
        Assert.Equal("F 39/778, M 34/669", Read(table, "--by sex --subtotals drop").Groups());
    }

    [Fact]
    public void A_total_whose_parts_were_not_recorded_is_taken_in_their_place() =>
        Assert.Equal(
            "A 10/200, B 15/250",
            Read(
                    Head + "A,F,6,110|A,M,4,90|A,Total,10,200|B,F,0,0|B,M,0,0|B,Total,15,250",
                    "--by area --subtotals drop"
                )
                .Groups()
        );

    [Theory]
    [InlineData("estimate", "--by area")]
    [InlineData("survey", "")]
    [InlineData("hierarchy", "--count-by area")]
    public void The_same_persons_under_labels_that_tell_nothing_are_doubted(string command, string flags)
    {
        Outcome outcome = Read(Head + "A,p,12,179|A,q,20,155|A,r,5,61|A,s,18,146|A,t,9,127", flags, command);
        outcome.Doubts("broken down again");
        Assert.Equal("32/334", outcome.Taking("persons are counted twice").CountsInAll());
    }

    [Theory]
    [InlineData("A,p,12,150|A,q,20,150|A,r,5,100|A,s,18,100|A,t,9,100")]
    [InlineData("A,p,12,179|A,q,20,155|A,r,14,179|A,s,18,155")]
    [InlineData("A,p,1,17|A,q,2,16|A,r,0,9|A,s,2,13|A,t,1,11")]
    public void Planned_sizes_waves_and_small_counts_may_add_up_alike(string rows) =>
        Read(Head + rows, "--by area").Expect();

    [Fact]
    public void An_age_band_is_no_total_of_other_ages_though_its_counts_are_near_theirs() =>
        Assert.Equal(
            "A 2005/4010",
            Read(
                    "area,age,positive,tested|A,18-29,100,300|A,30-39,200,400|A,40-49,300,600|A,50-59,1005,2010|A,60+,400,700",
                    "--by area"
                )
                .Groups()
        );

    [Fact]
    public void A_country_that_is_far_from_the_sum_is_kept_and_named() =>
        Read(Head + "A,a,6,110|A,b,4,90|A,Canada,7,150", "--by area").Doubts("line 4: 'A Canada' may be a total");

    [Fact]
    public void A_table_made_of_unnamed_totals_stops()
    {
        const string Table = Head + "A,North,6,61|A,a,1,10|A,b,2,20|A,c,3,31|A,South,9,77|A,d,2,15|A,e,3,25|A,f,4,37";
        Read(Table, "--by area").Stops("lines 2, 6", "--subtotals drop");
        Assert.Equal("A 15/138", Read(Table, "--by area --subtotals drop").Groups());
    }

    [Fact]
    public void A_suppressed_part_is_named_with_its_line()
    {
        Row group = Read("suppressed-part.csv", "--by state").Expect().Rows[0];
        Assert.Equal("no-data", group["status"]);
        Assert.StartsWith("line 3: column 'positive' is missing or suppressed (X)", group["note"]);
    }

    [Theory]
    [InlineData("total-with-weights.csv", 0.275)]
    [InlineData("rare-total.csv", 0.004)]
    [InlineData("region,positive,tested,population|Total,70,400,|North,10,200,1000|South,60,200,9000", 0.275)]
    public void A_weighted_total_leaves_out_the_tables_own(string table, double expected)
    {
        Read(table, $"--weight population --totals {_scratch["totals.csv"]}").Expect();
        Assert.Equal(expected, Row.Read(_scratch["totals.csv"])[0].Number("estimate"), 1e-12);
    }

    [Fact]
    public void So_does_one_that_is_merged_from_shards()
    {
        string[] shards = [_scratch["1.shard"], _scratch["2.shard"]];
        Read("total-with-weights.csv", $"--weight population --shard 1/2 -o {shards[0]}").Expect();
        Read("total-with-weights.csv", $"--weight population --shard 2/2 -o {shards[1]}").Expect();
        Outcome merged = Run("merge --totals", [_scratch["totals.csv"], .. shards]).Expect();
        Assert.StartsWith("left out of the total", merged.Rows[2]["note"]);
        Assert.Equal(0.275, Row.Read(_scratch["totals.csv"])[0].Number("estimate"), 1e-12);
    }

    [Fact]
    public void A_hierarchy_is_fitted_without_them() =>
        Assert.Equal(
            "Alder 6/100, Alder 4/100, Birch 9/150, Birch 3/50",
            Read("subtotals.csv", command: "hierarchy").Groups()
        );

    [Theory]
    [InlineData("--by site --weight weight")]
    [InlineData("--by site,weight --weight weight")]
    [InlineData("--weight weight")]
    public void Weights_of_persons_lead_to_the_survey_command(string flags) =>
        Read("person-weights.csv", flags).Stops("gpuprev survey");

    [Fact]
    public void Any_margins_of_a_shuffled_table_leave_its_sums_alone()
    {
        var random = new Random(13);
        for (int trial = 0; trial < 60; trial++)
        {
            var cells = (
                from area in Enumerable.Range(0, random.Next(2, 5))
                from age in Enumerable.Range(0, 3)
                from sex in Enumerable.Range(0, 2)
                select (
                    Labels: new[] { $"A{area}", $"age {age}", $"sex {sex}" },
                    Positive: random.Next(30),
                    Tested: random.Next(30, 400)
                )
            ).ToArray();
            string[] Margin(int open) =>
                [
                    .. cells
                        .GroupBy(cell =>
                            string.Join(
                                ',',
                                cell.Labels.Select((label, place) => (open >> place & 1) == 1 ? "Total" : label)
                            )
                        )
                        .Select(rows =>
                            $"{rows.Key},{rows.Sum(cell => cell.Positive)},{rows.Sum(cell => cell.Tested)}"
                        ),
                ];
            string[] lines =
            [
                .. Enumerable.Range(0, 8).Where(open => open == 0 || random.Next(2) == 0).SelectMany(Margin),
            ];
            random.Shuffle(lines);
            Assert.Equal(
                Read(Crossed + string.Join('|', Margin(0)), "--by area").Groups().Split(", ").Order(),
                Read(Crossed + string.Join('|', lines), "--by area").Groups().Split(", ").Order()
            );
        }
    }

    [Fact]
    public void A_table_too_long_for_memory_is_searched_too()
    {
        IEnumerable<string> rows = Enumerable.Range(0, 150_000).Select(row => $"A,farm {row},1,{10 + (row % 2)}");
        Assert.Equal(
            "A 150000/1575000",
            Read($"{Head}A,Total,150000,1575000|{string.Join('|', rows)}", "--by area").Groups()
        );
    }
}
