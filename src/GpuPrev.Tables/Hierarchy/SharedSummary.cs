using System.Text.Json.Nodes;
using GpuPrev.Hierarchy;

namespace GpuPrev.Tables;

/// <summary>
/// A hierarchy's shared parameters and predictions: as JSON if they have a file, and otherwise as a table beside the
/// messages.
/// </summary>
internal static class SharedSummary
{
    public static readonly Column[] Columns = Column.List(
        "quantity: mean sd lower upper prob_zero prob_below rhat ess median status:"
    );

    private const int MostShown = 12;

    private static readonly Quantity[] Parameters =
    [
        Quantity.Mu,
        Quantity.Psi,
        Quantity.Sensitivity,
        Quantity.Specificity,
        Quantity.Infected,
    ];

    /// <summary>A known parameter has no row.</summary>
    public static IEnumerable<object?[]> Rows(HierarchyFit fit)
    {
        object?[] Row(Quantity quantity)
        {
            PosteriorSummary summary = fit[quantity];
            double? zero = Parameters.Contains(quantity) ? null : summary.ProbabilityZero;
            double below = 1 - summary.ProbabilityAbove;
            return
            [
                quantity.Name(),
                summary.Mean,
                summary.StandardDeviation,
                summary.Lower,
                summary.Upper,
                zero,
                below,
                summary.RHat,
                summary.EffectiveDraws,
                summary.Median,
                Text.Name(fit.Status),
            ];
        }

        return Parameters
            .Where(quantity => fit[quantity].StandardDeviation > 1e-12)
            .Concat(Predictions(fit))
            .Select(Row);
    }

    public static void Write(string? path, string[] keyNames, FittedHierarchy[] hierarchies, Terminal terminal)
    {
        if (path is not null)
        {
            PosteriorJson.Write(path, Describe(keyNames, hierarchies), terminal);
        }
        else if (hierarchies.Length <= MostShown)
        {
            using var aside = TableOutput.Aside(Column.AfterLabels(keyNames, Columns), terminal);
            aside.WriteAll(
                hierarchies.SelectMany(each => Rows(each.Fit).Select(object?[] (row) => [.. each.Members.Key, .. row]))
            );
            aside.Commit();
        }
    }

    /// <summary>The overall share infected differs from the parameter only where the region may be free.</summary>
    private static Quantity[] Predictions(HierarchyFit fit) =>
        fit.MayBeFree
            ? [Quantity.Region, Quantity.NewGroup, Quantity.InfectedOverall]
            : [Quantity.Region, Quantity.NewGroup];

    private static JsonObject Describe(string[] keyNames, FittedHierarchy[] hierarchies)
    {
        JsonObject Named(FittedHierarchy each)
        {
            var by = new JsonObject();
            foreach ((string name, string value) in keyNames.Zip(each.Members.Key))
            {
                by.TryAdd(name, value);
            }

            JsonObject node = Describe(each.Fit);
            node.Insert(0, "by", by);
            return node;
        }

        return keyNames.Length == 0
            ? Describe(hierarchies[0].Fit)
            : new() { ["hierarchies"] = new JsonArray([.. hierarchies.Select(Named)]) };
    }

    private static JsonObject Describe(HierarchyFit fit)
    {
        JsonObject Section(Quantity[] quantities, bool arePrevalences) =>
            PosteriorJson.Section(
                quantities.Select(quantity => KeyValuePair.Create(quantity.Name(), fit[quantity])),
                arePrevalences
            );
        JsonObject node = PosteriorJson.Verdict(fit.Core.Notices);
        node["parameters"] = Section(Parameters, arePrevalences: false);
        node["predictions"] = Section(Predictions(fit), arePrevalences: true);
        foreach (Quantity prediction in Predictions(fit))
        {
            node["predictions"]![prediction.Name()]!["status"] = Text.Name(fit.Status);
        }

        if (fit.Totals.Count > 0)
        {
            node["totals"] = new JsonArray([.. fit.Totals.Select(Describe)]);
        }

        return node;
    }

    private static JsonObject Describe(Total total) =>
        new()
        {
            ["stratum"] = total.Stratum,
            ["weight"] = total.Weight,
            ["prevalence"] = total.Estimate.Posterior is { } posterior
                ? PosteriorJson.Describe(posterior, isPrevalence: true)
                : null,
            ["status"] = Text.Name(total.Estimate.Status),
            ["note"] = total.Estimate.Note,
        };
}
