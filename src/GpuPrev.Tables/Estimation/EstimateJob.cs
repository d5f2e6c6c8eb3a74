namespace GpuPrev.Tables;

/// <summary>
/// Scores each row of a table, as <c>gpuprev estimate</c> does. The rows stream through, so there may be any number of
/// them.
/// </summary>
/// <param name="input">The table.</param>
public sealed class EstimateJob(TableInput input) : SurveyJob(input)
{
    /// <summary>How to estimate.</summary>
    public EstimateOptions Options { get; init; } = new();

    /// <summary>The size of every row's population, if they were sampled without replacement.</summary>
    [Setting(
        "population",
        SettingType.Whole,
        "Population",
        "The size of the population that was sampled without replacement. For the exact methods.",
        Least = 1
    )]
    public long? Population { get; init; }

    /// <summary>How many samples each pool holds, if the counts are of pools.</summary>
    [Common.PoolSize(
        Help = "The counts are of pools of this many samples. If sizes differ, give their column the role pool_size, and add the rows up."
    )]
    public int? PoolSize { get; init; }

    /// <summary>
    /// A screen and the report show prevalences as cases among this many. Files keep the proportions.
    /// </summary>
    [Common.Per]
    public int Per { get; init; } = RateScale.Percent.Per;

    /// <summary>One share of the rows to do. The output is then a shard, for a <see cref="MergeJob"/>.</summary>
    [Common.Shard]
    public Shard? Shard { get; init; }

    /// <summary>From Parquet to Parquet, the input's columns keep their types. Otherwise they are written as text.</summary>
    [Common.KeepTypes]
    public bool KeepsTypes { get; init; }

    internal RateScale Scale => new(Per);

    /// <summary>The job as the tool's words.</summary>
    internal IReadOnlyList<string> Words => CommandLine ?? StoredSettings.ToWords(this);

    /// <summary>
    /// Throws what <see cref="Job.Run"/> would throw before its first result, and scores nothing. It is for a job that
    /// is about to be run in shards.
    /// </summary>
    public void CheckForShards(Terminal? terminal = null)
    {
        terminal ??= Terminal.OfConsole();
        CheckSettings(isSharded: true);
        CheckFiles(terminal);
        terminal.Log?.Dispose();
        terminal.Log = null;
        using var file = InputFile.Of(Input, terminal, wantsHash: false);
        OpenTable(file, terminal).Dispose();
    }

    private protected override JobOutcome Execute(Terminal terminal)
    {
        CheckFiles(terminal);
        CheckSettings(isSharded: Shard is not null);
        using var file = InputFile.Of(Input, terminal, wantsHash: Shard is not null || Report is not null);
        using SurveyTable table = OpenTable(file, terminal);
        using var run = new EstimateRun(this, table, file, terminal);
        return Shard is { } shard ? run.ScoreShard(shard) : run.ScoreAll();
    }

    private void CheckSettings(bool isSharded)
    {
        Options.Validate();
        CheckDraws(Options);
        SettingList.CheckLimits(this);
        if (Options.Solver == Solver.Quadrature)
        {
            UsageException.ThrowIfGiven("needs chains, and quadrature runs none", ("draws", DrawsOutput));
        }

        if (PoolSize is not null || Population is not null)
        {
            UsageException.ThrowIfGiven("cannot be combined with pools or a finite population", ("weight", Totals));
        }

        if (isSharded)
        {
            UsageException.ThrowIfGiven(
                "cannot be split over shards",
                ("draws", DrawsOutput),
                ("keep-types", KeepsTypes ? this : null)
            );
            Require.That(
                Input.Path is not (null or "-") && Output is not (null or "-"),
                $"{Setting("shard")} and {Setting("slurm")} need an input file and {Setting("output")} FILE"
            );
        }
    }

