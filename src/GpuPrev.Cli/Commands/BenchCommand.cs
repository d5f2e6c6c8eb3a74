using System.Diagnostics;
using System.Text.Json.Nodes;
using GpuPrev.Backends;
using GpuPrev.Cli.Output;
using GpuPrev.Storage;

namespace GpuPrev.Cli.Commands;

internal sealed class BenchCommand : ToolCommand
{
    private const int CheckedRows = 6;

    public BenchCommand()
        : base("bench", "Measure each method's throughput in memory, after checking its answers.", "bench --backend cpu --threads 1", "bench --json")
    {
        Flag("--seconds", "S", "About how long to time each method. Default 1.");
        Switch("--json", "Print JSON that names the hardware. So does -o FILE.json.");
        BackendFlags();
        OutputFlag();
    }

    protected override int Run(Call call)
    {
        OutputPaths.Check(call, "--output");
        RunOptions on = DevicesCommand.Definite(call.Backend(new RunOptions()));
        double seconds = call.Value("--seconds", text => Priors.Notation.TryNumber(text, out double value) && value > 0 ? value : throw new FormatException("write a positive number")) ?? 1;
        using var engine = Engine.Open(on, 0);
        call.Terminal.Say($"timing {engine.Description} with {engine.Threads} threads on {Hardware.Processor}");
        (Survey[] counts, Survey[] flor) = (Workloads.Counts(1 << 19, on.Seed), Workloads.Flor(1 << 15, on.Seed));
        List<object?[]> rows = [.. Enum.GetValues<Method>().Select(method => Measure(
            call.Backend(new EstimateOptions()) with { Backend = on.Backend, Methods = [method] }, method is Method.Bayes or Method.Wald or Method.LangReiczigel ? flor : counts, seconds, call.Terminal.Cancellation))];
        Column[] columns = Column.List("method: rows seconds rows_per_second effective_draws_per_second");
        string? path = call.Text("--output");
        if (!call.Has("--json") && path?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) != true)
        {
            TableOutput.Write(path, columns, call.Terminal, rows);
            return Program.Done;
        }

        string document = JsonTableWriter.Document(new JsonObject
        {
            ["version"] = JournalHeader.CurrentRelease,
            ["backend"] = Text.Name(on.Backend),
            ["hardware"] = new JsonObject { ["device"] = engine.Description, ["processor"] = Hardware.Processor, ["threads"] = engine.Threads, ["platform"] = Hardware.Platform },
            ["results"] = new JsonArray([.. rows.Select(row =>
                new JsonObject(columns.Zip(row, (column, cell) => KeyValuePair.Create(column.Name, cell is string text ? text : (JsonNode?)(double?)cell))))]),
        });
        (path is null or "-" ? call.Terminal.Print : (Action<string>)(text => AtomicFile.Write(path, text)))(document);
        return Program.Done;
    }

    /// <summary>Doubles the batch until one takes a good part of the time, then repeats it. The check also compiles the kernels.</summary>
    private static object?[] Measure(EstimateOptions options, Survey[] surveys, double seconds, CancellationToken cancellation)
    {
        string name = Text.Name(options.Methods![0]);
        if (!Verification.Check(name, surveys[..CheckedRows], options, cancellation).Agrees)
        {
            throw new BackendException($"{name} disagrees with the reference on this back end, so no time is given; run 'gpuprev verify'");
        }

        double rows = 0, draws = 0, elapsed = 0;
        for (int batch = 8; elapsed < seconds;)
        {
            long start = Stopwatch.GetTimestamp();
            double effective = Prevalence.EstimateStream(new ArraySegment<Survey>(surveys, 0, batch), options, null, cancellation).Sum(result => result.Posterior?.EffectiveDraws ?? 0);
            double took = Stopwatch.GetElapsedTime(start).TotalSeconds;
            (rows, draws, elapsed, batch) = took < seconds / 4 && batch < surveys.Length ? (0, 0, 0, batch * 2) : (rows + batch, draws + effective, elapsed + took, batch);
        }

        return [name, rows, elapsed, rows / elapsed, draws > 0 ? draws / elapsed : null];
    }
}
