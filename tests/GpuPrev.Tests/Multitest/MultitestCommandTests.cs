using System.Text.Json;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Multitest;

public sealed class MultitestCommandTests : IDisposable
{
    private const string Counts = "herd,a,b,n|N,1,1,4|N,1,0,1|N,0,0,9|N,0,,2|S,1,1,8|S,0,1,3|S,0,0,2";
    private const string ByHerd = "--tests a,b --count n --by herd";

    // So few subjects cannot identify two unknown tests, so every fit of them is doubtful.
    private const int Doubtful = 3;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Subjects_give_what_their_counts_do_in_any_spelling()
    {
        IEnumerable<string> subjects =
            from row in Counts.Split('|').Skip(1)
            let cells = row.Split(',')
            from subject in Enumerable.Range(0, int.Parse(cells[3], null))
            select $"{cells[0]};{(cells[1] == "1" ? "Positive" : "neg")};{cells[2] switch { "1" => "+", "0" => "-", _ => "NA" }}";
        Outcome counted = Multitest(Counts, ByHerd).Expect(Doubtful);
        Assert.Equal(["N 16", "S 13"], counted.Rows.Select(row => $"{row["herd"]} {row["tested"]}"));
        Assert.Equal(
            counted.Output,
            Multitest($"Herd A;A;B|{string.Join('|', subjects)}".Replace("Herd A", "herd"), "--tests a,b --by herd")
                .Expect(Doubtful)
                .Output
        );
        Assert.Contains("'b' has no result for 2 subjects", counted.Error);
    }

    [Theory]
    [InlineData("|Total,1,1,12|Total,1,0,1|Total,0,0,11|Total,0,,2|Total,0,1,3")]
    [InlineData("|N,Total,,16|S,Total,,13")]
    [InlineData("|Total,,,29")]
    public void Totals_are_not_counted_again(string totals) =>
        Assert.Equal(
            Multitest(Counts, ByHerd).Expect(Doubtful).Output,
            Multitest(Counts + totals, ByHerd).Expect(Doubtful).Output
        );

    [Theory]
    [InlineData(
        "pop,a,b,n|P,pos,pos,40|P,pos,neg,10|P,pos,,50|P,neg,,900",
        "--tests a,b --se a=0.9 --se b=1 --sp b=1",
        "1000"
    )]
    [InlineData(
        "a,b,c,n|pos,pos,pos,43|pos,pos,neg,7|pos,neg,pos,15|pos,neg,neg,21|neg,pos,pos,18|neg,pos,neg,17|neg,neg,pos,24|neg,neg,neg,355",
        "--tests a,b,c",
        "500"
    )]
    public void No_pattern_is_taken_for_a_total_of_others(string table, string flags, string tested) =>
        Assert.Equal(tested, Multitest(table, $"--count n {flags}").Expect().Rows.Single()["tested"]);

    [Theory]
    [InlineData(Counts, "--tests a,x --count n", "--tests x: line 1 has no such column")]
    [InlineData(Counts, "--tests a --count n", "from two to five")]
    [InlineData(Counts, "--count n", "--tests stool,serum")]
    [InlineData(Counts, "--tests a,b --count b", "named twice")]
    [InlineData(Counts, $"{ByHerd} --se 0.9", "say which test")]
    [InlineData(Counts, $"{ByHerd} --sp c=0.9", "'c' is not one of the tests")]
    [InlineData(Counts, $"{ByHerd} --se a=0.9 --se A=0.8", "twice")]
    [InlineData(Counts, $"{ByHerd} --dependent a,a", "two different tests")]
    [InlineData(Counts + "|S,1,weak,1", ByHerd, "is 'weak' positive?")]
    [InlineData(Counts + "|S,1,0,<5", ByHerd, "line 9")]
    [InlineData(Counts + "|S,1,0,-2", ByHerd, "negative")]
    public void A_mistake_is_named(string table, string flags, string message) =>
        Multitest(table, flags).Stops(message);

    [Fact]
    public void A_forgotten_column_of_counts_stops_with_a_command_that_uses_it() =>
        Assert.Equal(
            ["16", "13"],
            Multitest(Counts, "--tests a,b --by herd").Pasted().Rows.Select(row => row["tested"])
        );

    [Fact]
    public void The_summary_the_draws_and_the_report_hold_every_parameter()
    {
        string[] outputs =
        [
            "--summary",
            _scratch["fit.json"],
            "--draws",
            _scratch["draws.csv"],
            "--report",
            _scratch["report.html"],
        ];
        Row first = Multitest(
                Counts.Replace("N,", "<b>N,"),
                $"{ByHerd} --dependent a,b --sp a=1 --threshold 0.2",
                outputs
            )
            .Expect(Doubtful)
            .Rows[0];
        using var summary = JsonDocument.Parse(File.ReadAllText(_scratch["fit.json"]));
        JsonElement parameters = summary.RootElement.GetProperty("parameters");
        List<Row> draws = Row.Read(_scratch["draws.csv"]);
        string report = File.ReadAllText(_scratch["report.html"]);

        Assert.Equal(
            ["se[a]", "sp[a]", "se[b]", "sp[b]", "cov_ill[a,b]", "cov_well[a,b]"],
            parameters.EnumerateObject().Select(each => each.Name)
        );
        Assert.False(summary.RootElement.GetProperty("identified").GetBoolean());
        Assert.Equal(
            29,
            summary
                .RootElement.GetProperty("patterns")
                .EnumerateArray()
                .Sum(pattern => pattern.GetProperty("observed").GetInt32())
        );
        Assert.Equal(
            parameters.GetProperty("se[b]").GetProperty("mean").GetDouble(),
            draws.Average(draw => draw.Number("se[b]")),
            1e-9
        );
        Assert.Equal(
            first.Number("prob_above"),
            draws.Average(draw => draw.Number("prevalence[<b>N]") > 0.2 ? 1.0 : 0),
            1e-9
        );
        Assert.Contains("Observed against expected patterns", report);
        Assert.Contains("cannot identify", report);
        Assert.DoesNotContain("<b>N", report);
    }

    private static Outcome Multitest(string table, string flags, params string[] more) =>
        Pipe(table.Replace('|', '\n'), $"multitest - --ess 500 {flags}", more);
}
