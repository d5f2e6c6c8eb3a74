namespace GpuPrev.Tables;

/// <summary>
/// A wrong setting or unreadable input. The message names the cause and the remedy, and calls each setting by the tool's
/// flag.
/// </summary>
public sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause)
{
    internal UsageException(Message words, Exception? cause = null)
        : this(words.ToString(), cause) => words.AttachTo(this);

    /// <summary>
    /// Settings that would fix it. A job makes a command of them, and people paste it, so it must be the only reading that
    /// the headings allow. Otherwise, <see cref="Asking"/> offers each.
    /// </summary>
    internal IReadOnlyList<Mention> Remedy { get; init; } = [];

    /// <summary>A stop at input that can be read in several ways. It lists them, and recommends none.</summary>
    internal static UsageException Asking(Message doubt, params IEnumerable<Alternative> readings)
    {
        string stop = doubt.Parts is [.., string and [.., '?']] ? "" : ".";
        return new($"{doubt}{stop} Add one of these:\n  {GpuPrev.Message.Join("\n  ", readings)}");
    }

    /// <summary>Refuses the first of some settings that is given.</summary>
    /// <param name="reason">What is wrong with it, to follow its name.</param>
    /// <param name="settings">Each setting's name, and its value or null.</param>
    internal static void ThrowIfGiven(Message reason, params ReadOnlySpan<(string Name, object? Value)> settings)
    {
        foreach ((string name, object? value) in settings)
        {
            if (value is not (null or System.Collections.ICollection { Count: 0 }))
            {
                throw new UsageException($"{Setting(name)} {reason}");
            }
        }
    }
}
