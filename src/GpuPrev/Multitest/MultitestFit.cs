namespace GpuPrev;

/// <summary>How often one pattern of results was seen, and how often the fit expects it.</summary>
public sealed record PatternFit
{
    internal PatternFit() { }

    /// <summary>As those of a <see cref="ResultPattern"/>.</summary>
    public IReadOnlyList<bool?> Results { get; internal init; } = [];

    /// <summary>How many subjects had it.</summary>
    public long Observed { get; internal init; }

    /// <summary>The posterior mean of how many would.</summary>
    public double Expected { get; internal init; }
}

/// <summary>The prevalence of one population, by several tests.</summary>
public sealed record MultitestRow
{
    internal MultitestRow() { }

    /// <summary>Its name.</summary>
    public string Population { get; internal init; } = "";

    /// <summary>How many of its subjects have at least one result.</summary>
    public long Tested { get; internal init; }

    /// <summary>The true prevalence.</summary>
    public Estimate Estimate { get; internal init; }

    /// <summary>Its patterns of results.</summary>
    public IReadOnlyList<PatternFit> Patterns { get; internal init; } = [];
}

/// <summary>A fit of several tests without a gold standard.</summary>
public sealed record MultitestFit
{
    internal MultitestFit(ModelFit core) => Core = core;

    /// <summary>Whether the numbers can be used. Every row with subjects has this status, or a worse one.</summary>
    public Status Status => Core.Notices.Status;

    /// <summary>The reasons for that status, and other doubts.</summary>
    public IReadOnlyList<string> Warnings => Core.Notices.Texts;

    /// <summary>Whether the data can settle every parameter. If not, the priors largely decide.</summary>
    public bool IsIdentified { get; internal init; }

    /// <summary>One for each population, in the order in which they first came.</summary>
    public IReadOnlyList<MultitestRow> Rows { get; internal init; } = [];

    /// <summary>
    /// By names such as <c>se[stool]</c>, <c>sp[stool]</c>, <c>cov_ill[stool,serum]</c> and
    /// <c>cov_well[stool,serum]</c>; and <c>mu</c> and <c>psi</c> under a shared prior.
    /// </summary>
    public IReadOnlyDictionary<string, PosteriorSummary> Parameters => Core.Parameters;

    /// <summary>The patterns of all the populations together.</summary>
    public IReadOnlyList<PatternFit> Patterns { get; internal init; } = [];

    /// <summary>Its draws are of the prevalences and the parameters.</summary>
    internal ModelFit Core { get; }
}
