namespace GpuPrev.Cli.Commands;

internal sealed class TapCommand()
    : ToolCommand(
        "tap",
        "The ratio of test positives to actual positives. Any value may be a list (0.8,0.9), "
            + "a range (0.5:1:0.1) or a table's column.",
        [
            .. InputFlags.All,
            .. TestFlags.All,
            .. Settings,
            Rank,
            SharedFlags.Level,
            SharedFlags.Output,
            SharedFlags.Report,
        ],
        InputFlags.File()
    )
{
    private static readonly Flag[] Settings =
    [
        CaseFlags.Create(
            "--prevalence",
            "P",
            "The true prevalence. With --se alone, gives the specificity at which the ratio is 1."
        ),
        CaseFlags.Create("--apparent", "P", "The share that tested positive, in place of --prevalence."),
        CaseFlags.Create(
            "--ppv",
            "VALUE",
            "The positive predictive value, in place of --sp; as confirmed/checked it gives an interval."
        ),
    ];

    private static readonly Switch Rank = new("--rank", "Sort the cases by their bias, least first.");

    public override string[] Examples =>
        [
            "tap --se 0.32 --sp 0.99 --prevalence 0.05",
            "tap --se 0.8 --ppv 45/60 --apparent 0.12",
            "tap --se 0.1:0.9:0.1 --prevalence 0.01,0.05",
            "tap examples/tests.csv --prevalence 0.05 --rank",
        ];

    public override ExitCode Run(Call call)
    {
        var job = new TapJob
        {
            Input = InputFlags.Read(call),
            Values = CaseFlags.Read(call, Settings),
            Level = call.Get(SharedFlags.Level) ?? 0.95,
            IsRanked = call.Has(Rank),
            Output = call.Get(SharedFlags.Output),
            Report = call.Get(SharedFlags.Report),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }
}
