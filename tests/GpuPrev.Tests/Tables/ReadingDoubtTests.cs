using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

/// <summary>Where a table can be read in two ways, the row says so, or the run stops and offers both.</summary>
public class ReadingDoubtTests
{
    private const string Traps = "trap,{0},result|A,25,positive|A,25,negative|B,10,negative|B,25,negative";

    [Theory]
    [InlineData("estimate", "")]
    [InlineData("survey", "")]
    [InlineData("regress", "--model (1|trap)")]
    [InlineData("hierarchy", "--count-by trap")]
    [InlineData("compare", "--between trap")]
    public void Every_command_doubts_a_column_of_pool_sizes_that_it_does_not_use(string command, string flags) =>
        Assert.All(Read("pools-by-trap.csv", flags, command).Expect(3).Rows, row =>
        {
            Assert.Equal("doubtful", row["status"]);
            Assert.Contains("--column pool_size=pool_size (about 3.05% of individuals)", row["note"]);
        });

    [Fact]
    public void The_flag_in_that_note_gives_the_prevalence_of_individuals() =>
        Assert.Equal(
            0.030,
            Read("pools-by-trap.csv").Taking("it is a pool's size").Expect().Rows.Single().Number("estimate"),
            0.0006
        );

    [Theory]
    [InlineData("Pool Size")]
    [InlineData("NumInPool")]
    [InlineData("No. of mosquitoes")]
    [InlineData("size")]
    [InlineData("Mosquito number")]
    public void Pool_sizes_have_many_names(string name)
    {
        Outcome outcome = Read(Traps.Replace("{0}", name));
        outcome.Doubts($"'{name}' is not used");
        Assert.Equal("85", outcome.Taking("it is a pool's size").Rows.Single()["individuals"]);
    }

    [Theory]
    [InlineData("Pool no.")]
    [InlineData("week")]
    public void Other_numbers_raise_no_doubt(string name) => Read(Traps.Replace("{0}", name)).Expect();

    [Fact]
    public void The_individuals_in_all_of_a_rows_pools_are_not_taken_for_a_size()
    {
        const string Table = "county,tested,num_mosquitoes,positive|A,6,148,2|A,2,10,0|A,7,244,0";
        Assert.DoesNotContain(
            "pool_size=num_mosquitoes",
            Read(Table, "--by county").Doubts("divide it by them")["note"]
        );
        Read(Table, "--by county --column pool_size=num_mosquitoes").Doubts("is taken for the size of each pool");
        Read(
                Table.Replace("num_mosquitoes", "mosquitoes_per_pool"),
                "--by county --column pool_size=mosquitoes_per_pool"
            )
            .Expect();
    }

    [Theory]
    [InlineData("village_id", true, "doubtful")]
    [InlineData("cluster", true, "doubtful")]
    [InlineData("village_id", false, "ok")]
    [InlineData("PSU", false, "doubtful")]
    [InlineData("age", true, "ok")]
    [InlineData("id", false, "doubtful")]
    public void Unused_clusters_are_a_doubt_if_their_name_or_their_results_say_so(
        string name,
        bool isPatchy,
        string status
    )
    {
        string Person(int number) =>
            $"|{number / 20},{(number % 20 < (isPatchy ? number / 20 % 2 * 10 : 5) ? "pos" : "neg")}";
        Outcome outcome = Read($"{name},result{string.Concat(Enumerable.Range(0, 240).Select(Person))}", "", "survey");
        Assert.Equal(status, outcome.Rows.Single()["status"]);
    }

    [Fact]
    public void Where_many_rows_are_impossible_the_rest_are_doubtful() =>
        Assert.Equal(
            ["doubtful", "invalid", "invalid", "invalid"],
            Read("n_tests,pos|3,1|3,17|1,9|3,40").Expect(3).Rows.Select(row => row["status"])
        );

    [Fact]
    public void A_hierarchy_that_loses_many_rows_is_doubtful() =>
        Assert.Contains(
            "3 of 23 rows are invalid",
            Read(
                $"positive,tested|bad,50|bad,60|bad,70{string.Concat(Enumerable.Range(0, 20).Select(row => $"|{row % 4},{200 + row}"))}",
                "",
                "hierarchy"
            ).Rows[^1]["note"]
        );

    [Fact]
    public void A_percentage_that_lost_its_trailing_zeros_is_as_exact_as_its_neighbours()
    {
        Outcome outcome = Read("site,tested,share|A,838,0|B,512,2.93", "--column percent=share");
        Assert.Equal("A 0/838, B 15/512", outcome.Groups());
        Assert.Equal("", outcome.Rows[0]["note"]);
    }

    [Fact]
    public void Suppressed_rows_can_be_left_out_of_a_group_which_is_then_doubtful()
    {
        const string Table = "year,site,positive,tested|2019,A,15,512|2019,B,*,*|2019,C,2,278";
        Assert.Contains("--missing blank", Read(Table, "--by year").Rows.Single()["note"]);
        Assert.Equal("17", Read(Table, "--by year --missing blank").Doubts("suppressed")["positive"]);
    }

