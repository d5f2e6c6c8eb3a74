using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

public sealed class StudyTests : IDisposable
{
    private const string Small = "version: 1\nprevalence: uniform(0, 0.3)\nse: uniform(0.6, 1)\nsp: [0.6, 0.95]\nn: integers(50, 300)\nn_se: choose(8, 100)\nn_sp: 50\nsets: 15\nreplicates: 70\ness: 500\nlevels: [0.9, 0.95]\nmethods: [wald, lang-reiczigel, bayes]\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Reiczigels_table_and_worst_coverages_are_reproduced()
    {
        Run("simulate reiczigel-2010 -o", _scratch.Folder).Expect();
        List<Row> sets = [.. Row.Read(_scratch["sets.csv"]).Where(row => row["coverage"] != "")];
        Row Find(string method, int n, double se) => sets.Single(row => (row["method"], row.Number("n"), row.Number("se"), row["sp"], row["prevalence"]) == (method, n, se, "1", "0.01"));
        foreach (var (n, se, wilson, wilsonLength, blaker, blakerLength) in new[] { (50, 0.95, 0.9180, 0.090, 0.9879, 0.085), (100, 0.5, 0.9102, 0.089, 0.9859, 0.085), (200, 0.5, 0.9202, 0.052, 0.9813, 0.051) })
        {
            Assert.Equal(wilson, Find("wilson", n, se).Number("coverage"), 5e-5);
            Assert.Equal(blaker, Find("blaker", n, se).Number("coverage"), 5e-5);
            Assert.Equal(wilsonLength, Find("wilson", n, se).Number("mean_length"), 0.0015);
            Assert.Equal(blakerLength, Find("blaker", n, se).Number("mean_length"), 0.0015);
        }

        // The paper simulated 10,000 data sets for each figure.
        foreach (var (method, n, printed) in new[] { ("wald", 50, 0.223), ("wald", 100, 0.385), ("wald", 200, 0.626), ("wald", 500, 0.859), ("wilson", 50, 0.908), ("wilson", 100, 0.915), ("wilson", 200, 0.921), ("wilson", 500, 0.939) })
        {
            Assert.Equal(printed, sets.Where(row => row["method"] == method && row.Number("n") == n).Min(row => row.Number("coverage")), 3.5 * Math.Sqrt(printed * (1 - printed) / 10_000));
        }

        Assert.All(sets.Where(row => row["method"] is not ("wald" or "wilson")), row => Assert.True(row.Number("coverage") >= 0.95));
    }

    /// <summary>The stored results rest on 1,000 random sets of their own, so both sides' errors count.</summary>
    [Fact]
    public void Flors_stored_results_are_reproduced()
    {
        var study = Study.Parse(Study.Preset("flor-2020").Text.Replace("replicates: 1000", "replicates: 30").Replace("ess: 10000", "ess: 1000"));
        var summary = Prevalence.Simulate(study).Summary.ToDictionary(each => each.Method);
        foreach (var (method, coverage, length) in new[] { (Method.Bayes, 0.9507, 0.179), (Method.LangReiczigel, 0.9543, 0.182), (Method.ClopperPearson, 0.781, 0.117), (Method.Blaker, 0.778, 0.116), (Method.Sterne, 0.778, 0.116) })
        {
            Assert.Equal(coverage, summary[method].Coverage, 4 * Math.Sqrt(2) * summary[method].CoverageError);
            Assert.Equal(length, summary[method].MeanLength, 4 * Math.Sqrt(2) * summary[method].LengthError);
        }
    }

