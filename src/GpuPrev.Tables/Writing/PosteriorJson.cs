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
            ["warnings"] = JsonDocumentOutput.List(notices, notice => notice.Text),
            ["notices"] = JsonDocumentOutput.List(notices, NoticeLog.Describe),
        };

    /// <summary>Writes a summary, which ends with what became of the table's rows.</summary>
    public static void Write(string path, JsonObject document, Terminal terminal)
    {
        document["flow"] = ReadPlanJson.Describe(terminal.Flow);
        JsonDocumentOutput.Write(path, document, terminal);
    }

    public static JsonObject Section(
        IEnumerable<KeyValuePair<string, PosteriorSummary>> figures,
        bool arePrevalences = false
    ) => new(figures.Select(each => KeyValuePair.Create(each.Key, (JsonNode?)Describe(each.Value, arePrevalences))));

    public static JsonObject Numbers(IEnumerable<(string Name, double Value)> numbers) =>
        new(numbers.Select(each => KeyValuePair.Create(each.Name, JsonDocumentOutput.Number(each.Value))));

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
