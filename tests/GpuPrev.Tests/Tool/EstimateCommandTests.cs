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
        var rows = Run("estimate --se 0.844 --sp 0.986 --method wilson", Repository.Shared("react2_lad_prev.csv"))
            .Expect()
            .Rows;
        Assert.Equal(315, rows.Count);
        foreach (Row row in rows)
        {
            const double Rounding = 0.00501;
            Assert.Equal(row.Number("Prevalence"), 100 * row.Number("estimate"), Rounding);
            Assert.Equal(row.Number("input_Lower"), 100 * row.Number("lower"), Rounding);
            Assert.Equal(row.Number("input_Upper"), 100 * row.Number("upper"), Rounding);
        }
    }

    [FactNeeding(Needs.SharedData)]
    public void REACT_2_is_scored_by_every_method_with_no_column_flags()
    {
        var outcome = Run("estimate --se 38/45 --sp 493/500 --method all", Repository.Shared("react2_lad_prev.csv"))
            .Expect(3);
        Assert.Equal(315 * 7, outcome.Rows.Count);
    }

    [FactNeeding(Needs.SharedData)]
    public void The_RKI_workbook_is_scored_by_every_method_with_no_column_flags()
    {
        string workbook = Repository.Shared("SARS-CoV-2-PCR-Testungen_in_Deutschland.xlsx");
        var outcome = Run("estimate --se 90/100 --sp 999/1000 --method all", workbook).Expect(3);
        Assert.Contains("positive = 'tests_positive', tested = 'tests_total'", outcome.Error);
        Assert.Equal(172 * 7, outcome.Rows.Count);
        Assert.Equal(1722.0 / 69493, outcome.Rows[0].Number("apparent"), 1e-12);
    }

    [Fact]
    public void The_columns_are_the_inputs_and_then_ours()
    {
        var outcome = Pipe(
                "id,Status,positive,tested\n007,\"a, \"\"b\"\"\",4,130\n",
                "estimate - --se 50/100 --sp 0.995 --method sterne,bayes"
            )
            .Expect();
        Assert.StartsWith(
            "id,input_Status,positive,tested,method,estimate,lower,upper,apparent,unclipped,status,note,sd,median,prob_zero,prob_above,rhat,ess,mcse\n007,\"a, \"\"b\"\"\",4,130,sterne,",
            outcome.Output
        );
    }

    [Fact]
    public void Limits_are_written_to_thirteen_digits()
    {
        var outcome = Run("estimate --positive 4 --tested 130 --se 0.5 --sp 0.995 --method sterne").Expect();
        Assert.Equal(0.0112666795158303, outcome.Rows[0].Number("lower"), 1e-14);
    }

    [Fact]
    public void A_method_that_ignores_the_tests_uncertainty_is_named_once()
    {
        var outcome = Run("estimate --se 50/100 --sp 0.995 --method sterne,bayes", Regions).Expect(3);
        Assert.Equal(
            ["sterne"],
            outcome.Rows.Where(row => row["status"] == "doubtful").Select(row => row["method"]).Distinct()
        );
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("ignores the stated uncertainty"));
    }

    [Fact]
    public void Bad_rows_are_kept_with_their_reasons()
    {
        var rows = Pipe(
                "name,positive,tested,se\na,4,130,0.9\nb,11,10,0.9\nc,-1,10,0.9\nd,<5,10,0.9\ne,2.5,10,0.9\n"
                    + "f,1,10,0.01\ng,0,0,0.9\nh,i,1,10,0.9\nj,1,10,\n",
                "estimate - --sp 0.99"
            )
            .Expect(3)
            .Rows;
        Assert.Equal(
            ["ok", "invalid", "invalid", "no-data", "invalid", "invalid", "no-data", "invalid", "no-data"],
            rows.Select(row => row["status"])
        );
        Assert.All(rows[1..], row => Assert.True(row["note"] != "" && row["lower"] == ""));
    }

    [Fact]
    public void Columns_can_give_each_row_its_own_settings()
    {
        string table = "positive,tested,x_se,n_se,spec,L,P,W\n50,1557,81,100,489/500,90%,\"beta(1.5,20)\",0.1\n";
        var row = Assert.Single(
            Pipe(table, "estimate - --column level=L --column prior=P --column infected=W").Expect().Rows
        );
        var flagged = Run(
                "estimate --positive 50 --tested 1557 --se 81/100 --sp 489/500 --level 0.9 --prior "
                    + "beta(1.5,20) --infected 0.1"
            )
            .Expect()
            .Rows[0];
        Assert.Equal((flagged["estimate"], flagged["upper"]), (row["estimate"], row["upper"]));
        Assert.Equal(0.9594, row.Number("prob_zero"), 0.005);
    }

    [Fact]
    public void Threads_change_no_byte()
    {
        Assert.Equal(Score(ManyRows(), threads: 1), Score(ManyRows(), threads: 5));
    }

    [Fact]
    public void Row_order_changes_no_byte()
    {
        Assert.Equal(Score(ManyRows(), threads: 1), Score(ManyRows().Reverse(), threads: 2).Reverse());
    }

    [Fact]
    public void A_million_rows_stream_through_a_small_heap_in_any_locale()
    {
        File.WriteAllLines(
            _scratch["in.csv"],
            Enumerable
                .Range(0, 1_000_000)
                .Select(row => $"region {row},{row % 50},{50 + (row % 1000)}")
                .Prepend("name,positive,tested")
        );
        string[] words =
        [
            Gpuprev.Assembly,
            .. Words("estimate --se 0.9 --sp 0.99 --threads 2", _scratch["in.csv"], "-o", _scratch["out.csv"]),
        ];
        Shell
            .Finish(
                Shell.Start("dotnet", words, null, ("DOTNET_GCHeapHardLimit", "0x2000000"), ("LC_ALL", "de_DE.UTF-8"))
            )
            .Expect();
        Assert.StartsWith(
            "region 999999,49,1049,blaker,0.04",
            File.ReadLines(_scratch["out.csv"]).ElementAt(1_000_000)
        );
    }

    [Fact]
    public void Totals_go_beside_the_output()
    {
        Run(
                "estimate --se 103/122 --sp 399/401 --weight population --total-by zone",
                Regions,
                "-o",
                _scratch["out.csv"]
            )
            .Expect();
        List<Row> totals = Row.Read(_scratch["out.totals.csv"]);
        List<Row> regions = Row.Read(Regions);
        Assert.Equal(["", "North", "South", "West"], totals.Select(row => row["zone"]));
        double positives = regions.Sum(row => row.Number("population") * row.Number("positive") / row.Number("tested"));
        double people = regions.Sum(row => row.Number("population"));
        Assert.Equal(positives / people, totals[0].Number("apparent"), 1e-5);
    }

    private static IEnumerable<string> ManyRows() => Enumerable.Range(0, 700).Select(row => $"{row % 90},{100 + row}");

    private static IEnumerable<string> Score(IEnumerable<string> rows, int threads)
    {
        string table = "positive,tested\n" + string.Join('\n', rows);
        var outcome = Pipe(table, $"estimate - --se 45/50 --sp 98/100 --method bayes --ess 500 --threads {threads}")
            .Expect();
        return outcome.Output.Trim().Split('\n').Skip(1);
    }
}
