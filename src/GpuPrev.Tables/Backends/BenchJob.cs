using System.Text.Json.Nodes;
using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>
/// Measures each method's throughput in memory, after checking its answers, as <c>gpuprev bench</c> does.
/// </summary>
public sealed class BenchJob : Job
{
    private static readonly Column[] Columns = Column.List(
        "method: rows seconds rows_per_second effective_draws_per_second"
    );

    /// <summary>The back end. Here <see cref="Backend.Auto"/> means the first GPU, if there is one.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>About how long to time each method.</summary>
    public double Seconds { get; init; } = 1;

    /// <summary>
    /// Whether to give JSON that names the hardware, as an output that ends in <c>.json</c> also does.
    /// </summary>
    public bool AsJson { get; init; }

    private protected override JobOutcome Execute(Terminal terminal)
    {
        Require.That(Seconds > 0, "the time for each method must be above zero");
        new OutputPaths().Table("--output", Output);
        RunOptions options = DeviceChoice.Definite(terminal.Attach(Options));
        using var engine = Engine.Open(options, cpuSeconds: 0);
        terminal.Say($"timing {engine.Description} with {engine.Threads} threads on {Hardware.Processor}");
        object?[][] rows = [.. Throughput.MeasureAll(options, Seconds, terminal.Cancellation).Select(Describe)];
        if (AsJson || Output?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) == true)
        {
            JsonDocumentOutput.Write(Output, ToJson(rows, options.Backend, engine), terminal);
        }
        else
        {
            TableOutput.Write(Output, Columns, terminal, rows);
        }

        return JobOutcome.Done;
    }

    private static object?[] Describe(Throughput speed)
    {
        double? drawsPerSecond = speed.EffectiveDraws > 0 ? speed.EffectiveDraws / speed.Seconds : null;
        return [Text.Name(speed.Method), speed.Rows, speed.Seconds, speed.Rows / speed.Seconds, drawsPerSecond];
    }

    private static JsonObject ToJson(object?[][] rows, Backend backend, Engine engine)
    {
        static JsonNode? ToNode(object? cell) => cell is string text ? text : (double?)cell;
        static JsonObject ToObject(object?[] row) =>
            new(Columns.Zip(row, (column, cell) => KeyValuePair.Create(column.Name, ToNode(cell))));
        return new()
        {
            ["version"] = Release.Version,
            ["backend"] = Text.Name(backend),
            ["hardware"] = new JsonObject
            {
                ["device"] = engine.Description,
                ["processor"] = Hardware.Processor,
                ["threads"] = engine.Threads,
                ["platform"] = Hardware.Platform,
            },
            ["results"] = new JsonArray([.. rows.Select(ToObject)]),
        };
    }
}
