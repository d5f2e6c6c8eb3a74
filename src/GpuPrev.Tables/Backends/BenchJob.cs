using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>
/// Measures each method's throughput in memory, after checking its answers, as <c>gpuprev bench</c> does.
/// </summary>
public sealed class BenchJob : Job
{
    /// <summary>The back end. Here <see cref="Backend.Auto"/> means the first GPU, if there is one.</summary>
    public RunOptions Options { get; init; } = new();

    /// <summary>About how long to time each method.</summary>
    [Setting("seconds", SettingType.Number, "Seconds", "About how long to time each method.")]
    public double Seconds { get; init; } = 1;

    /// <summary>
    /// Whether to give a full record in JSON, as an output that ends in <c>.json</c> also does: the hardware and the
    /// times, and for a GPU its verification and the CPU's times too.
    /// </summary>
    [Setting(
        "json",
        SettingType.Switch,
        "Full record",
        "Print a full record to send on: hardware, checks and times. So does an output named FILE.json."
    )]
    public bool AsJson { get; init; }

    private protected override JobOutcome Execute(Terminal terminal)
    {
        Require.That(Seconds > 0, "the time for each method must be above zero");
        CheckFiles(terminal);
        RunOptions options = DeviceChoice.Definite(terminal.Attach(Options));
        if (!AsJson && Output?.EndsWith(".json", StringComparison.OrdinalIgnoreCase) != true)
        {
            TableOutput.Write(
                Output,
                BenchRecord.Columns,
                terminal,
                [.. Time(options, terminal).Select(BenchRecord.Describe)]
            );
            return JobOutcome.Done;
        }

        // A failure is what its reader would most want to know, so the record is written even then.
        var record = new BenchRecord(options);
        try
        {
            Fill(record, options, terminal);
        }
        catch (BackendException fault)
        {
            record.AddFailure(fault.Message);
            JsonDocumentOutput.Write(Output, record.Document, terminal);
            throw;
        }

        JsonDocumentOutput.Write(Output, record.Document, terminal);
        return JobOutcome.Done;
    }

    private void Fill(BenchRecord record, RunOptions options, Terminal terminal)
    {
        using var engine = Engine.Open(options, Workload.None);
        record.AddHardware(engine);
        if (engine.IsGpu)
        {
            terminal.Say($"checking {engine.Description} against the reference");
            Finding[] findings = [.. Verification.Run(options, terminal.Cancellation)];
            record.AddChecks(findings);
            if (!Array.TrueForAll(findings, finding => finding.Agrees))
            {
                throw new BackendException("this back end disagrees with the reference, so no time is given");
            }
        }

        record.AddSpeeds("results", Time(options, terminal));
        if (engine.IsGpu)
        {
            record.AddSpeeds("cpu_results", Time(options with { Backend = Backend.Cpu, Devices = null }, terminal));
        }
    }

    private IEnumerable<Throughput> Time(RunOptions options, Terminal terminal)
    {
        using var engine = Engine.Open(options, Workload.None);
        terminal.Say($"timing {engine.Description} with {engine.Threads} threads on {Hardware.Processor}");
        return Throughput.MeasureAll(options, Seconds, terminal.Cancellation);
    }
}
