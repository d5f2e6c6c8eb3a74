using GpuPrev.Tests.Gpu;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public sealed class FailureTests : IDisposable
{
    private static readonly string Regions = Repository.Example("regions.csv");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("estimate --positive 4 --tested 130 --sp 0.9", "sensitivity is needed")]
    [InlineData("estimate --positive 4 --se 0.9 --sp 0.9", "--positive and --tested")]
    [InlineData("estimate absent.csv --se 0.9 --sp 0.9", "no file 'absent.csv'")]
    [InlineData("estimate --positive 4 --tested 130 --se 1.5 --sp 0.9", "--se:")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --method exact", "not one of wald")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --level 1", "between 0 and 1")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --sed 3", "no option --sed")]
    [InlineData(
        "estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --backend cuda --device 99",
        "cuda back end cannot be used"
    )]
    [InlineData(
        "estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 --side upper --method blaker",
        "no one-sided limit"
    )]
    [InlineData("estimate --positive 4 --tested 130 --se 9/10 --sp 0.9 --population 500", "needs the exact methods")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 -o out.xls", "the formats are")]
    [InlineData("estimate --positive 4 --tested 130 --se 0.9 --sp 0.9 -o no/such/out.csv", "folder that exists")]
    [InlineData("frobnicate", "--help")]
    public void A_wrong_call_exits_with_2_and_names_the_remedy(string line, string remedy)
    {
        var outcome = Run(line).Expect(2);
        Assert.Contains(remedy, outcome.Error);
        Assert.Empty(outcome.Output);
    }

    [Fact]
    public void A_bad_cell_in_mid_run_leaves_the_old_output_and_no_partial_file()
    {
        string goodRows = string.Concat(Enumerable.Repeat("4,130\n", 20_000));
        string input = _scratch.Write("in.csv", "positive,tested\n" + goodRows + "4,1.300\n");
        string output = _scratch.Write("out.csv", "old");
        var outcome = Run("estimate --se 0.9 --sp 0.99", input, "-o", output).Expect(2);
        Assert.Contains("line 20002, column 'tested'", outcome.Error);
        Assert.Equal("old", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(_scratch.Folder).Length);
    }

    [Fact]
    public void A_failing_card_leaves_the_old_output_and_no_partial_file()
    {
        string output = _scratch.Write("out.csv", "old");
        static WatchedExecutor Failing() => new() { OnLaunch = _ => throw new BackendException("the card failed") };
        var outcome = Call(Words("estimate --se 0.9 --sp 0.99 --backend cuda", Regions, "-o", output), device: Failing)
            .Expect(1);
        Assert.Contains("the card failed", outcome.Error);
        Assert.Equal("old", File.ReadAllText(output));
        Assert.Single(Directory.GetFiles(_scratch.Folder));
    }

    [Fact]
    public void The_input_is_never_overwritten()
    {
        const string Table = "positive,tested\n4,130\n";
        string input = _scratch.Write("in.csv", Table);
        var outcome = Run("estimate --se 0.9 --sp 0.99", input, "-o", input).Expect(2);
        Assert.Contains("would overwrite the input", outcome.Error);
        Assert.Equal(Table, File.ReadAllText(input));
    }
}
