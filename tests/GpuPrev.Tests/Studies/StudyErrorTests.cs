using MathNet.Numerics.Statistics;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

/// <summary>
/// A stated Monte Carlo error must be the scatter between seeds, whatever mixture of grid and chance the study has.
/// </summary>
public sealed class StudyErrorTests : IDisposable
{
    private const int Seeds = 60;

    private readonly Scratch _scratch = new();

    [TheoryNeeding(Needs.Time)]
    [InlineData("prevalence: uniform(0, 0.5)\nn: [30, 3000]\nn_se: 50\nn_sp: 50\nsets: 20\nreplicates: 20")]
    [InlineData("prevalence: uniform(0, 0.05)\nn: integers(30, 300)\nn_se: 50\nn_sp: 50\nsets: 20\nreplicates: 100")]
    [InlineData("prevalence: [0, 0.4, 1]\nn: [30, 3000]\nn_se: 50\nn_sp: 50\nreplicates: 100")]
    [InlineData("prevalence: uniform(0, 0.05)\nn: [30, 300]\nsets: 20")]
    public void Stated_errors_are_the_scatter_between_seeds(string design)
    {
        string study = _scratch.Write(
            "study.yaml",
            $"version: 1\nse: 0.9\nsp: 0.9\nmethods: [wald, wilson]\n{design}\n"
        );
        string[] folders = [.. Enumerable.Range(1, Seeds).Select(seed => _scratch[$"{seed}"])];
        foreach ((int place, string folder) in folders.Index())
        {
            Run($"simulate --threads 1 --seed {place + 1}", study, "-o", folder).Expect();
        }

        (string Table, string Figure, string Error)[] figures =
        [
            ("summary.csv", "mean_length", "length_mcse"),
            ("summary.csv", "coverage", "coverage_mcse"),
            ("errors.csv", "bias", "bias_mcse"),
            ("deming.csv", "slope", "slope_mcse"),
        ];
        Assert.All(figures, each =>
        {
            Row[] rows = Array.ConvertAll(folders, folder => Row.Read(Path.Combine(folder, each.Table))[0]);
            double scatter = rows.Select(row => row.Number(each.Figure)).StandardDeviation();
            double stated = rows.Select(row => row.Number(each.Error)).RootMeanSquare();
            Assert.Equal(1, scatter / stated, 4 / Math.Sqrt(2 * Seeds));
        });
    }

    [Fact]
    public void An_error_that_would_rest_on_a_set_or_two_is_left_blank()
    {
        const string Design =
            "version: 1\nprevalence: uniform(0, 0.5)\nse: 0.9\nsp: 0.9\nn: 200\nsets: 12\nmethods: wilson\n";
        Run("simulate", _scratch.Write("study.yaml", Design), "-o", _scratch.Folder).Expect();
        Row below = Row.Read(_scratch["errors.csv"]).Single(row => row["rogan_gladen"] == "below");
        Assert.NotEqual("", below["bias"]);
        Assert.Equal("", below["bias_mcse"]);
    }

    public void Dispose() => _scratch.Dispose();
}
