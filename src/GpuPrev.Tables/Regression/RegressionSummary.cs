using System.Text.Json.Nodes;
using GpuPrev.Regression;

namespace GpuPrev.Tables;

/// <summary>
/// A regression's parameters: as JSON if they have a file, and otherwise as a table beside the messages.
/// </summary>
internal static class RegressionSummary
{
    public static readonly Column[] Columns = Column.List(
        "parameter: mean sd lower upper odds_ratio or_lower or_upper rhat ess"
    );

    /// <summary>How the model was understood.</summary>
    public static string Describe(RegressionProblem problem)
    {
        string terms =
            problem.Terms.Length == 0
                ? "only an intercept"
                : string.Join("; ", problem.Terms.Select(term => term.Description));
        string effective = problem.IsWeighted
            ? Text.Of($", weighted to an effective {problem.Whole.TestedCount:0},")
            : "";
        return $"{Wording.Counted(problem.Sample.Sum(cell => cell.Tested), problem.IsPooled ? "pool" : "person")}{effective} in "
            + $"{Wording.Counted(problem.Cells.Length, "cell")}, with {terms}";
    }

    /// <summary>A known parameter has no row.</summary>
    public static IEnumerable<object?[]> Rows(RegressionFit fit)
    {
        object?[] Row(string name, PosteriorSummary summary)
        {
            OddsRatio? ratio = fit.OddsRatios.GetValueOrDefault(name);
            return
            [
                name,
                summary.Mean,
                summary.StandardDeviation,
                summary.Lower,
                summary.Upper,
                ratio?.Median,
                ratio?.Lower,
                ratio?.Upper,
                summary.RHat,
                summary.EffectiveDraws,
            ];
        }

        return fit.Parameters.Where(each => each.Value.StandardDeviation > 0).Select(each => Row(each.Key, each.Value));
    }

    public static void Write(string? path, RegressionFit fit, Terminal terminal)
    {
        if (path is null)
        {
            TableOutput.WriteAside(Columns, Rows(fit), terminal);
            return;
        }

        static JsonObject OfRatio(OddsRatio ratio) =>
            PosteriorJson.Numbers([("median", ratio.Median), ("lower", ratio.Lower), ("upper", ratio.Upper)]);
        JsonObject document = PosteriorJson.Verdict(fit.Core.Notices);
        document["parameters"] = PosteriorJson.Section(fit.Parameters);
        document["odds_ratios"] = new JsonObject(
            fit.OddsRatios.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)OfRatio(each.Value)))
        );
        document["effects"] = PosteriorJson.Section(fit.Effects);
        document["loo"] = fit.LeaveOneOut is { } loo
            ? PosteriorJson.Numbers([
                ("elpd", loo.ExpectedLogDensity),
                ("se", loo.StandardError),
                ("p_loo", loo.EffectiveParameters),
                ("looic", -2 * loo.ExpectedLogDensity),
                ("pareto_k_max", loo.HighestParetoShape),
                ("pareto_k_high", loo.Unreliable),
            ])
            : null;
        PosteriorJson.Write(path, document, terminal);
    }
}
