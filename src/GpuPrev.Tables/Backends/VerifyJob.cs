using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>Checks a back end against the scalar reference, as <c>gpuprev verify</c> does.</summary>
public sealed class VerifyJob : Job
{
    /// <summary>The back end. Here <see cref="Backend.Auto"/> means the first GPU, if there is one.</summary>
    public RunOptions Options { get; init; } = new();

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        RunOptions options = DeviceChoice.Definite(terminal.Attach(Options));
        Require.That(
            options.Backend != Backend.Reference,
            "the reference cannot be checked against itself; name another back end"
        );

        // Each card is checked alone, since a small job would reach only the first.
        IEnumerable<RunOptions> cards = options.Devices?.Select(number => options with { Devices = [number] })
            ?? [options];
        (RunOptions Card, Finding Finding)[] findings =
        [
            .. cards.SelectMany(card => Check(card, terminal), (card, finding) => (card, finding)),
        ];
        Column[] columns = Column.List("backend: device method: cases worst_error share_of_tolerance result:");
        TableOutput.Write(Output, columns, terminal, findings.Select(each => Describe(each.Card, each.Finding)));

        bool agrees = findings.All(each => each.Finding.Agrees);
        terminal.Tell(
            agrees ? NoticeCode.Information : NoticeCode.Disagrees,
            agrees
                ? "every method agrees"
                : "this back end disagrees with the reference: do not use it, "
                    + "and please report the table with the output of 'gpuprev devices'"
        );
        return agrees ? JobOutcome.Done : JobOutcome.DoneWithBadResults;
    }

    private static IEnumerable<Finding> Check(RunOptions card, Terminal terminal)
    {
        using var engine = Engine.Open(card, Workload.None);
        terminal.Say($"checking {engine.Description} against the reference");
        return Verification.Run(card, terminal.Cancellation);
    }

    private static object?[] Describe(RunOptions card, Finding finding) =>
        [
            Text.Name(card.Backend),
            card.Devices?[0],
            finding.Name,
            finding.Cases,
            finding.WorstError,
            finding.WorstShare,
            finding.Agrees ? "agrees" : "disagrees",
        ];
}
