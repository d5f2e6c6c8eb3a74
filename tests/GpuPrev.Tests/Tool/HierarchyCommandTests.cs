using System.Text.Json;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public class HierarchyCommandTests
{
    private const string Groups = "positive,tested,se,sp\n10,100,0.7,0.95\n25,100,0.7,0.95\n18,100,0.7,0.95\n";

    [Fact]
    public void Apparent_is_a_perfect_test_even_when_the_table_has_columns_for_another() =>
        Assert.Equal(Pipe(Groups, "hierarchy - --se 1 --sp 1").Output, Pipe(Groups, "hierarchy - --apparent").Expect().Output);

    [Fact]
    public void A_warning_is_said_once_and_kept_in_the_summary()
    {
        using var scratch = new Scratch();
        Outcome outcome = Pipe("positive,tested\n2,2000\n0,1500\n40,1800\n", "hierarchy - --se 0.9 --sp 190/200 --summary", scratch["fit.json"]).Expect();
        JsonElement summary = JsonDocument.Parse(File.ReadAllText(scratch["fit.json"])).RootElement;
        string warning = summary.GetProperty("warnings")[0].GetString();
        Assert.Equal("out-of-range", summary.GetProperty("status").GetString());
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains(warning));
    }
}
