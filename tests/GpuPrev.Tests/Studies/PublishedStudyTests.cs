using static GpuPrev.Tests.Support.Gpuprev;

namespace GpuPrev.Tests.Studies;

public class PublishedStudyTests
{
    private static readonly Lazy<List<Row>> ReiczigelSets = new(RunReiczigel);

    // The stored results rest on 1,000 random sets of their own, so both sides' errors count.
    private static readonly double AllowedErrors = 4 * Math.Sqrt(2);

    private static readonly Lazy<Dictionary<Method, MethodPerformance>> FlorSummary = new(RunFlor);

    [Theory]
    [InlineData("wilson", 50, 0.95, 0.9180, 0.090)]
    [InlineData("wilson", 100, 0.5, 0.9102, 0.089)]
    [InlineData("wilson", 200, 0.5, 0.9202, 0.052)]
    [InlineData("blaker", 50, 0.95, 0.9879, 0.085)]
    [InlineData("blaker", 100, 0.5, 0.9859, 0.085)]
    [InlineData("blaker", 200, 0.5, 0.9813, 0.051)]
    public void Reiczigels_table_is_reproduced(string method, int tested, double se, double coverage, double length)
    {
        Row set = Sets(method, tested)
            .Single(row => row.Number("se") == se && row["sp"] == "1" && row["prevalence"] == "0.01");
        Assert.Equal(coverage, set.Number("coverage"), 5e-5);
        Assert.Equal(length, set.Number("mean_length"), 0.0015);
    }

    [Theory]
    [InlineData("wald", 50, 0.223)]
    [InlineData("wald", 100, 0.385)]
    [InlineData("wald", 200, 0.626)]
    [InlineData("wald", 500, 0.859)]
    [InlineData("wilson", 50, 0.908)]
    [InlineData("wilson", 100, 0.915)]
    [InlineData("wilson", 200, 0.921)]
    [InlineData("wilson", 500, 0.939)]
    public void Reiczigels_worst_coverage_is_reproduced(string method, int tested, double printed)
    {
        // The paper simulated 10,000 data sets for each figure.
        double standardError = Math.Sqrt(printed * (1 - printed) / 10_000);
        Assert.Equal(printed, Sets(method, tested).Min(row => row.Number("coverage")), 3.5 * standardError);
    }

    [Fact]
    public void Exact_methods_cover_in_all_of_Reiczigels_sets()
    {
        var exact = ReiczigelSets.Value.Where(row => row["method"] is not ("wald" or "wilson"));
        Assert.InRange(exact.Min(row => row.Number("coverage")), 0.95, 1);
    }

    [Theory]
    [InlineData(Method.Bayes, 0.9507, 0.179)]
    [InlineData(Method.LangReiczigel, 0.9543, 0.182)]
    [InlineData(Method.ClopperPearson, 0.781, 0.117)]
    [InlineData(Method.Blaker, 0.778, 0.116)]
    [InlineData(Method.Sterne, 0.778, 0.116)]
    public void Flors_stored_results_are_reproduced(Method method, double coverage, double length)
    {
        MethodPerformance found = FlorSummary.Value[method];
        Assert.Equal(coverage, found.Coverage, AllowedErrors * found.CoverageError);
        Assert.Equal(length, found.MeanLength, AllowedErrors * found.LengthError);
    }

    private static IEnumerable<Row> Sets(string method, int tested) =>
        ReiczigelSets.Value.Where(row => row["method"] == method && row.Number("n") == tested);

    private static List<Row> RunReiczigel()
    {
        using var scratch = new Scratch();
        Run("simulate reiczigel-2010 -o", scratch.Folder).Expect();
        return Row.Read(scratch["sets.csv"]).FindAll(row => row["coverage"] != "");
    }

    private static Dictionary<Method, MethodPerformance> RunFlor()
    {
        string smaller = Study
            .Preset("flor-2020")
            .Text.Replace("replicates: 1000", "replicates: 30")
            .Replace("ess: 10000", "ess: 1000");
        return Prevalence.Simulate(Study.Parse(smaller)).Summary.ToDictionary(each => each.Method);
    }
}
