using System.Text.Json;

namespace GpuPrev.Benchmarks;

/// <summary>A posterior mean, its Monte Carlo error and its effective draws.</summary>
internal readonly record struct Figure(double Mean, double Error, double Draws)
{
    /// <summary>Each of a summary's parameters.</summary>
    public static OrderedDictionary<string, Figure> OfSummary(string path)
    {
        using var summary = JsonDocument.Parse(File.ReadAllText(path));
        static double Of(JsonProperty parameter, string figure) =>
            parameter.Value.GetProperty(figure) is { ValueKind: JsonValueKind.Number } number
                ? number.GetDouble()
                : double.NaN;
        return new(
            summary
                .RootElement.GetProperty("parameters")
                .EnumerateObject()
                .Select(each =>
                    KeyValuePair.Create(each.Name, new Figure(Of(each, "mean"), Of(each, "mcse"), Of(each, "ess")))
                )
        );
    }

    /// <param name="ours">Our figures.</param>
    /// <param name="peer">The peer's rate, and then each one's mean and Monte Carlo error.</param>
    public static bool Agree(IEnumerable<Figure> ours, double[] peer) =>
        peer.Length > 1
        && ours.Zip(peer[1..].Chunk(2))
            .All(pair =>
                Math.Abs(pair.First.Mean - pair.Second[0]) < 5 * double.Hypot(pair.First.Error, pair.Second[1])
            );
}
