namespace GpuPrev.Cli.Commands;

internal sealed class CompareCommand()
    : ToolCommand(
        "compare",
        "Give the difference and the ratio of true prevalences, between groups or waves.",
        AllFlags,
        InputFlags.File()
    )
{
    private static readonly CompareOptions Usual = new();

    private static readonly Flag<string?> Between = new(
        "--between",
        "COLUMN",
        As.Text,
        "The column of the groups or waves."
    );
    private static readonly Flag<string?> Reference = new(
        "--reference",
        "LABEL",
        As.Text,
        "The group that the others are set against. Default: the first."
    );
    private static readonly Flag<ComparisonMethod?> Method = new(
        "--method",
        "NAME",
        As.Choice<ComparisonMethod>,
        "bayes or score. Default: score if Se and Sp are exact, else bayes."
    );

    public override string[] Examples =>
        [
            "compare examples/waves.csv --between wave --reference spring --by region --se 103/122 --sp 395/401",
            "compare examples/survey.csv --between sex --se 0.85 --sp 0.985 --weight weight --strata province "
                + "--cluster village",
        ];

    private static Flag[] AllFlags =>
        [
            .. InputFlags.All,
            Between,
            Reference,
            .. TestFlags.All,
            .. DesignFlags.All,
            Method,
            SharedFlags.Level,
            .. PosteriorFlags.All(Usual.EffectiveDraws, thresholdOf: "difference"),
            .. InputFlags.ForGroups,
            SharedFlags.Output,
            SharedFlags.Report,
            .. BackendFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        var job = new CompareJob(
            InputFlags.Read(call)
                ?? throw new UsageException("name a file of counts or of persons, or - for standard input"),
            call.Get(Between) ?? throw new UsageException("--between must name the column of the groups or waves")
        )
        {
            Reference = call.Get(Reference),
            Options = BackendFlags.Apply(call, Usual) with
            {
                Method = call.Get(Method),
                Level = call.Get(SharedFlags.Level) ?? Usual.Level,
                Interval = call.Get(PosteriorFlags.Interval) ?? Usual.Interval,
                EffectiveDraws = call.Get(PosteriorFlags.EffectiveDraws) ?? Usual.EffectiveDraws,
                Threshold = call.Get(PosteriorFlags.Threshold),
            },
            Design = DesignFlags.Read(call),
            By = call.Get(DesignFlags.By),
            Sensitivity = call.Get(TestFlags.Sensitivity),
            Specificity = call.Get(TestFlags.Specificity),
            Output = call.Get(SharedFlags.Output),
            DrawsOutput = call.Get(PosteriorFlags.Draws),
            Report = call.Get(SharedFlags.Report),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }
}
