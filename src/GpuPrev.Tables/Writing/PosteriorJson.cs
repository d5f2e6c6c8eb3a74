using System.Text.Json.Nodes;

namespace GpuPrev.Tables.Writing;

/// <summary>The parts that every <c>--summary</c> is made of.</summary>
internal static class PosteriorJson
{
    /// <summary>A document that begins with whether its numbers can be used.</summary>
    public static JsonObject Verdict(NoticeList notices) =>
        new()
        {
            ["status"] = Text.Name(notices.Status),
            ["warnings"] = new JsonArray([.. notices.Texts.Select(warning => (JsonNode)warning)]),
        };

    public static JsonObject Section(
        IEnumerable<KeyValuePair<string, PosteriorSummary>> figures,
        bool arePrevalences = false
    ) => new(figures.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)Describe(each.Value, arePrevalences))));

    /// <summary>JSON has no NaN or infinity, so they are null.</summary>
    public static JsonObject Numbers(IEnumerable<(string Name, double Value)> numbers) =>
        new(
            numbers.Select(each =>
                KeyValuePair.Create(each.Name, double.IsFinite(each.Value) ? (JsonNode?)each.Value : null)
            )
        );

    public static JsonObject Describe(PosteriorSummary summary, bool isPrevalence)
    {
        List<(string, double)> numbers =
        [
            ("mean", summary.Mean),
            ("sd", summary.StandardDeviation),
            ("median", summary.Median),
            ("lower", summary.Lower),
            ("upper", summary.Upper),
            ("rhat", summary.RHat),
            ("ess", summary.EffectiveDraws),
            ("mcse", summary.MonteCarloError),
        ];
        if (isPrevalence)
        {
            numbers.Add(("prob_zero", summary.ProbabilityZero));
        }

        if (!double.IsNaN(summary.ProbabilityAbove))
        {
            numbers.AddRange([("prob_above", summary.ProbabilityAbove), ("prob_below", 1 - summary.ProbabilityAbove)]);
        }

        return Numbers([
            .. numbers,
            ("ess_bulk", summary.BulkEffectiveDraws),
            ("ess_tail", summary.TailEffectiveDraws),
        ]);
    }
}
