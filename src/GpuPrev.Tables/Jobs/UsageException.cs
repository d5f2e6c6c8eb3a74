namespace GpuPrev.Tables;

/// <summary>
/// A wrong setting or unreadable input. The message names the cause and the mend, and calls each setting by the tool's
/// flag.
/// </summary>
public sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause)
{
    /// <summary>Flags that would mend it, each as <c>--flag=value</c>. A job makes a command of them.</summary>
    internal IReadOnlyList<string> Remedy { get; init; } = [];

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
