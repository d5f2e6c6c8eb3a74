namespace GpuPrev.Studies;

/// <summary>One design variable: a grid of values, or a draw from a quantile function.</summary>
/// <param name="Description">Its meaning in a canonical form, by which a changed study is recognised.</param>
/// <param name="Grid">The values; one placeholder for a random variable.</param>
/// <param name="Quantile">For a random variable, the value at a uniform number.</param>
internal sealed record Variable(string Description, double[] Grid, Func<double, double>? Quantile = null);

/// <summary>The truth and the sample sizes. A validation study of size 0 stands for a known value.</summary>
internal sealed record ParameterSet(
    long Number,
    double Prevalence,
    double Se,
    double Sp,
    long Tested,
    long SeSize,
    long SpSize
)
{
    public double Apparent => Math.Clamp(Estimation.Rates.Apparent(Prevalence, Se, Sp), 0, 1);

    public double[] Variables => [Prevalence, Se, Sp, Tested, SeSize, SpSize];
}

/// <summary>A parsed study file. Its work comes in numbered parts, which the study and the seed alone define.</summary>
internal sealed record StudyDesign(
    Variable[] Variables,
    long Draws,
    long Replicates,
    Method[] Methods,
    double[] Levels,
    Proportion Prior,
    CredibleInterval Interval,
    int EffectiveDraws
)
{
    public const int PartDataSets = 1000;

    public static readonly string[] VariableNames = ["prevalence", "se", "sp", "n", "n_se", "n_sp"];

    /// <summary>It comes from the call, and not from the file.</summary>
    public Solver Solver { get; init; }

    /// <summary>With Se and Sp known, each set's outcomes are summed rather than simulated.</summary>
    public bool IsExact { get; } = Variables[4..].All(size => size is { Quantile: null, Grid: [0] });

    public bool IsRandom { get; } = Variables.Any(variable => variable.Quantile is not null);

    public long Sets => Variables.Aggregate(Draws, (sets, variable) => sets * variable.Grid.Length);

    /// <summary>The independent draws at each grid point: random sets, or else a fixed set's replicates.</summary>
    public long DrawsInStratum => IsRandom ? Draws : Replicates;

    public long Parts => IsExact ? Sets : ((Sets * Replicates) + PartDataSets - 1) / PartDataSets;

    /// <summary>One interval for each level and method; the methods run fastest.</summary>
    public int Intervals => Levels.Length * Methods.Length;

    /// <summary>
    /// The stratum within which a set's results are drawn: its grid point. With a single draw at each point, their
    /// scatter cannot be told from the grid's, so all count as one stratum and the errors are too large rather than
    /// unknown.
    /// </summary>
    public long StratumOf(long set) => DrawsInStratum > 1 ? set / Draws : 0;

    public Method MethodOf(int interval) => Methods[interval % Methods.Length];

    public double LevelOf(int interval) => Levels[interval / Methods.Length];

    public Dictionary<string, string> Describe() =>
        new(VariableNames.Zip(Variables, (name, variable) => KeyValuePair.Create(name, variable.Description)))
        {
            ["sets"] = Text.Of($"{Draws}"),
            ["replicates"] = Text.Of($"{Replicates}"),
            ["methods"] = string.Join(", ", Methods.Select(Text.Name)),
            ["levels"] = string.Join(", ", Levels.Select(level => Text.Of($"{level}"))),
            ["prior"] = Prior.ToString(),
            ["interval"] = Text.Name(Interval),
            ["ess"] = Text.Of($"{EffectiveDraws}"),
        };

    public ParameterSet Set(long number, long seed)
    {
        var random = new KeyedRandom(seed, (int)StreamUse.StudySets, number);
        double[] values = new double[Variables.Length];
        long point = number / Draws;
        for (int position = Variables.Length - 1; position >= 0; position--)
        {
            (point, long place) = Math.DivRem(point, Variables[position].Grid.Length);
            double uniform = random.Uniform();
            values[position] = Variables[position].Quantile?.Invoke(uniform) ?? Variables[position].Grid[place];
        }

        return new(number, values[0], values[1], values[2], (long)values[3], (long)values[4], (long)values[5]);
    }
}
