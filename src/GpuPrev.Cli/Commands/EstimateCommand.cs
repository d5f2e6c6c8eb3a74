namespace GpuPrev.Cli.Commands;

internal sealed class EstimateCommand()
    : ToolCommand("estimate", "Score each row of a table, or one survey.", AllFlags, InputFlags.File())
{
    private static readonly EstimateOptions Usual = new();

    private static readonly Flag<long?> Positive = new(
        "--positive",
        "N",
        As.Whole,
        "The positives of a single survey, in place of a file."
    );
    private static readonly Flag<long?> Tested = new("--tested", "N", As.Whole, "How many it tested.");
    private static readonly Flag<Side?> Side = new(
        "--side",
        "SIDE",
        As.Choice<Side>,
        "both (default), or lower or upper for a one-sided limit."
    );
    private static readonly Flag<double?> Null = new(
        "--null",
        "P",
        As.Share,
        "Add the exact methods' two-sided p-values against this true prevalence, and with --side the one-sided ones."
    );
    private static readonly Flag<long?> Population = new(
        "--population",
        "N",
        As.Whole,
        "The size of the population that was sampled without replacement. For the exact methods."
    );
    private static readonly Flag<int?> PoolSize = new(
        "--pool-size",
        "K",
        As.Small,
        "The counts are of pools of K samples each. For sizes that differ, give --column pool_size=NAME and --by."
    );

    private static readonly Flag<int?> Per = new(
        "--per",
        "N",
        As.Small,
        "Show prevalences per N, such as 1000, on the screen and in the report. Files keep proportions."
    );

    private static readonly Flag<Proportion?> Infected = new(
        "--infected",
        "W",
        Proportion.Parse,
        "Bayes: the prior probability that the prevalence is above zero. Default 1."
    );

    public override string[] Examples =>
        [
            "estimate --positive 4 --tested 130 --se 0.5 --sp 0.995",
            "estimate examples/regions.csv --se 103/122 --sp 399/401 --method bayes,blaker -o scored.csv",
            "estimate examples/people.csv --by region --se 0.9 --sp 0.99",
            "estimate examples/pools.csv --by trap --column pool_size=size --se 88/95 --sp 497/500 --per 1000",
        ];

    private static Flag[] AllFlags =>
        [
            .. InputFlags.All,
            Positive,
            Tested,
            .. TestFlags.All,
            SharedFlags.Methods,
            SharedFlags.Level,
            Side,
            Null,
            Population,
            PoolSize,
            Per,
            PosteriorFlags.Prior,
            Infected,
            PosteriorFlags.Solver,
            .. PosteriorFlags.All(Usual.EffectiveDraws),
            InputFlags.CountBy with
            {
                Aliases = ["--by"],
            },
            .. InputFlags.ForGroups,
            .. TotalFlags.All,
            SharedFlags.Output,
            .. ReportFlags.All,
            .. BackendFlags.All,
            .. ClusterFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        var job = new EstimateJob(ReadInput(call))
        {
            Options = ReadOptions(call),
            Sensitivity = call.Get(TestFlags.Sensitivity),
            Specificity = call.Get(TestFlags.Specificity),
            Population = call.Get(Population),
            PoolSize = call.Get(PoolSize),
            Per = call.Get(Per) ?? 100,
            Totals = TotalFlags.Read(call),
            Shard = call.Get(ClusterFlags.Shard),
            Output = call.Get(SharedFlags.Output),
            DrawsOutput = call.Get(PosteriorFlags.Draws),
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        if (!ClusterFlags.WantsSlurm(call))
        {
            return Run(job, call);
        }

        job.CheckForShards(call.Terminal);
        return new SlurmScript(call, job.Output + ".shards", shardsAreFiles: true).Submit();
    }

    private static TableInput ReadInput(Call call)
    {
        if (InputFlags.Read(call) is { } file)
        {
            call.Forbid(
                "is for a single survey; leave it out, or leave out the file. To pick a column, use --column",
                Positive,
                Tested
            );
            return file;
        }

        return call.Get(Positive) is { } positive && call.Get(Tested) is { } tested
            ? InputFlags.Apply(call, new(positive, tested))
            : throw new UsageException(
                "name a file, or - for standard input, or give --positive and --tested. See 'gpuprev estimate --help'."
            );
    }

    private static EstimateOptions ReadOptions(Call call)
    {
        Side side = call.Get(Side) ?? Usual.Side;
        return BackendFlags.Apply(call, Usual) with
        {
            Methods = SharedFlags.ReadMethods(call, side, call.Has(Population)),
            Level = call.Get(SharedFlags.Level) ?? Usual.Level,
            Side = side,
            NullPrevalence = call.Get(Null),
            Prior = call.Get(PosteriorFlags.Prior) ?? Usual.Prior,
            Infected = call.Get(Infected) ?? Usual.Infected,
            Interval = call.Get(PosteriorFlags.Interval) ?? Usual.Interval,
            EffectiveDraws = call.Get(PosteriorFlags.EffectiveDraws) ?? Usual.EffectiveDraws,
            Solver = call.Get(PosteriorFlags.Solver) ?? Usual.Solver,
            Threshold = call.Get(PosteriorFlags.Threshold),
        };
    }
}
