using GpuPrev.Regression;

namespace GpuPrev;

/// <summary>Some persons who share all the values that a model uses.</summary>
/// <param name="Positive">How many tested positive.</param>
/// <param name="Tested">How many were tested.</param>
/// <param name="Values">By column: a label, a number with a decimal point, or a date as 2024-03-18.</param>
public sealed record RegressionCell(long Positive, long Tested, IReadOnlyDictionary<string, string> Values)
{
    /// <summary>
    /// The sampling weight of each of its persons. Cells with the same values are put together, by Kish's effective size.
    /// </summary>
    public double Weight { get; init; } = 1;

    /// <summary>How many individuals each tested pool holds. The counts are then of pools.</summary>
    public int PoolSize { get; init; } = 1;

    /// <summary>For persons whose weights differ.</summary>
    internal Tally? Summed { get; init; }

    internal Tally Tally => Summed ?? Tally.Of(Positive, Tested, Weight);

    internal string ValueIn(string column) => Values[column];
}

/// <summary>A part of the population to which a regression is post-stratified.</summary>
/// <param name="Population">How many it holds.</param>
/// <param name="Values">As those of a <see cref="RegressionCell"/>. A walk's column may be left out.</param>
public sealed record CensusCell(double Population, IReadOnlyDictionary<string, string> Values);

/// <summary>A logistic regression on the true prevalence, and how to fit it.</summary>
public sealed record RegressionOptions : RunOptions, ISamplingOptions
{
    /// <summary>
    /// The terms of the logit, such as <c>sex + (1|region) + walk(week)</c>. There is always an intercept.
    /// </summary>
    [Setting(
        "model",
        SettingType.Formula,
        "Model",
        "The terms of the true prevalence's logit, joined by +: "
            + "NAME or A:B for slopes, (1|NAME) or (1|A:B) for groups, spatial(AREA) for neighbours, and walk(TIME) or walk(TIME|NAME) for time.",
        RequiredAs = "sex + (1|region) + walk(week)"
    )]
    public required string Model { get; init; }

    /// <summary>Columns whose values each get a prevalence. By default there is one, for everybody.</summary>
    [Common.By]
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>
    /// For columns of labels, the one that the others' slopes are reported against, as in <c>sex=M</c>. A column of codes is
    /// then taken as labels.
    /// </summary>
    [Setting(
        "reference",
        SettingType.Text,
        "Reference labels",
        "The label that a column's slopes are reported against. It also makes codes count as labels. Default: the first by the alphabet.",
        Placeholder = "COLUMN=LABEL"
    )]
    public IReadOnlyList<string> References { get; init; } = [];

    /// <summary>
    /// The columns that together name the clusters in which the sample was drawn. They get a normal effect each, unless the model
    /// has that term, and the results are averaged over its distribution.
    /// </summary>
    [Setting(
        "cluster",
        SettingType.Column,
        "Clusters",
        "The column of the sampled clusters, with the strata's if they are numbered afresh in each. It adds (1|CLUSTER), and averages the results over it."
    )]
    public IReadOnlyList<string> Clusters { get; init; } = [];

    /// <summary>
    /// For <c>spatial</c>: the pairs of areas that touch, in either or both directions. An area paired with itself is an
    /// island.
    /// </summary>
    public IReadOnlyList<(string One, string Other)>? Neighbours { get; init; }

    /// <summary>
    /// The standard deviation of the normal prior of the logit at the middle of the data: the mean of each column of
    /// numbers, and the average of each column's labels. It is centred on zero.
    /// </summary>
    [PriorScale(
        "intercept-scale",
        "Prior scale of the intercept",
        "The sd of the normal prior of the logit at the middle of the data."
    )]
    public double InterceptScale { get; init; } = 2.5;

    /// <summary>
    /// That of a slope for one unit, and of the difference between any two labels. Unless it is set, a slope has this
    /// much for one standard deviation of its column, and each label has it about the labels' average.
    /// </summary>
    [PriorScale(
        "slope-scale",
        "Prior scale of the slopes",
        "The prior sd of a slope for one unit, and of the difference between two labels. "
            + "Default: 2.5 for one sd of a column of numbers, and 3.5 between labels.",
        HidesDefault = true
    )]
    public double SlopeScale
    {
        get => StatedSlopeScale ?? 2.5;
        init => StatedSlopeScale = value;
    }

    /// <summary>The scale of the half-normal prior of a group effect's standard deviation.</summary>
    [PriorScale("effect-scale", "Prior scale of the groups", "The scale of the half-normal prior of the sd of groups.")]
    public double EffectScale { get; init; } = 1;

    /// <summary>That of the standard deviation of a walk's step.</summary>
    [PriorScale("walk-scale", "Prior scale of a walk", "The scale of the half-normal prior of a walk's step.")]
    public double WalkScale { get; init; } = 0.5;

    /// <summary>The credibility of the intervals.</summary>
    [Common.Level]
    public double Level { get; init; } = 0.95;

    /// <summary>The kind of credible interval.</summary>
    [Common.Interval]
    public CredibleInterval Interval { get; init; }

    /// <summary>The effective sample size that every parameter and row must reach, up to 100,000.</summary>
    [Common.EffectiveDraws(Most = 1e5)]
    public int EffectiveDraws { get; init; } = 2000;

    /// <summary>A prevalence, for <see cref="PosteriorSummary.ProbabilityAbove"/>.</summary>
    [Common.Threshold]
    public double? Threshold { get; init; }

    internal double? StatedSlopeScale { get; private init; }

    internal bool KeepsRowDraws { get; init; }

    /// <summary>Those that arose in reading the table.</summary>
    internal NoticeList InputNotices { get; init; } = [];

    /// <summary>The model's, and the clusters'.</summary>
    /// <exception cref="ArgumentException">The model cannot be read.</exception>
    internal FormulaTerm[] ReadTerms() => Formula.Parse(Model, [.. Clusters]);

    /// <exception cref="ArgumentException">A setting is impossible.</exception>
    internal void Validate()
    {
        Require.That(Model is not null, "a model is needed");
        Require.That(By.Distinct().Count() == By.Count, $"{Setting("by")} names a column twice");
        Require.That(
            Clusters.Count == 0 || Clusters.Except(By).Any(),
            $"{Setting("by")} gives each cluster a row, so there is nothing for {Setting("cluster")} to average over"
        );
        SettingList.CheckLimits(this);
        foreach (string reference in References)
        {
            Require.That(
                reference.Split('=', 2) is [var column, _]
                    && Array.Exists(ReadTerms(), term =>
                        term.Syntax == SlopeTerm.Syntax && term.Columns.Contains(column)
                    ),
                $"{Setting("reference", reference)}: write a column that has slopes in the model, = and one of its labels"
            );
        }
    }

    internal string? ReferenceOf(string column) =>
        References
            .LastOrDefault(reference => reference.StartsWith(column + "=", StringComparison.Ordinal))
            ?[(column.Length + 1)..];

    private sealed class PriorScaleAttribute : SettingAttribute
    {
        public PriorScaleAttribute(string name, string label, string help)
            : base(name, SettingType.Number, label, help) => (Least, Most) = (0.001, 100);
    }
}
