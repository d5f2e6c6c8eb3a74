using GpuPrev.Backends;
using GpuPrev.Cli.Cluster;
using GpuPrev.Cli.Estimating;
using GpuPrev.Cli.Input;
using GpuPrev.Cli.Output;
using GpuPrev.Cli.Reports;
using GpuPrev.Estimation;
using GpuPrev.Storage;

namespace GpuPrev.Cli.Commands;

internal sealed class EstimateCommand : ToolCommand
{
    public EstimateCommand()
        : base(
            "estimate",
            "Score each row of a table, or one survey.",
            "estimate --positive 4 --tested 130 --se 0.5 --sp 0.995",
            "estimate examples/regions.csv --se 103/122 --sp 399/401 --method bayes,blaker -o scored.csv",
            "estimate examples/people.csv --by region --se 0.9 --sp 0.99")
    {
        InputFlags();
        Flag("--positive", "N", "The positives of a single survey, in place of a file.");
        Flag("--tested", "N", "How many it tested.");
        TestFlags();
        Repeatable("--method", "NAME[,NAME]", "wald, wilson, clopper-pearson, sterne, blaker, lang-reiczigel, bayes or all. Default: blaker if Se and Sp are exact, else bayes.");
        LevelFlag();
        Flag("--side", "SIDE", "both (default), or lower or upper for a one-sided limit.");
        Flag("--null", "P", "Add the exact methods' two-sided p-values against this true prevalence, and with --side the one-sided ones.");
        Flag("--population", "N", "The size of the population that was sampled without replacement. For the exact methods.");
        Flag("--pool-size", "K", "The counts are of pools of K samples each.");
        Flag("--prior", "PRIOR", "Bayes: the prevalence's prior. Default beta(1,1).");
        Flag("--infected", "W", "Bayes: the prior probability that the prevalence is above zero. Default 1.");
        PosteriorFlags(10_000);
        CountingFlags("--by");
        TotalFlags();
        OutputFlag();
        ReportFlag();
        BackendFlags();
        ClusterFlags();
    }

    public static EstimateOptions Settings(Call call)
    {
        var defaults = new EstimateOptions();
        Side side = call.Choice<Side>("--side") ?? default;

        // "all" is every method that can do what is asked.
        IEnumerable<Method> Named(string name) => !name.Equals("all", StringComparison.OrdinalIgnoreCase) ? [call.Parse("--method", name, Text.Parse<Method>)]
            : Enum.GetValues<Method>().Where(method => (side == Side.Both || method is not (Method.Sterne or Method.Blaker)) && (method.IsExact() || !call.Has("--population")));
        EstimateOptions options = call.Backend(defaults) with
        {
            Methods = call.Has("--method") ? [.. call.List("--method").SelectMany(Named).Distinct()] : null,
            Level = call.Level() ?? defaults.Level,
            Side = side,
            NullPrevalence = call.Share("--null"),
            Prior = call.Proportion("--prior") ?? defaults.Prior,
            Infected = call.Proportion("--infected") ?? defaults.Infected,
            Interval = call.Choice<CredibleInterval>("--interval") ?? default,
            EffectiveDraws = call.Small("--ess") ?? defaults.EffectiveDraws,
            Threshold = call.Share("--threshold"),
        };
        options.Validate();
        return options;
    }

    protected override int Run(Call call)
    {
        EstimateOptions options = Settings(call);
        CheckFlags(call, options);
        Shard? shard = call.Value("--shard", Shard.Parse);
        using InputFile? file = call.Operands is [var path] ? new(call, path, wantsHash: shard is not null || call.Has("--report")) : null;
        using var table = SurveyTable.Open(call, file, null, "level", "prior", "infected", "population", "pool_size");
        CheckUse(call, options, table);
        if (call.Has("--slurm"))
        {
            return Slurm.Submit(call, call.Text("--output") + ".shards", shardsAreFiles: true);
        }

        long rows = table.Table.Sample.Count < TableReader.SampleRows ? table.Table.Sample.Count : (file?.Length ?? 1L << 26) * TableReader.SampleRows / table.Table.Sample.Characters;
        using var engine = Engine.Open(options, Scorer.CpuSeconds(options, table.SampleSurveys, rows / (shard?.Count ?? 1)));
        if (shard is { } own)
        {
            return EstimateShards.Write(call, options, engine, table, file!, own);
        }

        using var sinks = new EstimateSinks(call, call, options, table);
        int capacity = call.Has("--draws") ? 1 : (int)Math.Min(Scorer.ChunkRows(engine, options with { Methods = options.Methods ?? [table.UsesBayes(options) ? Method.Bayes : Method.Blaker] }), rows + 16);
        new OrderedPipeline<ScoredChunk>(
            () => new(table, options, capacity),
            chunk => table.Table.Read(chunk.Rows, capacity),
            (thread, chunk) =>
            {
                chunk.Score(engine.WorkerAt(thread, call.Terminal.Cancellation), call.Has("--draws"));
                sinks.Encode(chunk);
            },
            chunk => sinks.Deliver(chunk, file?.Share)).Run(rows <= capacity ? 1 : engine.Workers, call.Terminal.Cancellation);
        return sinks.Finish(() => new Provenance(call, engine.Description, options.Seed, file?.Sha256));
    }

    private static void CheckFlags(Call call, EstimateOptions options)
    {
        if (call.Operands.Length > 0)
        {
            call.Forbid("is for a single survey; leave it out, or leave out the file. To pick a column, use --column", "--positive", "--tested");
        }
        else if (!call.Has("--positive") || !call.Has("--tested"))
        {
            throw new UsageException("name a file, or - for standard input, or give --positive and --tested. See 'gpuprev estimate --help'.");
        }

        if (options.Backend == Backend.Reference)
        {
            call.Forbid("needs chains, and the reference runs none", "--draws");
        }

        if (call.Has("--pool-size") || call.Has("--population"))
        {
            call.Forbid("cannot be combined with pools or a finite population", "--weight");
        }

        if (call.Has("--shard") || call.Has("--slurm"))
        {
            call.Forbid("cannot be split over shards", "--draws");
            if (call.Operands is [] or ["-"] || call.Text("--output") is null or "-")
            {
                throw new UsageException("--shard and --slurm need an input file and -o FILE");
            }
        }

        CheckTotalFlags(call);
        Slurm.CheckFlags(call);
        OutputPaths.Check(call, "--output", "--report", "--draws", "--totals");
    }

    /// <summary>Refuses what no row could use, and says what goes unused.</summary>
    private static void CheckUse(Call call, EstimateOptions options, SurveyTable table)
    {
        Require.That(!(call.Whole("--pool-size") < 1 || call.Whole("--population") < 1), "--pool-size and --population must be at least 1");
        bool usesBayes = table.UsesBayes(options);
        if (call.Has("--population") && (usesBayes || options.Methods?.Any(method => !method.IsExact()) == true))
        {
            throw new UsageException("--population needs the exact methods: give --method clopper-pearson, sterne or blaker");
        }

        if (options.Methods is null && usesBayes && call.Has("--null"))
        {
            throw new UsageException("--null needs an exact method: give --method clopper-pearson, sterne or blaker");
        }

        if (!usesBayes)
        {
            call.Forbid("needs --method bayes", "--draws");
            if (Array.FindAll(["--prior", "--infected", "--interval", "--ess", "--threshold"], call.Has) is [_, ..] unused)
            {
                call.Terminal.Say($"{string.Join(" and ", unused)} only affect{(unused.Length == 1 ? "s" : "")} --method bayes, which is not in use");
            }
        }
    }
}
