using MathNet.Numerics;
using MathNet.Numerics.Statistics;
using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

/// <summary>Each table of a small study, against a recount of its data sets.</summary>
public class StudyTableTests
{
    private const int GridPoints = 2;
    private const int SetsPerPoint = 15;
    private const int Replicates = 70;

    private static readonly Dictionary<string, List<Row>> Tables = RunStudy();
    private static readonly List<Row> Bayes = DataSets("bayes");

    [Fact]
    public void Every_data_set_is_scored_or_excluded() =>
        Assert.Equal(GridPoints * SetsPerPoint * Replicates, Bayes.Count + Tables["excluded"].Count);

    [Fact]
    public void Only_tests_that_look_no_better_than_chance_are_excluded()
    {
        static double Youden(Row row) =>
            (row.Number("x_se") / row.Number("n_se")) + (row.Number("x_sp") / row.Number("n_sp")) - 1;
        Assert.InRange(Tables["excluded"].Max(Youden), -1, 1e-9);
    }

    [Fact]
    public void Coverage_is_the_mean_over_sets() =>
        Assert.Equal(CoverageBySet().Mean(), Tables["summary"][^1].Number("coverage"), 1e-10);

    [Fact]
    public void The_error_of_coverage_is_taken_within_grid_points()
    {
        double variance = CoverageBySet().Chunk(SetsPerPoint).Average(point => point.Variance());
        double expected = Math.Sqrt(variance / (GridPoints * SetsPerPoint));
        Assert.Equal(expected, Tables["summary"][^1].Number("coverage_mcse"), 1e-10);
    }

    [Fact]
    public void Errors_are_summarised_by_where_Rogan_Gladen_falls()
    {
        double[] below = [.. Bayes.Where(row => row.Number("unclipped") < -1e-15).Select(Error)];
        Row errors = Tables["errors"].Single(row => row["estimator"] == "bayes" && row["rogan_gladen"] == "below");
        Assert.Equal(below.Mean(), errors.Number("bias"), 1e-10);
        Assert.Equal(below.Median(), errors.Number("median"), 2e-3);
    }

    [Fact]
    public void Demings_slope_is_that_of_the_major_axis()
    {
        double[] x = [.. DataSets("wald").Select(Error)];
        double[] y = [.. Bayes.Select(Error)];
        double angle = Math.Atan2(2 * x.Covariance(y), x.Variance() - y.Variance()) / 2;
        Assert.Equal(Math.Tan(angle), Tables["deming"][0].Number("slope"), 1e-9);
    }

    [Fact]
    public void The_regression_is_least_squares_on_standard_scores_and_their_products()
    {
        double[][] scores = [.. Words("prevalence se sp n n_se").Select(StandardScores)];
        var products =
            from first in Enumerable.Range(0, scores.Length)
            from second in Enumerable.Range(first + 1, scores.Length - first - 1)
            select scores[first].Zip(scores[second], (left, right) => left * right).ToArray();
        double[][] terms = [.. scores, .. products];
        double[][] design = [.. Bayes.Select((_, row) => terms.Select(term => term[row]).ToArray())];

        double[] expected = Fit.MultiDim(design, [.. Bayes.Select(Error)], intercept: true);
        var found = Tables["regression"]
            .Where(row => row["estimator"] == "bayes")
            .Select(row => row.Number("coefficient"));
        Assert.Equal(expected, found, (left, right) => Math.Abs(left - right) < 1e-8);
    }

    private static double Error(Row row) => row.Number("estimate") - row.Number("prevalence");

    private static bool Covers(Row row) =>
        row.Number("lower") <= row.Number("prevalence") && row.Number("prevalence") <= row.Number("upper");

    private static double[] CoverageBySet() =>
        [.. Bayes.GroupBy(row => row["set"]).Select(set => (double)set.Count(Covers) / set.Count())];

    private static double[] StandardScores(string column)
    {
        double[] values = [.. Bayes.Select(row => row.Number(column))];
        double mean = values.Mean();
        double sd = values.PopulationStandardDeviation();
        return [.. values.Select(value => (value - mean) / sd)];
    }

    private static List<Row> DataSets(string method) =>
        Tables["data_sets"].FindAll(row => row["method"] == method && row["level"] == "0.95");

    private static Dictionary<string, List<Row>> RunStudy()
    {
        using var scratch = new Scratch();
        Run("simulate --data-sets csv", scratch.Write("study.yaml", StudyFileTests.Small), "-o", scratch.Folder)
            .Expect();
        return Directory
            .GetFiles(scratch.Folder, "*.csv")
            .ToDictionary(path => Path.GetFileNameWithoutExtension(path), Row.Read);
    }
}
