namespace GpuPrev.Cli.Commands;

internal sealed class PriorCommand() : ToolCommand("prior", "Turn an expert's statements into a prior.", AllFlags)
{
    private static readonly Flag<double?> Mean = new("--mean", "P", As.Share, "The proportion's mean.");
    private static readonly Flag<double?> Median = new("--median", "P", As.Share, "Its median.");
    private static readonly Flag<double?> Mode = new("--mode", "P", As.Share, "Its most likely value.");
    private static readonly Flag<double?> Above = new(
        "--above",
        "P",
        As.Share,
        "It is above P, with the stated certainty."
    );
    private static readonly Flag<double?> Below = new(
        "--below",
        "P",
        As.Share,
        "It is below P. With --above and no centre, it is between the two, and as likely above as below them."
    );
    private static readonly Flag<double?> Certainty = As.Level("--certainty", "C", "How sure that is. Default 0.95.");
    private static readonly ListFlag<Percentile> Percentiles = new(
        "--percentile",
        "C=P",
        ParsePercentile,
        "The probability is C that it lies below P. Give two, or one with a centre."
    );
    private static readonly Flag<double?> Groups = As.Level("--groups", "SHARE", "For psi: this share of the groups …");
    private static readonly Flag<double?> GroupsBelow = new(
        "--groups-below",
        "P",
        As.Share,
        "… lies below some prevalence, which is as likely above as below P (its median) …"
    );
    private static readonly Flag<double?> GroupsBound = new(
        "--groups-bound",
        "P",
        As.Share,
        "… and is, with the stated certainty, below this P."
    );
    private static readonly Flag<string?> Print = new("--print", "WHICH", As.Text, "Print only mu or only psi.");

    public override string[] Examples =>
        [
            "prior --mean 0.9 --above 0.8 --certainty 0.95",
            "prior --percentile 20%=0.3 --percentile 97%=0.7",
            "prior --mean 0.2 --below 0.3 --groups 90% --groups-below 0.35 --groups-bound 0.45",
        ];

    private static Flag[] AllFlags =>
        [
            Mean,
            Median,
            Mode,
            Above,
            Below,
            Certainty,
            Percentiles,
            Groups,
            GroupsBelow,
            GroupsBound,
            Print,
            SharedFlags.Report,
        ];

    public override ExitCode Run(Call call)
    {
        double certainty = call.Get(Certainty) ?? 0.95;
        Elicited<Proportion> proportion = ReadProportion(call, certainty);
        var job = new PriorJob(proportion)
        {
            Spread = ReadSpread(call, proportion.Prior.Value, certainty),
            Only = call.Get(Print),
            Report = call.Get(SharedFlags.Report),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }

    private static Elicited<Proportion> ReadProportion(Call call, double certainty) =>
        (call.Get(Mean), call.Get(Median), call.Get(Mode), ReadPercentiles(call, certainty)) switch
        {
            (null, null, null, [var first, var second]) => Elicit.FromPercentiles(first, second),
            ({ } mean, null, null, [var only]) => Elicit.FromMean(mean, only),
            (null, { } median, null, [var only]) => Elicit.FromMedian(median, only),
            (null, null, { } mode, [var only]) => Elicit.FromMode(mode, only),
            _ => throw new UsageException(
                "a Beta takes two statements: one of --mean, --median and --mode with --above or --below; "
                    + "or --above with --below; or two --percentile"
            ),
        };

    private static List<Percentile> ReadPercentiles(Call call, double certainty)
    {
        int tails = call.Has(Above) && call.Has(Below) ? 2 : 1;
        double outside = (1 - certainty) / tails;
        List<Percentile> percentiles = [.. call.Get(Percentiles)];
        if (call.Get(Above) is { } above)
        {
            percentiles.Add(new(above, outside));
        }

        if (call.Get(Below) is { } below)
        {
            percentiles.Add(new(below, 1 - outside));
        }

        return percentiles;
    }

    private static Elicited<GammaPrior>? ReadSpread(Call call, double mean, double certainty) =>
        (call.Get(Groups), call.Get(GroupsBelow), call.Get(GroupsBound)) switch
        {
            (null, null, null) => null,
            ({ } share, { } typical, { } bound) => Elicit.Spread(
                mean,
                share,
                typical,
                new(bound, bound > typical ? certainty : 1 - certainty)
            ),
            _ => throw new UsageException("a prior for psi needs --groups, --groups-below and --groups-bound together"),
        };

    private static IEnumerable<Percentile> ParsePercentile(string text) =>
        text.Split('=') is [var below, var value]
            ? [new(UserText.Share(value), UserText.Share(below))]
            : throw new FormatException("write the probability and the value below which it lies, as 20%=0.3");
}
