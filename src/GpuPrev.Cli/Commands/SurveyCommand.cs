namespace GpuPrev.Cli.Commands;

internal sealed class SurveyCommand()
    : ToolCommand(
        "survey",
        "Estimate from a survey with weights, strata, clusters or a census.",
        AllFlags,
        InputFlags.File()
    )
{
    private static readonly EstimateOptions Usual = new();

    private static readonly ListFlag<Method> Methods = new(
        "--method",
        "NAME[,NAME]",
        text => UserText.Items(text).Select(UserText.Choice<Method>),
        "melded (default), bayes or lang-reiczigel."
    );

    public override string[] Examples =>
        [
            "survey examples/survey.csv --se 103/122 --sp 395/401 --weight weight --strata province --cluster village",
            "survey examples/survey.csv --se 103/122 --sp 395/401 --weight weight --census examples/census.csv --by age",
        ];

    private static Flag[] AllFlags =>
        [
            .. InputFlags.All,
            .. TestFlags.All,
            .. DesignFlags.All,
            Methods,
            SharedFlags.Level,
            PosteriorFlags.Prior,
            .. PosteriorFlags.All(Usual.EffectiveDraws),
            .. InputFlags.ForGroups,
            SharedFlags.Output,
            .. ReportFlags.All,
            .. BackendFlags.All,
        ];

    public override ExitCode Run(Call call)
    {
        Method[] methods = [.. call.Get(Methods).Distinct()];
        if (!methods.Contains(Method.Bayes))
        {
            call.Forbid("needs --method bayes", PosteriorFlags.Prior);
        }

        var job = new DomainsJob(
            InputFlags.Read(call) ?? throw new UsageException("name a file of persons, or - for standard input")
        )
        {
            Options = BackendFlags.Apply(call, Usual) with
            {
                Methods = methods.Length > 0 ? methods : null,
                Level = call.Get(SharedFlags.Level) ?? Usual.Level,
                Prior = call.Get(PosteriorFlags.Prior) ?? Usual.Prior,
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
            Report = ReportFlags.Read(call),
            CommandLine = call.Words(),
        };
        return Run(job, call);
    }
}
