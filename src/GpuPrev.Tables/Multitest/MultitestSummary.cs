using System.Text.Json.Nodes;
using GpuPrev.Multitest;

namespace GpuPrev.Tables;

/// <summary>
/// The tests' figures and the patterns: as JSON if they have a file, and otherwise as tables beside the messages.
/// </summary>
internal static class MultitestSummary
{
    public static readonly Column[] ParameterColumns = Column.List(
        "parameter: prior: mean% sd% lower% upper% rhat ess"
    );

    /// <summary>Psi is no share, so these are plain numbers.</summary>
    public static readonly Column[] SharedColumns = Column.List(
        "parameter: prior: mean sd lower upper rhat ess median"
    );

    public static string Describe(MultitestProblem problem) =>
        $"{Wording.Counted(problem.Subjects, "subject")} in "
        + $"{Wording.Counted(problem.Sampled.Length, "population")}, with {problem.Tests.Count} tests";

    public static IEnumerable<object?[]> ParameterRows(MultitestProblem problem, MultitestFit fit)
    {
        string[] priors = [.. problem.Accuracies.Select(each => $"{each.Prior}")];
        return fit
            .Parameters.SkipLast(SharedRows(problem, fit).Length)
            .Select((each, place) => Row(each.Key, priors.ElementAtOrDefault(place), each.Value));
    }

    /// <summary>Those of a prior that the prevalences share; none without one.</summary>
    public static object?[][] SharedRows(MultitestProblem problem, MultitestFit fit)
    {
        object?[] WithMedian(string name, object prior) =>
            [.. Row(name, $"{prior}", fit.Parameters[name]), fit.Parameters[name].Median];
        return problem.Options.Shared is { } shared ? [WithMedian("mu", shared.Mu), WithMedian("psi", shared.Psi)] : [];
    }

    public static Column[] PatternColumns(MultitestProblem problem, params string[] labels) =>
        Column.AfterLabels([.. labels, .. problem.Tests.Select(test => test.Name)], Column.List("observed expected"));

    public static object?[] PatternRow(PatternFit pattern) =>
        [
            .. pattern.Results.Select(result =>
                result switch
                {
                    null => "not done",
                    true => "+",
                    false => "-",
                }
            ),
            pattern.Observed,
            Math.Round(pattern.Expected, 1),
        ];

    public static void Write(string? path, MultitestProblem problem, MultitestFit fit, Terminal terminal)
    {
        if (path is null)
        {
            TableOutput.WriteAside(ParameterColumns, ParameterRows(problem, fit), terminal);
            if (SharedRows(problem, fit) is [_, ..] shared)
            {
                TableOutput.WriteAside(SharedColumns, shared, terminal);
            }

            TableOutput.WriteAside(PatternColumns(problem), fit.Patterns.Select(PatternRow), terminal);
            return;
        }

        JsonNode Describe(string population, PatternFit pattern) =>
            new JsonObject
            {
                ["population"] = population,
                ["results"] = new JsonObject(
                    problem.Tests.Zip(pattern.Results, (test, result) =>
                        KeyValuePair.Create(test.Name, (JsonNode?)result)
                    )
                ),
                ["observed"] = pattern.Observed,
                ["expected"] = double.IsFinite(pattern.Expected) ? pattern.Expected : null,
            };

        JsonObject document = PosteriorJson.Verdict(fit.Core.Notices);
        document["identified"] = fit.IsIdentified;
        document["parameters"] = PosteriorJson.Section(fit.Parameters);
        document["patterns"] = new JsonArray([
            .. fit.Rows.SelectMany(row => row.Patterns, (row, pattern) => Describe(row.Population, pattern)),
        ]);
        PosteriorJson.Write(path, document, terminal);
    }

    private static object?[] Row(string name, string? prior, PosteriorSummary summary) =>
        [
            name,
            prior,
            summary.Mean,
            summary.StandardDeviation,
            summary.Lower,
            summary.Upper,
            summary.RHat,
            summary.EffectiveDraws,
        ];
}