    [Fact]
    public void Measurements_are_not_asked_about_one_by_one() =>
        Read("result|0|3.5|1.8|0.25|1.36|1.88|1.48").Stops("neither a result nor a whole count");

    [Fact]
    public void A_count_may_be_of_persons_or_a_pools_size_and_both_are_offered()
    {
        Outcome outcome = Read("mosquito-pools.csv");
        outcome.Doubts("(300 of 1182 positive)");
        Assert.Equal("300/1182", outcome.Taking("it says how many had that result").Expect().CountsInAll());
        Assert.Equal(0.0057, outcome.Taking("it is a pool's size").Expect().Rows[0].Number("estimate"), 0.0001);
        Assert.Equal("6/24", outcome.Taking("it is neither").Expect().CountsInAll());
    }

    [Theory]
    [InlineData("sampwt,result|1.5,positive|20,negative|7,negative", true)]
    [InlineData("weight,result|1.5,positive|20,negative|7,negative", true)]
    [InlineData("weight,height,result|61,170,positive|80,181,negative", false)]
    [InlineData("weight_kg,result|61,positive|80,negative", false)]
    [InlineData("weight,result|2.5,positive|2.5,negative", false)]
    public void Unused_sampling_weights_are_a_doubt_and_a_bodys_weight_is_none(string table, bool isDoubtful) =>
        Assert.Equal(isDoubtful ? "doubtful" : "ok", Read(table).Rows.Single()["status"]);

    [Theory]
    [InlineData("")]
    [InlineData("--result 2=positive")]
    [InlineData("--result 2=negative --result 9=ignore", "90/100")]
    public void Codes_1_and_2_are_never_both_positive(string flags, string counts = null)
    {
        Outcome outcome = Read("codes-1-2.csv", $"--weight weight {flags}", "survey");
        if (counts is null)
        {
            outcome.Stops("(90 of 100 positive)", "(10 of 100 positive)");
        }
        else
        {
            Assert.Equal(counts, outcome.CountsInAll());
        }
    }

    [Fact]
    public void A_weight_with_a_point_is_not_taken_for_thousands()
    {
        Read("weights-with-points.csv", "--weight weight", "survey").Stops("'1.125' could be 1125", "--decimal point");
        Assert.Equal(
            0.276,
            Read("weights-with-points.csv", "--weight weight --decimal point", "survey").Apparent()[0],
            0.0005
        );
    }

    [Fact]
    public void A_row_that_is_the_sum_of_its_group_is_doubted_in_the_groups_row()
    {
        Outcome outcome = Read("all-ages-as-zero.csv", "--by dep");
        outcome.Doubts("29/737");
        Assert.Equal("1 28/730", outcome.Taking("it is their total").Groups());
        Assert.Equal("1 57/1467", outcome.Taking("not").Groups());
    }

    [Fact]
    public void Sites_whose_ages_overlap_are_all_counted() =>
        Assert.Equal("K 12/315", Read("overlapping-ages.csv", "--by district").Groups());

    [Fact]
    public void Headings_that_say_nothing_get_a_question_and_no_command()
    {
        Read("short-names.csv").Stops("#3 'P': 4, 9, 2", "#4 'T': 120, 180, 95", "Which is meant?");
        Assert.Equal(0.05, Read("short-names.csv", "--column positive=P --column tested=T").Apparent()[1]);
    }

    [Fact]
    public void A_blank_part_can_be_left_out_of_its_group()
    {
        Assert.Contains("--missing blank", Read("blank-part.csv", "--by region").Rows.Single()["note"]);
        Outcome outcome = Read("blank-part.csv", "--by region --missing blank");
        Assert.Equal("N 7/90", outcome.Groups());
        Assert.Contains("line 3", outcome.Rows[0]["note"]);
    }

    [Fact]
    public void Counts_that_single_precision_has_touched_are_whole()
    {
        Assert.Equal([0.1, 0.125], Read("near-whole.csv").Apparent());
        Assert.Equal("invalid", Read("site,positive,tested|Ash,6.99,70").Expect(3).Rows[0]["status"]);
    }

    [Theory]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("")]
    public void An_unknown_label_is_never_the_default_reference(string unknown) =>
        Assert.All(
            Read($"arm,positive,tested|{unknown},0,3|urban,20,200|rural,30,210", "--between arm", "compare").Rows,
            row => Assert.Equal("urban", row["reference"])
        );

    [Fact]
    public void An_unknown_cluster_is_as_a_blank_one() =>
        Read("unknown-cluster.csv", "--cluster village", "survey").Stops("line 92", "blank or unknown ('n/a')");

    [Fact]
    public void Two_places_of_one_name_are_named_and_not_coloured()
    {
        using var scratch = new Scratch();
        Outcome outcome = Read(
            "same-name.csv",
            $"--report {scratch["map.html"]} --map {Path("same-name.geojson").Replace(' ', '~')} --map-key name"
        );
        Assert.Contains("'Lincoln' (2 places)", outcome.Expect().Error);
        string page = File.ReadAllText(scratch["map.html"]);
        Assert.Contains("(2 places)", page);
        Assert.Matches("<title>Clay[^<]*5", page);
        Assert.DoesNotMatch("<path[^>]*><title>Lincoln[^<]*30", page);
    }
}
