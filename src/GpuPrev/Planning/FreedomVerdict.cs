namespace GpuPrev;

/// <summary>What a survey's result says about freedom from disease.</summary>
public sealed record FreedomVerdict
{
    internal FreedomVerdict() { }

    /// <summary>
    /// Whether the prevalence is shown to be below the design prevalence, and the positives are no more than a free
    /// population gives.
    /// </summary>
    public bool ShowsFreedom { get; internal init; }

    /// <summary>
    /// Whether <see cref="Confidence"/> reaches the confidence that was asked for. The disease may still be there, at a
    /// lower prevalence.
    /// </summary>
    public bool IsBelowDesign { get; internal init; }

    /// <summary>The chance of more positives than were seen, at the design prevalence.</summary>
    public double Confidence { get; internal init; }

    /// <summary>The chance of at least the positives that were seen, in a free population.</summary>
    public double ChanceIfFree { get; internal init; }

    /// <summary>Why freedom is not shown, or a caution.</summary>
    public string? Note => Notices.Note;

    internal NoticeList Notices { get; init; } = [];
}
