using System.Text.Json.Nodes;
using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>All that someone who has a card need send: what it is, whether it is right, and how fast.</summary>
internal sealed class BenchRecord(RunOptions options)
{
    public static readonly Column[] Columns = Column.List(
        "method: rows seconds rows_per_second effective_draws_per_second modelled_rows_per_second"
    );

    public JsonObject Document { get; } =
        new() { ["version"] = Release.Version, ["backend"] = Text.Name(options.Backend) };

    public static object?[] Describe(Throughput speed)
    {
        double? drawsPerSecond = speed.EffectiveDraws > 0 ? speed.EffectiveDraws / speed.Seconds : null;
        return
        [
            Text.Name(speed.Method),
            speed.Rows,
            speed.Seconds,
            speed.Rows / speed.Seconds,
            drawsPerSecond,
            speed.ModelledRowsPerSecond,
        ];
    }

    public void AddHardware(Engine engine)
    {
        Document["hardware"] = new JsonObject
        {
            ["device"] = engine.Description,
            ["processor"] = Hardware.Processor,
            ["threads"] = engine.Threads,
            ["platform"] = Hardware.Platform,
        };
        if (engine.IsGpu)
        {
            AddDevices();
        }
    }

    public void AddChecks(IEnumerable<Finding> findings) =>
        Document["checks"] = new JsonArray([.. findings.Select(ToObject)]);

    /// <summary>Each is added as it comes, so that a fault loses none of the earlier ones.</summary>
    public void AddSpeeds(string name, IEnumerable<Throughput> speeds)
    {
        JsonArray results = [];
        Document[name] = results;
        foreach (Throughput speed in speeds)
        {
            results.Add((JsonNode)ToObject(speed));
        }
    }

    public void AddFailure(string message)
    {
        Document["error"] = message;
        AddDevices();
    }

    private static JsonObject ToObject(Throughput speed)
    {
        static JsonNode? ToNode(object? cell) => cell is string text ? text : (double?)cell;
        return new(Columns.Zip(Describe(speed), (column, cell) => KeyValuePair.Create(column.Name, ToNode(cell))));
    }

    private static JsonObject ToObject(Finding finding) =>
        new()
        {
            ["method"] = finding.Name,
            ["cases"] = finding.Cases,
            ["share_of_tolerance"] = double.IsFinite(finding.WorstShare) ? finding.WorstShare : null,
            ["agrees"] = finding.Agrees,
        };

    private static JsonObject ToObject(Device device) =>
        new()
        {
            ["backend"] = Text.Name(device.Backend),
            ["device"] = device.IsPresent ? device.Number : null,
            ["name"] = device.Name,
            ["memory_mb"] = device.IsPresent ? device.MemoryBytes >> 20 : null,
            ["details"] = device.Details,
            ["problem"] = device.Problem,
        };

    private void AddDevices() => Document["devices"] = new JsonArray([.. DeviceChoice.Gpus(options).Select(ToObject)]);
}
