using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

public sealed class StudyFileTests : IDisposable
{
    internal const string Small = """
        version: 1
        prevalence: uniform(0, 0.3)
        se: uniform(0.6, 1)
        sp: [0.6, 0.95]
        n: integers(50, 300)
        n_se: choose(8, 100)
        n_sp: 50
        sets: 15
        replicates: 70
        ess: 500
        levels: [0.9, 0.95]
        methods: [wald, lang-reiczigel, bayes]

        """;

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("version: 1", "version: 2", "line 1: version: this release reads up to version 1")]
    [InlineData("se: uniform(0.6, 1)", "se: 85", "line 3: se: '85' is not a proportion")]
    [InlineData("n_sp: 50", "nsp: 50", "line 7: there is no setting 'nsp'")]
    [InlineData("n_sp: 50", "n: 50", "line 7: 'n' is set on line 5 already")]
    [InlineData("integers(50, 300)", "uniform(50, 300)", "line 5: n: cannot read 'uniform(50, 300)'; write integers")]
    [InlineData("[wald,", "[walt,", "line 12: methods: 'walt' is not one of")]
    [InlineData("sets: 15\n", "", "'sets' is missing; add a line")]
    [InlineData("n_sp: 50", "n_sp: 1.000", "line 7: n_sp: '1.000' must be a whole number")]
    public void An_error_names_the_line_and_the_remedy(string right, string wrong, string message) =>
        Assert.Contains(
            message,
            Run("simulate", _scratch.Write("study.yaml", Small.Replace(right, wrong))).Expect(2).Error
        );

    [Fact]
    public void A_printed_preset_is_an_ordinary_study_file() =>
        Assert.Equal(
            Run("simulate reiczigel-2010").Expect().Output,
            Run("simulate", _scratch.Write("mine.yaml", Run("simulate reiczigel-2010 --print").Expect().Output))
                .Expect()
                .Output
        );
}