    [Fact]
    public void The_tables_agree_with_a_recount_of_the_data_sets()
    {
        Run("simulate --data-sets csv", _scratch.Write("study.yaml", Small), "-o", _scratch.Folder).Expect();
        List<Row> Table(string name) => Row.Read(_scratch[name + ".csv"]);
        List<Row> Of(string method) => Table("data_sets").FindAll(row => row["method"] == method && row["level"] == "0.95");
        List<Row> bayes = Of("bayes"), wald = Of("wald"), excluded = Table("excluded");
        Assert.NotEmpty(excluded);
        Assert.Equal(30 * 70, bayes.Count + excluded.Count);
        Assert.All(excluded, row => Assert.True((row.Number("x_se") / row.Number("n_se")) + (row.Number("x_sp") / 50) <= 1 + 1e-9));

        double[] coverages = [.. bayes.GroupBy(row => row["set"]).Select(set => set.Average(row => row.Number("lower") <= row.Number("prevalence") && row.Number("prevalence") <= row.Number("upper") ? 1.0 : 0))];
        Assert.Equal(coverages.Mean(), Table("summary")[^1].Number("coverage"), 1e-10);
        double varianceWithinGridPoints = coverages.Chunk(15).Average(point => point.Variance());
        Assert.Equal(Math.Sqrt(varianceWithinGridPoints / 30), Table("summary")[^1].Number("coverage_mcse"), 1e-10);

        static double Error(Row row) => row.Number("estimate") - row.Number("prevalence");
        double[] below = [.. bayes.Where(row => row.Number("unclipped") < -1e-15).Select(Error)], x = [.. wald.Select(Error)], y = [.. bayes.Select(Error)];
        Row errors = Table("errors").Single(row => row["estimator"] == "bayes" && row["rogan_gladen"] == "below");
        Assert.Equal(below.Mean(), errors.Number("bias"), 1e-10);
        Assert.Equal(below.Median(), errors.Number("median"), 2e-3);
        Assert.Equal(Math.Tan(Math.Atan2(2 * x.Covariance(y), x.Variance() - y.Variance()) / 2), Table("deming")[0].Number("slope"), 1e-9);

        double[][] scores = [.. Words("prevalence se sp n n_se").Select(name => bayes.Select(row => row.Number(name)).ToArray()).Select(values => (Values: values, Moments: (values.Mean(), values.PopulationStandardDeviation())))
            .Select(each => each.Values.Select(value => (value - each.Moments.Item1) / each.Moments.Item2).ToArray())];
        double[][] design = [.. y.Select((_, row) => scores.Select(score => score[row]).Concat(from first in Enumerable.Range(0, 5) from second in Enumerable.Range(first + 1, 4 - first) select scores[first][row] * scores[second][row]).ToArray())];
        Assert.All(
            Fit.MultiDim(design, y, intercept: true).Zip(Table("regression").Where(row => row["estimator"] == "bayes"), (expected, row) => expected - row.Number("coefficient")).DefaultIfEmpty(1),
            gap => Assert.Equal(0, gap, 1e-8));
    }

    [Fact]
    public void Simulating_a_test_that_is_as_good_as_known_gives_the_exact_coverage()
    {
        const string Exact = "version: 1\nprevalence: 0.05\nse: 1\nsp: 1\nn: 60\nmethods: wald\n";
        MethodPerformance exact = Prevalence.Simulate(Study.Parse(Exact)).Summary[0], simulated = Prevalence.Simulate(Study.Parse(Exact + "n_se: 50\nreplicates: 40000\n")).Summary[0];
        Assert.Equal(0, exact.CoverageError);
        Assert.Equal(exact.Coverage, simulated.Coverage, 4 * simulated.CoverageError);
        Assert.Equal(exact.MeanLength, simulated.MeanLength, 4 * simulated.LengthError);
    }

    [Theory]
    [InlineData("version: 1", "version: 2", "line 1: version: this release reads up to version 1")]
    [InlineData("se: uniform(0.6, 1)", "se: 85", "line 3: se: '85' is not a proportion")]
    [InlineData("n_sp: 50", "nsp: 50", "line 7: there is no setting 'nsp'")]
    [InlineData("n_sp: 50", "n: 50", "line 7: 'n' is set on line 5 already")]
    [InlineData("integers(50, 300)", "uniform(50, 300)", "line 5: n: cannot read 'uniform(50, 300)'; write integers")]
    [InlineData("[wald,", "[walt,", "line 12: methods: 'walt' is not one of")]
    [InlineData("sets: 15\n", "", "'sets' is missing; add a line")]
    [InlineData("n_sp: 50", "n_sp: 1.000", "line 7: n_sp: '1.000' must be a whole number")]
    public void An_error_names_the_line_and_the_mend(string right, string wrong, string message) =>
        Assert.Contains(message, Run("simulate", _scratch.Write("study.yaml", Small.Replace(right, wrong))).Expect(2).Error);

    [Fact]
    public void A_printed_preset_is_an_ordinary_study_file() =>
        Assert.Equal(Run("simulate reiczigel-2010").Expect().Output, Run("simulate", _scratch.Write("mine.yaml", Run("simulate reiczigel-2010 --print").Expect().Output)).Expect().Output);
}
