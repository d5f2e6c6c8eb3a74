namespace GpuPrev;

/// <summary>The prevalence of one part of the population, by a regression.</summary>
public sealed record RegressionRow
{
    internal RegressionRow() { }

    /// <summary>Its value in each of <see cref="RegressionOptions.By"/>.</summary>
    public IReadOnlyList<string> Labels { get; internal init; } = [];

    /// <summary>How many of the sample tested positive in it; null if only the census says who is in it.</summary>
    public long? Positive { get; internal init; }

    /// <summary>How many were tested, likewise.</summary>
    public long? Tested { get; internal init; }

    /// <summary>The true prevalence, weighted by the census or else by the sample.</summary>
    public Estimate Estimate { get; internal init; }

    /// <summary>That from its own sample alone, which borrows nothing; null if it has none.</summary>
    public Estimate? Direct { get; internal init; }

    /// <summary>Its place among the rows, or among those of its time; null if there is only one row, or over 20,000.</summary>
    public Rank? Rank { get; internal init; }
}

/// <summary>A row's place among its fellows, where 1 has the highest prevalence.</summary>
/// <param name="Median">Its posterior median.</param>
/// <param name="Lower">The first place in its credible interval, which has equal tails.</param>
/// <param name="Upper">The last place in it.</param>
public readonly record struct Rank(int Median, int Lower, int Upper);

/// <summary>A slope as a ratio of odds: the exponentials of its median and of its limits.</summary>
public sealed record OddsRatio
{
    internal OddsRatio(PosteriorSummary slope) =>
        (Median, Lower, Upper) = (Math.Exp(slope.Median), Math.Exp(slope.Lower), Math.Exp(slope.Upper));

    /// <summary>The posterior median.</summary>
    public double Median { get; }

    /// <summary>The lower limit.</summary>
    public double Lower { get; }

    /// <summary>The upper limit.</summary>
    public double Upper { get; }
}

/// <summary>A fitted regression.</summary>
public sealed record RegressionFit
{
    internal RegressionFit(ModelFit core) => Core = core;

    /// <summary>Whether the numbers can be used. Every row has this status, or a worse one.</summary>
    public Status Status => Core.Notices.Status;

    /// <summary>The reasons for that status, and other doubts.</summary>
    public IReadOnlyList<string> Warnings => Core.Notices.Texts;

    /// <summary>One for everybody, or one for each value of <see cref="RegressionOptions.By"/>.</summary>
    public IReadOnlyList<RegressionRow> Rows { get; internal init; } = [];

    /// <summary>
    /// By names such as <c>intercept</c>, <c>sex[M]</c>, <c>sd[region]</c>, <c>se</c> and <c>sp</c>. A slope is a log
    /// odds ratio.
    /// </summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Parameters => Core.Parameters;

    /// <summary>For each slope, by the same name.</summary>
    public IReadOnlyDictionary<string, OddsRatio> OddsRatios { get; internal init; } =
        new Dictionary<string, OddsRatio>();

    /// <summary>Each group's and each time's addition to the logit, by names such as <c>region[North]</c>.</summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Effects => LazyEffects.Value;

    /// <summary>For comparing models. It is null for a weighted sample, whose likelihood depends on the model's cells.</summary>
    public LeaveOneOut? LeaveOneOut => LazyLeaveOneOut.Value;

    /// <summary>These two take a while, and are often not wanted.</summary>
    internal Lazy<IReadOnlyDictionary<string, PosteriorSummary>> LazyEffects { get; init; } =
        new(new Dictionary<string, PosteriorSummary>());

    internal Lazy<LeaveOneOut?> LazyLeaveOneOut { get; init; } = new(() => null);

    /// <summary>Its draws are of the parameters and the effects.</summary>
    internal ModelFit Core { get; }

    /// <summary>Those of the rows, if they were asked for.</summary>
    internal Draws? RowDraws { get; init; }

    /// <summary>The positives that the fit expects in each of the problem's cells.</summary>
    internal double[] Expected { get; init; } = [];
}
