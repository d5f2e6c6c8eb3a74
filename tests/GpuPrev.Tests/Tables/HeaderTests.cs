using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

public class HeaderTests
{
    [Theory]
    [InlineData("plain-headings.csv")]
    [InlineData("short-headings.csv")]
    [InlineData("host,No. examined,No. infected|A,900,12")]
    [InlineData("site,Participants,IgG tested,IgG positive,Year tested|A,1000,900,12,2021")]
    [InlineData("site,false positives,positive sera,sera|A,3,12,900")]
    [InlineData("year,x,n|2021,12,900")]
    [InlineData("Area,Tested,Positive,|,,n,%|A,900,12,1.3")]
    [InlineData("Table 1,,,|,Results,,|Area,Positive,Tested,%|A,12,900,1.3")]
    public void Columns_are_found_by_their_words(string table) =>
        Assert.Equal(12 / 900.0, Read(table).Apparent().Single(), 1e-13);

    [Theory]
    [InlineData("row-numbers.csv", "'n_igg': ")]
    [InlineData("pool-size-k.csv", "--column positive=")]
    [InlineData("X,village,n,prevalence|2,Ash,80,5.0|7,Elm,60,10.0", "'prevalence': 5.0, 10.0")]
    [InlineData("site,positive,n_bled|A,0,40|B,1,60", "'n_bled': 40, 60")]
    [InlineData("site,IgG|A,7/140|B,11/95", "'IgG': 7/140, 11/95")]
    [InlineData("percent.csv", "'Infected (%)': 12.5, 8")]
    public void A_weak_name_is_not_believed_against_the_values(string table, string candidate) =>
        Read(table).Stops("line 1: no column holds", candidate);

    [Theory]
    [InlineData("site,tested,% positive|A,40,12.5|B,100,8", "A 5/40, B 8/100")]
    [InlineData("site,percent positive,tested|A,4,130", "A 5/130")]
    [InlineData("age,Positive % (n),tested|Young,5 (7),140|Old,12 (11),95", "Young 7/140, Old 11/95")]
    public void A_command_is_printed_where_a_heading_says_what_its_column_holds(string table, string counts) =>
        Assert.Equal(counts, Read(table).Pasted().Groups());

    [Fact]
    public void Every_missing_role_is_reported_with_positions_and_first_values() =>
        Read("blank-heading.csv")
            .Stops("'positive' or 'tested'", "#1 (no name), #2 'zone', #3 't2021'", "#3 't2021': ");

    [Fact]
    public void The_test_is_asked_for_at_the_same_time() =>
        Support.Gpuprev.Run("estimate", Path("blank-heading.csv")).Stops("'positive' or 'tested'", "--se and --sp");

    [Fact]
    public void A_row_of_data_is_never_the_header()
    {
        Assert.Equal("Red 1/3, Tan 1/2", Read("header-lookalike.csv", "--by herd").Groups());
        Assert.Equal("Red 1/2", Read("herd,fluke,treated|Red,Negative,Y|Red,Positive,N", "--by herd").Groups());
        Read("two-results.csv").Stops("line 1", "#3 'igm_call', #4 'igg_call'", "--column result=");
    }

    [Fact]
    public void Coordinates_are_not_counts() =>
        Assert.Equal(
            "A 1/2",
            Read("site,x,n,result|A,3,17,positive|A,4,18,negative", "--by site --no-doubt n").Groups()
        );

    [Fact]
    public void A_header_of_two_rows_is_read()
    {
        Read("two-header-rows.xlsx").Stops("'2023 Positive'", "'2024 Tested'");
        Assert.Equal(
            [0.15, 0.15],
            Read("two-header-rows.xlsx", "--column positive=2024~Positive --column tested=2024~Tested").Apparent()
        );
    }

    [Fact]
    public void Years_under_the_roles_are_no_counts() =>
        Assert.Equal(
            [0.15],
            Read(
                    "Area,Positive,,Tested,|,2023,2024,2023,2024|East,5,30,100,200",
                    "--column positive=Positive~2024 --column tested=Tested~2024"
                )
                .Apparent()
        );

    [Fact]
    public void A_repeated_header_is_skipped() =>
        Assert.Equal("A 1/10, B 2/20", Read("area,positive,tested|A,1,10|area,positive,tested|B,2,20").Groups());

    [Fact]
    public void A_column_chosen_by_number_passes_over_a_title() =>
        Assert.Equal(
            "A 3/30",
            Read("Survey,2024,|area,a,b|A,1,10|A,2,20", "--column positive=#2 --column tested=#3 --by #1").Groups()
        );

    [Theory]
    [InlineData("area,marital_status,seropositive|A,1,0|A,1,1|A,1,0|A,0,0")]
    [InlineData("area,Positive_r14,Total_r14|A,1,4")]
    [InlineData("area,Total antibody positive,Total tests (with valid results)|A,1,4")]
    [InlineData("area,+/-|A,1/3")]
    public void The_column_that_is_meant_is_chosen(string table) =>
        Assert.Equal("A 1/4", Read(table, "--by area").Groups());

    [Theory]
    [InlineData("area,Herds tested,Animals,Animals positive|A,50,1200,24", "'Animals': 1200")]
    [InlineData("area,Total,Positive,Negative,Not tested|A,1200,24,476,700", "negative=Negative")]
    [InlineData("area,vaccination_status,igg|A,yes,0|A,no,1|B,no,0", "'igg': 0, 1")]
    public void A_column_that_counts_something_else_is_not(string table, string suggestion) =>
        Read(table).Stops(suggestion);
}
