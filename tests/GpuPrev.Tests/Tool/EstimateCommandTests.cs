using System.Text.Json;
using GpuPrev.Tests.Gpu;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public sealed class EstimateCommandTests : IDisposable
{
    private static readonly string Regions = Repository.Example("regions.csv");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [FactNeeding(Needs.SharedData)]
    public void All_REACT_2_districts_match_their_published_columns()
    {
        var rows = Run("estimate --se 0.844 --sp 0.986 --method wilson", Repository.Shared("react2_lad_prev.csv")).Expect().Rows;
        Assert.Equal(315, rows.Count);
        Assert.All(rows, row => Assert.All(
            new[] { ("Prevalence", "estimate"), ("input_Lower", "lower"), ("input_Upper", "upper") }, pair => Assert.Equal(row.Number(pair.Item1), 100 * row.Number(pair.Item2), 0.00501)));
    }

    [FactNeeding(Needs.SharedData)]
    public void Both_real_files_are_scored_by_every_method_with_no_column_flags()
    {
        Assert.Equal(315 * 7, Run("estimate --se 38/45 --sp 493/500 --method all", Repository.Shared("react2_lad_prev.csv")).Expect().Rows.Count);
        var outcome = Run("estimate --se 90/100 --sp 999/1000 --method all", Repository.Shared("SARS-CoV-2-PCR-Testungen_in_Deutschland.xlsx")).Expect();
        Assert.Contains("positive = 'tests_positive', tested = 'tests_total'", outcome.Error);
        Assert.Equal(172 * 7, outcome.Rows.Count);
        Assert.Equal(1722.0 / 69493, outcome.Rows[0].Number("apparent"), 1e-12);
    }

    [Fact]
    public void The_columns_are_the_inputs_and_then_ours()
    {
        var outcome = Pipe("id,Status,positive,tested\n007,\"a, \"\"b\"\"\",4,130\n", "estimate - --se 50/100 --sp 0.995 --method sterne,bayes").Expect();
        Assert.StartsWith("id,input_Status,positive,tested,method,estimate,lower,upper,apparent,unclipped,status,note,sd,median,prob_zero,prob_above,rhat,ess,mcse\n007,\"a, \"\"b\"\"\",4,130,sterne,", outcome.Output);
        Assert.Equal(0.0112666795158303, outcome.Rows[0].Number("lower"), 1e-14);
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("ignores the stated uncertainty"));
    }

    [Fact]
    public void Bad_rows_are_kept_with_their_reasons()
    {
        var rows = Pipe("name,positive,tested,se\na,4,130,0.9\nb,11,10,0.9\nc,-1,10,0.9\nd,<5,10,0.9\ne,2.5,10,0.9\nf,1,10,0.01\ng,0,0,0.9\nh,i,1,10,0.9\nj,1,10,\n", "estimate - --sp 0.99").Expect(3).Rows;
        Assert.Equal(["ok", "invalid", "invalid", "no-data", "invalid", "invalid", "no-data", "invalid", "no-data"], rows.Select(row => row["status"]));
        Assert.All(rows[1..], row => Assert.True(row["note"] != "" && row["lower"] == ""));
    }

    [Fact]
    public void Columns_can_give_each_row_its_own_settings()
    {
        string table = "positive,tested,x_se,n_se,spec,L,P,W\n50,1557,81,100,489/500,90%,\"beta(1.5,20)\",0.1\n";
        var row = Assert.Single(Pipe(table, "estimate - --column level=L --column prior=P --column infected=W").Expect().Rows);
        var flagged = Run("estimate --positive 50 --tested 1557 --se 81/100 --sp 489/500 --level 0.9 --prior beta(1.5,20) --infected 0.1").Expect().Rows[0];
        Assert.Equal((flagged["estimate"], flagged["upper"]), (row["estimate"], row["upper"]));
        Assert.Equal(0.9594, row.Number("prob_zero"), 0.005);
    }

    [Fact]
    public void Threads_and_row_order_change_no_byte()
    {
        string[] rows = [.. Enumerable.Range(0, 700).Select(row => $"{row % 90},{100 + row}")];
        string[] Score(IEnumerable<string> lines, int threads) =>
            Pipe("positive,tested\n" + string.Join('\n', lines), $"estimate - --se 45/50 --sp 98/100 --method bayes --ess 500 --threads {threads}").Expect().Output.Trim().Split('\n')[1..];
        Assert.Equal(Score(rows, 1), Score(rows, 5));
        Assert.Equal(Score(rows, 1), Score(rows.Reverse(), 2).Reverse());
    }

    [Theory]
    [InlineData("estimate --positive 4 --tested 130 --sp 0.9", "sensitivity is needed")]
    [InlineData("estimate --positive 4 --se 0.9 --sp 0.9", "--positive and --tested")]
    [InlineData("estimate absent.csv --se 0.9 --sp 0.9", "no file 'absent.csv'")]
    [InlineData("estimate --positive 4 --tested 130 --se 1.5 --sp 0.9", "--se:")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --method exact", "not one of wald")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --level 1", "between 0 and 1")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --sed 3", "no option --sed")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --backend cuda --device 99", "cuda back end cannot be used")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --side upper --method blaker", "no one-sided limit")]
    [InlineData("estimate --positive 4 --tested 130 --se 9/10 --sp 0.9 --population 500", "needs the exact methods")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 -o out.xls", "the formats are")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 -o no/such/out.csv", "folder that exists")]
    [InlineData("frobnicate", "--help")]
    public void A_wrong_call_exits_with_2_and_names_the_mend(string line, string mend)
    {
        var outcome = Run(line).Expect(2);
        Assert.Contains(mend, outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void A_failure_in_mid_run_leaves_the_old_output_and_no_partial_file()
    {
        string input = _scratch.Write("in.csv", "positive,tested\n" + string.Concat(Enumerable.Repeat("4,130\n", 20_000)) + "4,1.300\n"), output = _scratch.Write("out.csv", "old");
        Assert.Contains("line 20002, column 'tested'", Run("estimate --se 0.9 --sp 0.99", input, "-o", output).Expect(2).Error);
        var failing = Call(Words("estimate --se 0.9 --sp 0.99 --backend cuda", Regions, "-o", output), device: () => new WatchedWorkbench { OnLaunch = _ => throw new BackendException("the card failed") });
        Assert.Contains("the card failed", failing.Expect(1).Error);
        Assert.Contains("would overwrite the input", Run("estimate --se 0.9 --sp 0.99", input, "-o", input).Expect(2).Error);
        Assert.Equal("old", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void A_million_rows_stream_through_a_small_heap_in_any_locale()
    {
        File.WriteAllLines(_scratch["in.csv"], Enumerable.Range(0, 1_000_000).Select(row => $"region {row},{row % 50},{50 + (row % 1000)}").Prepend("name,positive,tested"));
        string[] words = [Gpuprev.Assembly, .. Words("estimate --se 0.9 --sp 0.99 --threads 2", _scratch["in.csv"], "-o", _scratch["out.csv"])];
        Shell.Finish(Shell.Start("dotnet", words, null, ("DOTNET_GCHeapHardLimit", "0x2000000"), ("LC_ALL", "de_DE.UTF-8"))).Expect();
        Assert.StartsWith("region 999999,49,1049,blaker,0.04", File.ReadLines(_scratch["out.csv"]).ElementAt(1_000_000));
    }

    [Fact]
    public void A_screen_gets_percentages_and_no_control_characters()
    {
        string screen = Call(Words("estimate - --se 0.5 --sp 0.995"), "name,positive,tested\n[red]\u001b[2J,4,130\nb,0,130\n"u8.ToArray(), onScreen: true).Expect().Output;
        Assert.Contains("[red]", screen);
        Assert.Contains("13.98%", screen);
        Assert.Contains("(1) fewer positives", screen);
        Assert.DoesNotContain('\u001b', screen);
    }

    [TheoryNeeding("script", "stty")]
    [InlineData(80)]
    [InlineData(100)]
    public void A_narrow_terminal_drops_columns_and_breaks_no_row(int width)
    {
        string line = $"stty cols {width}; dotnet \"$TOOL\" estimate \"$TABLE\" --se 103/122 --sp 399/401 --ess 500";
        string screen = Shell.Finish(Shell.Start("script", ["-qec", line, "/dev/null"], null, ("TOOL", Support.Gpuprev.Assembly), ("TABLE", Regions))).Expect().Output;
        string row = Assert.Single(screen.Split("\r\n"), each => each.StartsWith("Cold Harbour", StringComparison.Ordinal));
        Assert.Matches(" 4 +394 bayes .* ok", row);
        Assert.InRange(row.Length, 0, width);
        Assert.Contains("Not shown, for room: mcse", screen);
    }

    [FactNeeding(Needs.RPosterior)]
    public void Rs_posterior_package_reads_the_draws_and_finds_the_same_figures()
    {
        var row = Run("estimate --positive 50 --tested 3330 --se 103/122 --sp 399/401 --draws", _scratch["draws.csv"]).Expect().Rows[0];
        const string Script = "d <- posterior::as_draws_df(read.csv(commandArgs(TRUE), check.names = FALSE)); x <- posterior::extract_variable_matrix(d, 'prevalence');"
            + "cat(ncol(x), mean(x), posterior::ess_mean(x), posterior::rhat(x), mean(d$se))";
        double[] figures = [.. Shell.Run("Rscript", "-e", Script, _scratch["draws.csv"]).Expect().Output.Split(' ').Select(word => double.Parse(word, null))];
        Assert.Equal(16, figures[0]);
        Assert.Equal(row.Number("estimate"), figures[1], 1e-7);
        Assert.InRange(figures[2] / row.Number("ess"), 0.75, 1.3);
        Assert.InRange(figures[3], 0.99, 1.01);
        Assert.Equal(104.0 / 124, figures[4], 0.01);
    }

    [Fact]
    public void Asking_for_draws_changes_no_result_and_names_each_row()
    {
        string line = "estimate --se 103/122 --sp 399/401 --ess 500";
        Assert.Equal(Run(line, Regions).Output, Run(line, Regions, "--draws", _scratch["draws.csv"]).Expect().Output);
        Assert.Contains("prevalence[12]", Row.Read(_scratch["draws.csv"])[0].Columns);
    }

    [Fact]
    public void Totals_go_beside_the_output()
    {
        Run("estimate --se 103/122 --sp 399/401 --weight population --total-by zone", Regions, "-o", _scratch["out.csv"]).Expect();
        List<Row> totals = Row.Read(_scratch["out.totals.csv"]), regions = Row.Read(Regions);
        Assert.Equal(["", "North", "South", "West"], totals.Select(row => row["zone"]));
        Assert.Equal(regions.Sum(row => row.Number("population") * row.Number("positive") / row.Number("tested")) / regions.Sum(row => row.Number("population")), totals[0].Number("apparent"), 1e-5);
    }

    [Fact]
    public void Hierarchies_by_a_column_come_out_as_they_would_alone()
    {
        const string Line = "hierarchy - --se 103/122 --sp 399/401 --threshold 0.05";
        string[] lines = File.ReadAllLines(Regions);
        var together = Pipe(string.Join('\n', lines), Line + " --by zone --summary", _scratch["all.json"], "--draws", _scratch["draws.csv"]).Expect().Rows;
        var alone = Pipe(string.Join('\n', lines.Where(line => line.Contains("South") || line == lines[0])), Line + " --summary", _scratch["one.json"]).Expect().Rows;
        Assert.Equal(alone.Select(row => row.ToString()), together.Where(row => row["zone"] == "South").Select(row => row.ToString()));
        JsonElement one = JsonDocument.Parse(File.ReadAllText(_scratch["one.json"])).RootElement, all = JsonDocument.Parse(File.ReadAllText(_scratch["all.json"])).RootElement;
        Assert.True(JsonElement.DeepEquals(one.GetProperty("parameters"), all.GetProperty("hierarchies")[1].GetProperty("parameters")));
        Assert.All(Words("mu psi se sp infected"), name => Assert.All(Words("mean sd lower upper rhat ess"), field => Assert.True(one.GetProperty("parameters").GetProperty(name).GetProperty(field).GetDouble() >= 0)));
        Assert.InRange(one.GetProperty("predictions").GetProperty("new_group").GetProperty("prob_below").GetDouble(), 0.05, 0.95);
        var draws = Row.Read(_scratch["draws.csv"]);
        Assert.Equal(together[4].Number("estimate"), draws.Average(row => row.Number("prevalence[5]")), 5 * together[4].Number("mcse"));
    }

    [Fact]
    public void A_hierarchy_never_assumes_a_perfect_test()
    {
        Assert.Contains("sensitivity is needed", Run("hierarchy", Repository.Example("dementia.csv")).Expect(2).Error);
        Assert.Equal(0.063045, Run("hierarchy --apparent --psi gamma(2,0.5)", Repository.Example("dementia.csv")).Expect().Rows[0].Number("estimate"), 5 * 0.0078 / Math.Sqrt(2000));
    }
}
