namespace GpuPrev.Tables;

/// <summary>
/// An <see cref="EstimateJob"/>'s settings as a shard stores them: the words of the tool's command. They are
/// a stored format, so they are spelled out here and must be read whatever becomes of the tool's flags.
/// </summary>
internal static class StoredSettings
{
    /// <summary>
    /// The job that wrote some shards, with its merge's outputs. How the input file was to be decoded no longer
    /// matters.
    /// </summary>
    public static EstimateJob FromWords(IReadOnlyList<string> stored, MergeJob merge)
    {
        var words = new CommandWords([.. stored.Skip(2)]);
        var input = new TableInput(stored[1])
        {
            Columns = words.Values("--column"),
            Missing = words.Values("--missing"),
            Spellings = words.Value("--spellings", Text.Parse<Spellings>),
            DecimalMark = words.Value<char?>("--decimal", text => UserText.DecimalMark(text)),
        };
        return new(input)
        {
            Options = OptionsFrom(words),
            Sensitivity = words.Value("--se", UserText.Accuracy),
            Specificity = words.Value("--sp", UserText.Accuracy),
            Population = Whole(words, "--population"),
            PoolSize = (int?)Whole(words, "--pool-size"),
            Per = (int?)Whole(words, "--per") ?? RateScale.Percent.Per,
            Totals = words.Value("--weight") is { } weight
                ? new(weight) { By = words.Value("--total-by"), Output = merge.TotalsOutput }
                : null,
            Output = merge.Output,
            Report = merge.Report,
        };
    }

    /// <summary>For a job that did not come from the tool. A setting at its default is left out.</summary>
    public static string[] ToWords(EstimateJob job)
    {
        static object? Unless<TValue>(TValue usual, TValue value) => Equals(usual, value) ? null : value;
        static string Spelled(object value) =>
            value switch
            {
                Proportion proportion => proportion.ToExactString(),
                Enum member => Text.Hyphenated(member.ToString()),
                _ => Text.Of($"{value}"),
            };

        var usual = new EstimateOptions();
        EstimateOptions options = job.Options;
        TableInput input = job.Input;
        (string Flag, object? Value)[] settings =
        [
            .. input.Columns.Select(choice => ("--column", choice)),
            .. input.CountBy.Select(name => ("--count-by", name)),
            ("--decimal", input.DecimalMark),
            ("--encoding", input.Encoding),
            ("--ess", Unless(usual.EffectiveDraws, options.EffectiveDraws)),
            .. input.FillDown.Select(name => ("--fill-down", name)),
            ("--infected", Unless(usual.Infected, options.Infected)),
            ("--interval", Unless(usual.Interval, options.Interval)),
            ("--level", Unless(usual.Level, options.Level)),
            ("--method", options.Methods is null ? null : string.Join(',', options.Methods.Select(Text.Name))),
            .. input.Missing.Select(code => ("--missing", code)),
            .. input.Undoubted.Select(name => ("--no-doubt", name)),
            ("--null", options.NullPrevalence),
            ("--per", Unless(RateScale.Percent.Per, job.Per)),
            ("--pool-size", job.PoolSize),
            ("--population", job.Population),
            ("--positive", input.Counts?.Positive),
            ("--prior", Unless(usual.Prior, options.Prior)),
            .. input.Results.Select(choice => ("--result", choice)),
            ("--se", job.Sensitivity),
            ("--seed", Unless(usual.Seed, options.Seed)),
            ("--separator", input.Separator),
            ("--sheet", input.Sheet),
            ("--side", Unless(usual.Side, options.Side)),
            ("--solver", Unless(usual.Solver, options.Solver)),
            ("--sp", job.Specificity),
            ("--spellings", Unless(Spellings.Join, input.Spellings)),
            ("--subtotals", Unless(Subtotals.Detect, input.Subtotals)),
            ("--tested", input.Counts?.Tested),
            ("--threshold", options.Threshold),
            ("--total-by", job.Totals?.By),
            ("--weight", job.Totals?.Weight),
        ];
        string[] start = input.Path is null ? [EstimateShardHeader.Kind] : [EstimateShardHeader.Kind, input.Path];
        return
        [
            .. start,
            .. settings.Where(each => each.Value is not null).Select(each => $"{each.Flag}={Spelled(each.Value!)}"),
        ];
    }

    private static EstimateOptions OptionsFrom(CommandWords words)
    {
        var usual = new EstimateOptions();
        Side side = words.Value("--side", Text.Parse<Side>);
        string methods = string.Join(',', words.Values("--method"));
        return new()
        {
            Backend = Backend.Cpu,
            Seed = Whole(words, "--seed") ?? usual.Seed,
            Methods = words.Has("--method") ? UserText.Methods(methods, side, words.Has("--population")) : null,
            Level = words.Value("--level", UserText.Accuracy)?.Value ?? usual.Level,
            Side = side,
            NullPrevalence = Share(words, "--null"),
            Prior = words.Value("--prior", Proportion.Parse) ?? usual.Prior,
            Infected = words.Value("--infected", Proportion.Parse) ?? usual.Infected,
            Interval = words.Value("--interval", Text.Parse<CredibleInterval>),
            EffectiveDraws = (int?)Whole(words, "--ess") ?? usual.EffectiveDraws,
            Solver = words.Value("--solver", Text.Parse<Solver>),
            Threshold = Share(words, "--threshold"),
        };
    }

    private static long? Whole(CommandWords words, string flag) =>
        words.Value<long?>(flag, text => UserText.WholeNumber(text));

    private static double? Share(CommandWords words, string flag) =>
        words.Value<double?>(flag, text => UserText.Share(text));
}
