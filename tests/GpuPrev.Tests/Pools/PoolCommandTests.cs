using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Pools;

public sealed class PoolCommandTests : IDisposable
{
    private const string ByTrap = "--by trap --column pool_size=size";
    private const string Singles = "trap,size,result|A,50,pos|A,25,neg|B,20,neg|A,10,neg|A,5,neg|B,20,pos|B,20,neg";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    /// <summary>No positive among N individuals has the chance (1 - p)^N.</summary>
    [Fact]
    public void With_no_positive_pool_the_upper_limit_is_the_exact_one()
    {
        Row row = Published.Read("negative-pools.csv", ByTrap).Expect().Rows.Single();
        Assert.Equal(1 - Math.Pow(0.025, 1 / row.Number("individuals")), row.Number("upper"), 1e-9);
        Assert.Equal(0.0402, row.Number("upper"), 5e-5);
    }

    [Fact]
    public void Each_group_gets_one_row()
    {
        List<Row> rows = Published.Read(Singles, ByTrap).Expect().Rows;
        Assert.Equal(["trap", "size", "positive", "tested", "individuals", "method"], rows[0].Columns.Take(6));
        Assert.Equal(
            ["A 5 to 50 1 4 90 firth", "B 20 1 3 60 firth"],
            rows.Select(row => string.Join(' ', row.Columns.Take(6).Select(name => row[name])))
        );
        Assert.Equal(0.01257911, rows[0].Number("estimate"), 1e-8);
    }

    [Fact]
    public void Rows_of_counts_give_what_their_pools_do_and_a_total_is_left_out()
    {
        const string Counts = "trap,size,positive,tested|A,50,1,1|A,25,0,1|A,10,0,1|A,5,0,1|B,20,1,3|Total,,2,7";
        const string Flags = $"{ByTrap} --method firth,bayes";
        Assert.Equal(Published.Read(Singles, Flags).Expect().Output, Published.Read(Counts, Flags).Expect().Output);
    }

    [Fact]
    public void Equal_sizes_keep_their_columns_and_their_method()
    {
        Row row = Published.Read("trap,size,result|B,20,neg|B,20,pos|B,20,neg", ByTrap).Expect().Rows.Single();
        Row single = Run("estimate --positive 1 --tested 3 --pool-size 20 --se 1 --sp 1").Expect().Rows.Single();
        Assert.Equal($"B 20 {single}", $"{row}");
    }

    [Theory]
    [InlineData("A,,neg", "no-data", "line 9: column 'size' is blank")]
    [InlineData("A,0,neg", "invalid", "at least one sample")]
    [InlineData("A,2.5,neg", "invalid", "not a whole number")]
    [InlineData("A,,", "ok", "")]
    public void A_bad_size_spoils_its_own_group_only(string line, string status, string note)
    {
        List<Row> rows = Published.Read($"{Singles}|{line}", ByTrap).Rows;
        Assert.Equal((status, "ok"), (rows[0]["status"], rows[1]["status"]));
        Assert.Contains(note, rows[0]["note"]);
    }

    [Theory]
    [InlineData("trap,size,No. of pools,No. tested,No. positive|A,50,10,500,2|A,25,3,75,0", "tested=No. of pools")]
    [InlineData("trap,size,tested,positive|A,50,50,1|A,25,25,0", "result=positive")]
    [InlineData("trap,size,result|A,10,1|A,20,0|B,15,0|Total,45,1", "--subtotals drop")]
    public void Individuals_are_never_taken_for_pools(string table, string remedy) =>
        Published.Read(table, ByTrap).Stops(remedy);

    [Theory]
    [InlineData("trap,size,result|A,10,1|A,20,0|A Total,30,1|B,15,0|Total,45,1", "--subtotals drop")]
    [InlineData("trap,size,positive,tested|A,10,1,1|A,20,0,1|A,Total,1,2|B,15,0,1", "")]
    public void Totals_of_pools_are_left_out(string table, string flags) =>
        Assert.Equal("A 1/2, B 0/1", Published.Read(table, $"{ByTrap} {flags}").Groups());

    [Fact]
    public void A_column_of_sizes_that_was_not_chosen_is_pointed_out() =>
        Assert.Contains(
            "--column pool_size=pool_n",
            Published.Read(Singles.Replace("size", "pool_n"), "--by trap").Expect(3).Rows[0]["note"]
        );

    [Fact]
    public void A_screen_and_a_report_show_rates_and_a_file_keeps_proportions()
    {
        string[] words = Words($"estimate - --se 1 --sp 1 {ByTrap} --per 1000 --report", _scratch["report.html"]);
        byte[] input = System.Text.Encoding.UTF8.GetBytes(Singles.Replace('|', '\n'));
        string screen = Call(words, input, onScreen: true).Expect().Output;
        Assert.Matches(@"12\.58 +0\.7262 +78\.28 +25\.00%", screen);
        Assert.Contains("per 1,000", screen);
        Assert.Contains(">12.58</td>", File.ReadAllText(_scratch["report.html"]));
        Assert.Equal(0.01257911, Call(words, input).Expect().Rows[0].Number("estimate"), 1e-8);
    }

    [Fact]
    public void Shards_merge_into_the_whole_run()
    {
        string[] job = Words(
            "estimate --by trap,week --column pool_size=size --se 88/95 --sp 497/500",
            Repository.Example("pools.csv")
        );
        Call([.. job, "--shard", "1/2", "-o", _scratch["1.shard"]]).Expect();
        Call([.. job, "--shard", "2/2", "-o", _scratch["2.shard"]]).Expect();
        Assert.Equal(Call(job).Expect().Output, Run("merge", _scratch["1.shard"], _scratch["2.shard"]).Expect().Output);
    }
}
