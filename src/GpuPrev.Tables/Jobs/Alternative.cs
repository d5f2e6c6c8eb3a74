namespace GpuPrev.Tables;

/// <summary>One way to read a table.</summary>
/// <param name="Condition">When it is the right one, to follow "if".</param>
/// <param name="Settings">The settings that choose it.</param>
internal sealed record Alternative(string Condition, params Mention[] Settings) : IMessagePart
{
    /// <summary>What comes of it, if that is known.</summary>
    public string? Outcome { get; init; }

    public Message Message =>
        $"if {Condition}: {Message.Join(" ", Settings)}{(Outcome is null ? "" : $" ({Outcome})")}";
}
