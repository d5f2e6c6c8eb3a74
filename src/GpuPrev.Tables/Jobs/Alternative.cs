namespace GpuPrev.Tables;

/// <summary>One way to read a table.</summary>
/// <param name="Condition">When it is the right one, to follow "if".</param>
/// <param name="Flags">The flags that choose it, each as <c>--flag=value</c>.</param>
internal sealed record Alternative(string Condition, params string[] Flags)
{
    /// <summary>What comes of it, if that is known.</summary>
    public string? Outcome { get; init; }

    public override string ToString() =>
        $"if {Condition}: {CommandWords.ToPaste(Flags)}{(Outcome is null ? "" : $" ({Outcome})")}";
}