    private SurveyTable OpenTable(InputFile? file, Terminal terminal)
    {
        string?[] settled = [Population is null ? null : Role.Population, PoolSize is null ? null : Role.PoolSize];
        var layout = new SurveyLayout(this, terminal)
        {
            OptionalRoles = OptionalColumns.Roles,
            Threads = Options.Threads,
            SettledRoles = [.. settled.OfType<string>()],
        };
        TableReader reader = layout.Open(file);
        TableOutput.CheckKeptTypes(KeepsTypes, reader, Output);
        var stated = new CommandWords(Words);
        var table = new SurveyTable(reader, this, Population, PoolSize);
        NoteUnusedSettings(reader, stated, table.UsesBayes(Options), terminal);
        CheckMethods(table.UsesBayes(Options), stated, terminal);
        return table;
    }

    /// <summary>
    /// A column named as a setting is not read unless it is chosen, since such names often mean something else. If its
    /// cells would do for that setting, and would change the results, those are doubtful.
    /// </summary>
    private void NoteUnusedSettings(TableReader table, CommandWords stated, bool usesBayes, Terminal terminal)
    {
        var values = new ColumnValues(table.Sample, firstRow: 0, Input);
        bool WouldMatter(string role, string cell) =>
            role switch
            {
                Role.Level => Priors.Notation.TryNumber(cell, out double level)
                    && level is 0.8 or 0.9 or 0.95 or 0.99 or 0.999 or 80 or 90 or 95 or 99
                    && Math.Abs((level > 1 ? level / 100 : level) - Options.Level) > 1e-9,
                Role.Prior => usesBayes && cell.Contains('(', StringComparison.Ordinal),
                _ => usesBayes && Priors.Notation.TryNumber(cell, out double share) && share is > 0 and < 1,
            };

        string[] roles = [Role.Level, Role.Prior, Role.Infected];
        foreach (
            string role in roles.Where(role => !Input.ChoosesColumnFor(role) && !stated.Has(Role.SettingOf(role).Name))
        )
        {
            int column = Array.FindIndex(table.Header, name => ColumnNames.Key(name) == role);
            if (column < 0 || table.Roles.ContainsValue(column) || table.IsUndoubted(column))
            {
                continue;
            }

            Message text =
                $"the column '{table.Header[column]}' is only copied; "
                + $"{new Alternative($"it is each row's {role}", table.Headings.Choosing(role, column))}";
            if (values[column].Texts.Any(cell => WouldMatter(role, cell)))
            {
                table.Context.Add(
                    Notice.Doubt(NoticeCode.PossibleSetting, $"{text}; {table.Headings.NoDoubt(column, "not")}")
                );
            }
            else
            {
                terminal.Tell(NoticeCode.PossibleSetting, text);
            }
        }
    }

    /// <summary>Refuses what no row could use, and says what goes unused.</summary>
    private void CheckMethods(bool usesBayes, CommandWords stated, Terminal terminal)
    {
        bool usesInexactMethod = usesBayes || Options.Methods?.All(Estimation.Methods.IsExact) == false;
        if (Population is not null && usesInexactMethod)
        {
            throw new UsageException(
                $"{Setting("population")} needs the exact methods: give {Setting("method")} clopper-pearson, sterne or blaker"
            );
        }

        if (Options.Methods is null && usesBayes && Options.NullPrevalence is not null)
        {
            throw new UsageException(
                $"{Setting("null")} needs an exact method: give {Setting("method")} clopper-pearson, sterne or blaker"
            );
        }

        if (usesBayes)
        {
            return;
        }

        UsageException.ThrowIfGiven($"needs {Setting("method", "bayes")}", ("draws", DrawsOutput));
        string[] ofBayes = ["prior", "infected", "interval", "ess", "threshold", "solver"];
        Mention[] unused = [.. ofBayes.Where(stated.Has).Select(name => Setting(name))];
        if (unused.Length > 0)
        {
            string verb = unused.Length == 1 ? "affects" : "affect";
            terminal.Tell(
                NoticeCode.SettingUnused,
                $"{Message.Join(" and ", unused)} only {verb} {Setting("method", "bayes")}, which is not in use"
            );
        }
    }
}
