using System.Text.Json;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public sealed class HierarchyCommandTests : IDisposable
{
    private const string Groups = "positive,tested,se,sp\n10,100,0.7,0.95\n25,100,0.7,0.95\n18,100,0.7,0.95\n";

    private const string Line = "hierarchy - --se 103/122 --sp 399/401 --threshold 0.05";

    private static readonly string[] Regions = File.ReadAllLines(Repository.Example("regions.csv"));

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Hierarchies_by_a_column_come_out_as_they_would_alone()
    {
        var south = Regions.Where(line => line.Contains("South")).Prepend(Regions[0]);
        var alone = Fit(south, "--summary", _scratch["alone.json"]);
        var together = Fit(Regions, "--by", "zone", "--summary", _scratch["together.json"])
            .Where(row => row["zone"] == "South");
        Assert.Equal(alone.Select(row => row.ToString()), together.Select(row => row.ToString()));

        JsonElement southAmongOthers = Summary("together.json").GetProperty("hierarchies")[1];
        Assert.True(
            JsonElement.DeepEquals(
                Summary("alone.json").GetProperty("parameters"),
                southAmongOthers.GetProperty("parameters")
            )
        );
    }

    [Fact]
    public void The_summary_has_every_figure_of_every_parameter()
    {
        Fit(Regions, "--summary", _scratch["fit.json"]);
        JsonElement parameters = Summary("fit.json").GetProperty("parameters");
        foreach (string name in Words("mu psi se sp infected"))
        {
            JsonElement parameter = parameters.GetProperty(name);
            Assert.All(Words("mean sd lower upper rhat ess"), field =>
                Assert.True(parameter.GetProperty(field).GetDouble() >= 0)
            );
        }
    }

    [Fact]
    public void The_summary_predicts_a_new_group_against_the_threshold()
    {
        Fit(Regions, "--summary", _scratch["fit.json"]);
        JsonElement newGroup = Summary("fit.json").GetProperty("predictions").GetProperty("new_group");
        Assert.InRange(newGroup.GetProperty("prob_below").GetDouble(), 0.05, 0.95);
    }

    [Fact]
    public void Draws_are_numbered_by_the_tables_rows_across_hierarchies()
    {
        Row fifth = Fit(Regions, "--by", "zone", "--draws", _scratch["draws.csv"])[4];
        double mean = Row.Read(_scratch["draws.csv"]).Average(row => row.Number("prevalence[5]"));
        Assert.Equal(fifth.Number("estimate"), mean, 5 * fifth.Number("mcse"));
    }

    [Fact]
    public void A_perfect_test_is_never_assumed()
    {
        Assert.Contains(
            "sensitivity and specificity are needed",
            Run("hierarchy", Repository.Example("dementia.csv")).Expect(2).Error
        );
    }

    [Fact]
    public void Apparent_gives_the_reference_value_for_the_dementia_studies()
    {
        const double StandardDeviation = 0.0078;
        Row first = Run("hierarchy --apparent --psi gamma(2,0.5)", Repository.Example("dementia.csv")).Expect().Rows[0];
        Assert.Equal(0.063045, first.Number("estimate"), 5 * StandardDeviation / Math.Sqrt(2000));
    }

    [Fact]
    public void Apparent_is_a_perfect_test_even_when_the_table_has_columns_for_another() =>
        Assert.Equal(
            Pipe(Groups, "hierarchy - --se 1 --sp 1").Output,
            Pipe(Groups, "hierarchy - --apparent").Expect().Output
        );

    [Fact]
    public void A_warning_is_said_once_and_kept_in_the_summary()
    {
        Outcome outcome = Pipe(
                "positive,tested\n2,2000\n0,1500\n40,1800\n",
                "hierarchy - --se 0.9 --sp 190/200 --summary",
                _scratch["fit.json"]
            )
            .Expect();
        JsonElement summary = Summary("fit.json");
        string warning = summary.GetProperty("warnings")[0].GetString();
        Assert.Equal("out-of-range", summary.GetProperty("status").GetString());
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains(warning));
    }

    private static List<Row> Fit(IEnumerable<string> table, params string[] flags) =>
        Pipe(string.Join('\n', table), Line, flags).Expect().Rows;

    private JsonElement Summary(string name) => JsonDocument.Parse(File.ReadAllText(_scratch[name])).RootElement;
}
