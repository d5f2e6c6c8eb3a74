namespace GpuPrev.Settings;

/// <summary>A setting as a message names it.</summary>
/// <param name="Name">The setting's name, as it is declared.</param>
/// <param name="Value">A value for it, if the message gives one.</param>
internal sealed record Mention(string Name, string? Value) : IMessagePart
{
    public Message Message => Message.FromParts([this]);

    public override string ToString() => Flags.Spell(this);
}

/// <summary>Every project uses this class statically.</summary>
internal static class Mentions
{
    public static Mention Setting(string name, string? value = null) => new(name, value);
}
