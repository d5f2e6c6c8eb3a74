namespace GpuPrev.Cli.Commands;

internal sealed class HierarchyCommand()
    : ToolCommand(
        "hierarchy",
        "Fit many populations together, with one test and a shared distribution of prevalence.",
        AllFlags,
        InputFlags.File()
    )
{
    private static readonly HierarchyOptions Usual = new() { Sensitivity = 1, Specificity = 1 };

    private static readonly Switch Apparent = new(
        "--apparent",
        "Model the apparent prevalence: the same as --se 1 --sp 1."
    );
    public static readonly Flag<Proportion?> Mu = new(
        "--mu",
        "PRIOR",
        Proportion.Parse,
        "The prior of the infected groups' mean prevalence. Default beta(1,1)."
    );
    public static readonly Flag<GammaPrior?> Psi = new(
        "--psi",
        "PRIOR",
        GammaPrior.Parse,
        "The prior of their likeness: gamma(shape,rate), or auto (default), "
            + "which suits anything from identical groups to all-or-nothing ones."
    );
    private static readonly Flag<Proportion?> Infected = new(
        "--infected",
        "SHARE",
        Proportion.Parse,
        "The share of groups that are infected: a number or a prior. Default 1."
    );
    private static readonly Flag<double?> RegionFree = new(
        "--region-free",
        "P",
        As.Share,
        "The prior probability that the whole region is free. Default 0."
    );
    private static readonly ListFlag<string> By = new(
        "--by",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "Fit an independent hierarchy for each value of these columns."
    );
    private static readonly Flag<string?> Summary = new(
        "--summary",
        "FILE.json",
        As.Text,
        "Write the shared parameters and the predictions here."
    );

    public override string[] Examples =>
        [
            "hierarchy examples/herds.csv --mu 'beta(2,8)' --psi 'gamma(8,0.6)' --se 35/50 --sp 396/400 "
                + "--infected 'beta(2,2)' -o groups.csv --summary fit.json",
            "hierarchy examples/regions.csv --se 103/122 --sp 399/401 --weight population --total-by zone",
        ];

    private static Flag[] AllFlags =>
        [
            .. InputFlags.All,
            .. TestFlags.All,
            Apparent,
            Mu,
            Psi,
            Infected,
            RegionFree,
            By,
            SharedFlags.Level,
            .. PosteriorFlags.All(Usual.EffectiveDraws),
            InputFlags.CountBy,
            .. InputFlags.ForGroups,
            .. TotalFlags.All,
            SharedFlags.Output,
            Summary,
            .. ReportFlags.All,
            .. BackendFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        Proportion? perfect = null;
        if (call.Has(Apparent))
        {
            call.Forbid("contradicts --apparent", TestFlags.All);
            perfect = 1;
        }

        var job = new HierarchyJob(
            InputFlags.Read(call) ?? throw new UsageException("name a file of groups, or - for standard input")
        )
        {
            Options = ReadOptions(call),
            Sensitivity = perfect ?? call.Get(TestFlags.Sensitivity),
            Specificity = perfect ?? call.Get(TestFlags.Specificity),
            By = call.Get(By),
            Totals = TotalFlags.Read(call),
            Output = call.Get(SharedFlags.Output),
            SummaryOutput = call.Get(Summary),
            DrawsOutput = call.Get(PosteriorFlags.Draws),
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }

    private static HierarchyOptions ReadOptions(Call call) =>
        BackendFlags.Apply(call, Usual) with
        {
            Mu = call.Get(Mu) ?? Usual.Mu,
            Psi = call.Get(Psi) ?? Usual.Psi,
            Infected = call.Get(Infected) ?? Usual.Infected,
            RegionFree = call.Get(RegionFree) ?? Usual.RegionFree,
            Level = call.Get(SharedFlags.Level) ?? Usual.Level,
            Interval = call.Get(PosteriorFlags.Interval) ?? Usual.Interval,
            EffectiveDraws = call.Get(PosteriorFlags.EffectiveDraws) ?? Usual.EffectiveDraws,
            Threshold = call.Get(PosteriorFlags.Threshold),
        };
}
