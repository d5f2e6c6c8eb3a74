namespace GpuPrev.Tables;

/// <summary>
/// A wrong setting or unreadable input. The message names the cause and the mend, and calls each setting by the tool's
/// flag.
/// </summary>
public sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>
    /// Flags that would mend it, each as <c>--flag=value</c>. A job makes a command of them, and people paste it, so it
    /// must be the only reading that the headings allow. Otherwise, <see cref="Asking"/> offers each.
    /// </summary>
    internal IReadOnlyList<string> Remedy { get; init; } = [];

    /// <summary>A stop at input that can be read in several ways. It lists them, and recommends none.</summary>
    internal static UsageException Asking(string doubt, params IEnumerable<Alternative> readings) =>
        new(
            $"{doubt}{(doubt.EndsWith('?') ? "" : ".")} Add one of these:{string.Concat(readings.Select(reading => $"\n  {reading}"))}"
        );

    /// <summary>Refuses the first of some settings that is given.</summary>
    /// <param name="reason">What is wrong with it, to follow its flag.</param>
    /// <param name="settings">Each setting's flag, and its value or null.</param>
    internal static void ThrowIfGiven(string reason, params ReadOnlySpan<(string Flag, object? Value)> settings)
    {
        foreach ((string flag, object? value) in settings)
        {
            if (value is not (null or System.Collections.ICollection { Count: 0 }))
            {
                throw new UsageException($"{flag} {reason}");
            }
        }
    }
}
