using System.Text.Json.Nodes;
using GpuPrev.Cli.Commands;
using GpuPrev.Cli.Output;
using GpuPrev.Hierarchy;

namespace GpuPrev.Cli.Estimating;

/// <summary>A hierarchy's shared parameters and predictions: as JSON with --summary, and otherwise as a table on standard error.</summary>
internal static class SharedSummary
{
    public static readonly Column[] Columns = Column.List("quantity: mean sd lower upper prob_zero prob_below rhat ess median");

    private const int MostShown = 12;

    private static readonly Quantity[] Parameters = [Quantity.Mu, Quantity.Psi, Quantity.Sensitivity, Quantity.Specificity, Quantity.Infected];

    /// <summary>A known parameter has no row.</summary>
    public static IEnumerable<object?[]> Rows(HierarchyFit fit)
    {
        object?[] Row(Quantity quantity)
        {
            PosteriorSummary summary = fit[quantity];
            double? zero = Parameters.Contains(quantity) ? null : summary.ProbabilityZero;
            return [NameOf(quantity), summary.Mean, summary.StandardDeviation, summary.Lower, summary.Upper, zero, 1 - summary.ProbabilityAbove, summary.RHat, summary.EffectiveDraws, summary.Median];
        }

        return Parameters.Where(quantity => fit[quantity].StandardDeviation > 1e-12).Concat(Predictions(fit)).Select(Row);
    }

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

    private static string NameOf(Quantity quantity) => HierarchyFit.QuantityNames[(int)quantity];

    /// <summary>The overall share infected differs from the parameter only where the region may be free.</summary>
    private static Quantity[] Predictions(HierarchyFit fit) =>
        fit.MayBeFree ? [Quantity.Region, Quantity.NewGroup, Quantity.InfectedOverall] : [Quantity.Region, Quantity.NewGroup];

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
        JsonObject Section(Quantity[] quantities, bool arePrevalences) =>
            new(quantities.Select(quantity => KeyValuePair.Create(NameOf(quantity), (JsonNode?)Describe(fit[quantity], arePrevalences))));
        var node = new JsonObject
        {
            ["status"] = ResultColumns.Name(fit.Status),
            ["warnings"] = new JsonArray([.. fit.Warnings.Select(warning => (JsonNode)warning)]),
            ["parameters"] = Section(Parameters, arePrevalences: false),
            ["predictions"] = Section(Predictions(fit), arePrevalences: true),
        };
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
