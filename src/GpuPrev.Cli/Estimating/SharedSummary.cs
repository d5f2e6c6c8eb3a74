using System.Text.Json.Nodes;
using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Output;

namespace GpuPrev.Cli.Estimating;

/// <summary>A hierarchy's shared parameters and predictions: as JSON with --summary, and otherwise as a table on standard error.</summary>
internal static class SharedSummary
{
    public static readonly Column[] Columns = Column.List("quantity: mean sd lower upper prob_zero prob_below rhat ess");

    private const int Parameters = 5;
    private const int MostShown = 12;

    /// <summary>A known parameter has no row.</summary>
    public static IEnumerable<object?[]> Rows(HierarchyFit fit) => fit.Quantities.Index().Where(each => each.Item.StandardDeviation > 1e-12 || each.Index >= Parameters).Select(object?[] (each) =>
    [
        HierarchyFit.QuantityNames[each.Index], each.Item.Mean, each.Item.StandardDeviation, each.Item.Lower, each.Item.Upper,
        each.Index >= Parameters ? each.Item.ProbabilityZero : null, 1 - each.Item.ProbabilityAbove, each.Item.RHat, each.Item.EffectiveDraws,
    ]);

    public static void Write(Call call, HierarchyTable table, IReadOnlyList<HierarchyFit> fits)
    {
        if (call.Text("--summary") is { } path)
        {
            WriteJson(path, table, fits, call.Terminal);
        }
        else if (fits.Count <= MostShown)
        {
            using TableOutput aside = TableOutput.Aside(Column.After(table.KeyNames, Columns, _ => false), call.Terminal);
            aside.WriteAll(table.Members.Zip(fits).SelectMany(each => Rows(each.Second).Select(object?[] (row) => [.. each.First.Key, .. row])));
            aside.Commit();
        }
    }

    private static void WriteJson(string path, HierarchyTable table, IReadOnlyList<HierarchyFit> fits, Terminal terminal)
    {
        JsonObject Named(HierarchyTable.Membership members, HierarchyFit fit)
        {
            JsonObject node = Describe(fit);
            node.Insert(0, "by", new JsonObject(table.KeyNames.Zip(members.Key).DistinctBy(pair => pair.First).Select(pair => KeyValuePair.Create(pair.First, (JsonNode?)pair.Second))));
            return node;
        }

        string text = JsonTableWriter.Document(table.KeyNames.Length == 0 ? Describe(fits[0]) : new JsonObject { ["hierarchies"] = new JsonArray([.. table.Members.Zip(fits, Named)]) });
        if (path == "-")
        {
            terminal.Print(text);
        }
        else
        {
            AtomicFile.Write(path, text);
        }
    }

    private static JsonObject Describe(HierarchyFit fit)
    {
        JsonObject Section(int first, int count) => new(Enumerable.Range(first, count).Select(quantity =>
            KeyValuePair.Create(HierarchyFit.QuantityNames[quantity], (JsonNode?)Describe(fit.Quantities[quantity], quantity >= Parameters))));
        var node = new JsonObject { ["status"] = ResultColumns.Name(fit.Converged ? Status.Ok : Status.NotConverged), ["parameters"] = Section(0, Parameters), ["predictions"] = Section(Parameters, 2) };
        if (fit.Totals.Count > 0)
        {
            node["totals"] = new JsonArray([.. fit.Totals.Select(total => new JsonObject
            {
                ["stratum"] = total.Stratum,
                ["weight"] = total.Weight,
                ["prevalence"] = total.Estimate.Posterior is { } posterior ? Describe(posterior, isPrevalence: true) : null,
            })]);
        }

        return node;
    }

    private static JsonObject Describe(PosteriorSummary summary, bool isPrevalence)
    {
        (string Name, double Value)[] fields =
        [
            ("mean", summary.Mean), ("sd", summary.StandardDeviation), ("median", summary.Median), ("lower", summary.Lower), ("upper", summary.Upper),
            ("rhat", summary.RHat), ("ess", summary.EffectiveDraws), ("mcse", summary.MonteCarloError),
            .. isPrevalence ? [("prob_zero", summary.ProbabilityZero)] : Array.Empty<(string, double)>(),
            .. double.IsNaN(summary.ProbabilityAbove) ? [] : new[] { ("prob_above", summary.ProbabilityAbove), ("prob_below", 1 - summary.ProbabilityAbove) },
        ];
        return new(fields.Select(field => KeyValuePair.Create(field.Name, double.IsFinite(field.Value) ? (JsonNode?)field.Value : null)));
    }
}
