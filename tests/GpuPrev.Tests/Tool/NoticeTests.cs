using System.Text.Json;
using System.Text.RegularExpressions;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public sealed partial class NoticeTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_manual_has_a_line_for_each_code()
    {
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "notices.md"));
        Assert.Equal(
            Enum.GetValues<NoticeCode>().Select(Text.Name).Order(),
            LineOfCode()
                .Matches(page, page.IndexOf("## Codes", StringComparison.Ordinal))
                .Select(line => line.Groups[1].Value)
                .Order()
        );
    }

    [Fact]
    public void A_notice_lists_the_rows_that_it_touches()
    {
        const string Table = "area,positive,tested,population\nA,0,0,10\nB,0,0,10\nC,9,50,80\nD,0,0,0\nE,7,5,0\n";
        JsonElement[] notices = NoticesOf(Table, "estimate - --se 0.9 --sp 0.99 --weight population", exit: 3);
        JsonElement ofTotal = With("weight-without-data", notices);
        Assert.Equal("[[1,2],[4,4]]", With("none-tested", notices).GetProperty("rows").GetRawText());
        Assert.Equal("[[5,5]]", With("impossible-counts", notices).GetProperty("rows").GetRawText());
        Assert.Equal(
            ["totals", "warning", "doubtful"],
            ((string[])["table", "severity", "status"]).Select(name => ofTotal.GetProperty(name).GetString())
        );
        Assert.Equal(0.2, ofTotal.GetProperty("values").GetProperty("share").GetDouble(), 1e-12);
        Assert.False(With("columns-found", notices).TryGetProperty("rows", out _));
    }

    [Fact]
    public void No_row_is_lost_from_a_long_table()
    {
        const int Pairs = 120_000;
        string table = "positive,tested\n" + string.Concat(Enumerable.Repeat("0,0\n20,50\n", Pairs));
        var rows = NoticesOf(table, "estimate - --se 0.9 --sp 0.99 --method wilson", exit: 0)
            .Where(notice => notice.GetProperty("code").GetString() == "none-tested")
            .SelectMany(notice => notice.GetProperty("rows").EnumerateArray());
        Assert.Equal(Enumerable.Range(0, Pairs).Select(pair => (2 * pair) + 1), rows.Select(run => run[0].GetInt32()));
    }

    [Fact]
    public void A_stop_is_a_notice_that_names_its_settings()
    {
        JsonElement stop = With("wrong-call", NoticesOf("positive,tested\n1,9\n", "estimate - --sp 1", exit: 2));
        Assert.Equal("error", stop.GetProperty("severity").GetString());
        Assert.Contains("""{"setting":"se","value":"1"}""", stop.GetProperty("parts").GetRawText());
    }

    [Theory]
    [InlineData("--notices")]
    [InlineData("--read-plan")]
    public void A_record_never_overwrites_the_input(string flag)
    {
        string table = _scratch.Write("table.csv", "positive,tested\n1,9\n");
        Assert.Contains("would overwrite the input", Run("estimate --se 1 --sp 1", table, flag, table).Expect(2).Error);
        Assert.Equal("positive,tested\n1,9\n", File.ReadAllText(table));
    }

    [Fact]
    public void A_merge_gives_the_notices_of_a_whole_run()
    {
        string table = _scratch.Write("pools.csv", "positive,tested,pool_size\n3,20,5\n4,20,5\n0,0,5\n");
        string[] OfRows(string path) =>
            [.. Read(path).Where(notice => notice.TryGetProperty("rows", out _)).Select(notice => notice.GetRawText())];
        Run("estimate --se 0.9 --sp 1", table, "--notices", _scratch["whole.json"]).Expect(3);
        Run("estimate --se 0.9 --sp 1 --shard 1/1", table, "-o", _scratch["1.shard"]).Expect();
        Run("merge", _scratch["1.shard"], "--notices", _scratch["merged.json"]).Expect(3);
        Assert.Contains("\"setting\":\"column\"", OfRows(_scratch["whole.json"])[0]);
        Assert.Equal(OfRows(_scratch["whole.json"]), OfRows(_scratch["merged.json"]));
    }

    [Fact]
    public void The_read_plan_shows_what_was_found()
    {
        const string Table =
            "Survey of 2024\n\narea;result;n\nA;pos;3\nA;neg;17\nB;pos;5\nB;neg;20\nTotal;pos;8\nTotal;neg;37\n";
        Pipe(Table, "estimate - --se 1 --sp 1 --by area --read-plan", _scratch["plan.json"]).Expect();
        JsonElement plan = JsonElement.Parse(File.ReadAllText(_scratch["plan.json"]))[0];
        IEnumerable<string> Each(string list, string field) =>
            plan.GetProperty(list).EnumerateArray().Select(item => item.GetProperty(field).ToString());
        Assert.Equal(
            (";", 3, 1),
            (
                plan.GetProperty("separator").GetString(),
                plan.GetProperty("header_line").GetInt32(),
                plan.GetProperty("skipped_lines")[0].GetInt32()
            )
        );
        Assert.Equal(["", "result", "count"], Each("columns", "role"));
        Assert.Equal(["positive", "negative"], Each("codes", "meaning"));
        Assert.Equal(["labelled-and-sums-agree"], Each("totals_left_out", "evidence"));
        Assert.Equal([8, 9], plan.GetProperty("totals_left_out")[0].GetProperty("lines").Deserialize<int[]>());
    }

    private static JsonElement With(string code, JsonElement[] notices) =>
        Assert.Single(notices, notice => notice.GetProperty("code").GetString() == code);

    private static JsonElement[] Read(string path) =>
        [.. JsonElement.Parse(File.ReadAllText(path)).GetProperty("notices").EnumerateArray()];

    [GeneratedRegex(@"^\| `([a-z-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex LineOfCode();

    private JsonElement[] NoticesOf(string table, string call, int exit)
    {
        Pipe(table, call, "--notices", _scratch["notices.json"]).Expect(exit);
        return Read(_scratch["notices.json"]);
    }
}
