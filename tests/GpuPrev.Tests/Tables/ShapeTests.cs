using static GpuPrev.Tests.Support.Published;

namespace GpuPrev.Tests.Tables;

public class ShapeTests
{
    [Theory]
    [InlineData("fraction.csv")]
    [InlineData("count-with-percent.csv")]
    [InlineData("age,n/N (%)|Young,7/140 (5.0)|Old,11 / 95 (11.6)")]
    [InlineData("age,Seroprevalence|Young,5.0% (7/140)|Old,11.6% (11 of 95)")]
    [InlineData("age,positive/negative|Young,7/133|Old,11/84")]
    [InlineData("age,tested/positive|Young,140/7|Old,95/11")]
    [InlineData("age;No. (%) positive;No. (%) tested|Young;7 (5,0);140 (59,6)|Old;11 (11,6%);95 (40,4)")]
    [InlineData("age,positive,tested|Young,7*,140|Old,11,95†")]
    public void Two_figures_in_a_cell_are_parted(string table) =>
        Assert.Equal([7 / 140.0, 11 / 95.0], Read(table).Apparent(), (first, second) =>
            Math.Abs(first - second) < 1e-13
        );

    [Theory]
    [InlineData("age,Positive (95% CI),tested|Young,5 (2-10),140|Old,12 (6-20),95")]
    [InlineData("week/year,tested|7/2024,140|11/2024,95")]
    public void What_only_looks_so_is_refused(string table) => Read(table).Stops("no column holds 'positive'");

    [Fact]
    public void A_percentage_gives_its_count()
    {
        List<Row> rows = Read("percent.csv", "--column percent=Infected~(%)").Expect().Rows;
        Assert.Equal([("5", ""), ("2", "")], rows.Select(row => (row["positive"], row["note"])));
    }

    [Theory]
    [InlineData("percent", "12.5", 4000, "500", "ok", "could be 498 to 502")]
    [InlineData("percent", "13.1", 40, "", "invalid", "no count of 40 rounds to 13.1")]
    [InlineData("percent", "120", 40, "", "invalid", "not a percentage")]
    [InlineData("percent", "33.3 (12-60)", 15, "5", "ok", "")]
    [InlineData("percent", "NA", 40, "", "no-data", "missing")]
    [InlineData("proportion", "0.333333343", 300, "100", "ok", "")]
    public void Its_rounding_is_respected(
        string role,
        string share,
        int tested,
        string positive,
        string status,
        string note
    )
    {
        Row row = Read($"site,share,tested|A,{share},{tested}", $"--column {role}=share").Rows.Single();
        Assert.Equal((positive, status), (row["positive"], row["status"]));
        Assert.Contains(note, row["note"]);
    }

    [Fact]
    public void Positives_may_be_a_sum_of_columns()
    {
        Assert.Equal([0.05, 0.07], Read("two-types.csv", "--column positive=type~A+type~B").Apparent());
        Assert.Equal([0.05], Read("IgG+,IgM+,neg|3,2,95", "--column positive=IgG+~+~IgM+").Apparent());
        Read("two-types.csv", "--column positive=type~A+type~A").Stops("no such column");
    }

    [Fact]
    public void Suppression_codes_are_no_data()
    {
        Assert.Equal(
            ["ok", .. Enumerable.Repeat("no-data", 6)],
            Read("suppressed.csv", "--missing=-5").Expect().Rows.Select(row => row["status"])
        );
        Assert.Contains("--missing=-5", Read("suppressed.csv").Expect(3).Rows[2]["note"]);
        Assert.Equal("no-data", Read("positive,tested|999,4000", "--missing 999").Expect().Rows[0]["status"]);
    }

    [Fact]
    public void Persons_without_groups_are_one_survey() => Assert.Equal("1 1/3", Read("one-group.csv").Groups());

    [Theory]
    [InlineData("area,result,count|A,Positive,3|A,Negative,97|A,Total,100", "", "A 3/100")]
    [InlineData("id,area,result,count|7,A,Positive,3|9,A,Negative,97", "--no-doubt count", "A 1/2")]
    [InlineData("id,area,result,count|7,A,Positive,3|9,A,Negative,97", "--column count=count", "A 3/100")]
    public void A_row_of_results_may_stand_for_many_persons(string table, string flags, string expected) =>
        Assert.Equal(expected, Read(table, "--by area " + flags).Groups());

    [Theory]
    [InlineData("NR")]
    [InlineData("ND")]
    [InlineData("<10")]
    public void A_code_that_may_be_a_negative_result_is_not_taken_for_none(string code) =>
        Read($"id,result|1,positive|2,{code}").Stops($"is '{code}' positive?");

    [Theory]
    [InlineData("5¹", "ok")]
    [InlineData("5*", "ok")]
    [InlineData("10²", "invalid")]
    [InlineData("1a", "invalid")]
    public void A_count_may_have_a_footnotes_mark(string count, string status) =>
        Assert.Equal(status, Read($"area,positive,tested|A,{count},200|B,1,20|C,2,20").Rows[0]["status"]);

    [Fact]
    public void A_rate_per_thousand_is_not_offered_as_a_percentage() =>
        Assert.DoesNotContain("For example", Read("area,tested,positive per 1000|A,500,12|B,800,25").Expect(2).Error);
}
