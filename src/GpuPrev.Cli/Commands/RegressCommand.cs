namespace GpuPrev.Cli.Commands;

internal sealed class RegressCommand()
    : ToolCommand(
        "regress",
        "Estimate small areas and trends by multilevel regression, weighted to a census.",
        AllFlags,
        InputFlags.File()
    )
{
    private static readonly RegressionOptions Usual = new() { Model = "1" };

    private static readonly Flag<string?> Model = new(
        "--model",
        "TERMS",
        As.Text,
        "The terms of the true prevalence's logit, joined by +: NAME for slopes, (1|NAME) for groups, walk(NAME) for time."
    );
    private static readonly Flag<string?> Census = new(
        "--census",
        "FILE",
        As.Text,
        "A table of the model's columns and their population. Default: the sample's own make-up."
    );
    private static readonly ListFlag<string> By = new(
        "--by",
        "COLUMN[,COLUMN]",
        UserText.Items,
        "Give a prevalence for each value of these columns."
    );
    private static readonly Flag<double?> InterceptScale = Scale(
        "--intercept-scale",
        "The sd of the normal prior of the logit at the middle of the data",
        Usual.InterceptScale
    );
    private static readonly Flag<double?> SlopeScale = new(
        "--slope-scale",
        "NUMBER",
        text => UserText.PositiveNumber(text),
        "The prior sd of a slope for one unit, and of the difference between two labels. "
            + "Default: 2.5 for one sd of a column of numbers, and 3.5 between labels."
    );
    private static readonly Flag<double?> EffectScale = Scale(
        "--effect-scale",
        "The scale of the half-normal prior of the sd of groups",
        Usual.EffectScale
    );
    private static readonly Flag<double?> WalkScale = Scale(
        "--walk-scale",
        "The scale of the half-normal prior of a walk's step",
        Usual.WalkScale
    );
    private static readonly Flag<string?> Summary = new(
        "--summary",
        "FILE.json",
        As.Text,
        "Write the parameters, the odds ratios and the effects here."
    );

    public override string[] Examples =>
        [
            "regress examples/weekly.csv --model 'sex + (1|age) + (1|district) + walk(week)' --se 103/122 --sp "
                + "395/401 --census examples/weekly-census.csv --by district",
            "regress examples/weekly.csv --model '(1|district) + walk(week)' --se 103/122 --sp 395/401 --by "
                + "week --summary fit.json",
        ];

    private static Flag[] AllFlags =>
        [
            .. InputFlags.All,
            .. TestFlags.All,
            Model,
            Census,
            By,
            InterceptScale,
            SlopeScale,
            EffectScale,
            WalkScale,
            SharedFlags.Level,
            .. PosteriorFlags.All(Usual.EffectiveDraws),
            .. InputFlags.ForGroups,
            SharedFlags.Output,
            Summary,
            .. ReportFlags.All,
            .. BackendFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        var job = new RegressJob(
            InputFlags.Read(call)
                ?? throw new UsageException("name a file of persons or of counts, or - for standard input")
        )
        {
            Options = call.Get(SlopeScale) is { } scale
                ? ReadOptions(call) with
                {
                    SlopeScale = scale,
                }
                : ReadOptions(call),
            Census = call.Get(Census),
            Sensitivity = call.Get(TestFlags.Sensitivity),
            Specificity = call.Get(TestFlags.Specificity),
            Output = call.Get(SharedFlags.Output),
            SummaryOutput = call.Get(Summary),
            DrawsOutput = call.Get(PosteriorFlags.Draws),
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }

    private static Flag<double?> Scale(string name, string description, double usual) =>
        new(
            name,
            "NUMBER",
            text => UserText.PositiveNumber(text),
            FormattableString.Invariant($"{description}. Default {usual}.")
        );

    private static RegressionOptions ReadOptions(Call call) =>
        BackendFlags.Apply(call, Usual) with
        {
            Model = call.Get(Model)
                ?? throw new UsageException("give the terms, as in --model 'sex + (1|region) + walk(week)'"),
            By = call.Get(By),
            InterceptScale = call.Get(InterceptScale) ?? Usual.InterceptScale,

            EffectScale = call.Get(EffectScale) ?? Usual.EffectScale,
            WalkScale = call.Get(WalkScale) ?? Usual.WalkScale,
            Level = call.Get(SharedFlags.Level) ?? Usual.Level,
            Interval = call.Get(PosteriorFlags.Interval) ?? Usual.Interval,
            EffectiveDraws = call.Get(PosteriorFlags.EffectiveDraws) ?? Usual.EffectiveDraws,
            Threshold = call.Get(PosteriorFlags.Threshold),
        };
}
