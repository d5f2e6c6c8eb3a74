using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Tool;

public sealed class DrawsTests : IDisposable
{
    private static readonly string Regions = Repository.Example("regions.csv");

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [FactNeeding(Needs.RPosterior)]
    public void Rs_posterior_package_reads_the_draws_and_finds_the_same_figures()
    {
        var row = Run("estimate --positive 50 --tested 3330 --se 103/122 --sp 399/401 --draws", _scratch["draws.csv"])
            .Expect()
            .Rows[0];
        const string Script =
            "d <- posterior::as_draws_df(read.csv(commandArgs(TRUE), check.names = FALSE)); "
            + "x <- posterior::extract_variable_matrix(d, 'prevalence');"
            + "cat(ncol(x), mean(x), posterior::ess_mean(x), posterior::rhat(x), mean(d$se))";
        double[] figures =
        [
            .. Shell
                .Run("Rscript", "-e", Script, _scratch["draws.csv"])
                .Expect()
                .Output.Split(' ')
                .Select(word => double.Parse(word, null)),
        ];
        Assert.Equal(16, figures[0]);
        Assert.Equal(row.Number("estimate"), figures[1], 1e-7);
        Assert.InRange(figures[2] / row.Number("ess"), 0.75, 1.3);
        Assert.InRange(figures[3], 0.99, 1.01);
        Assert.Equal(104.0 / 124, figures[4], 0.01);
    }

    [Fact]
    public void Asking_for_draws_changes_no_result()
    {
        const string Line = "estimate --se 103/122 --sp 399/401 --ess 500";
        Assert.Equal(Run(Line, Regions).Output, Run(Line, Regions, "--draws", _scratch["draws.csv"]).Expect().Output);
    }

    [Fact]
    public void Draws_name_each_row()
    {
        Run("estimate --se 103/122 --sp 399/401 --ess 500", Regions, "--draws", _scratch["draws.csv"]).Expect();
        Assert.Contains("prevalence[12]", Row.Read(_scratch["draws.csv"])[0].Columns);
    }
}
