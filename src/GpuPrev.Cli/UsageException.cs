namespace GpuPrev.Cli;

/// <summary>A wrong call or unreadable input. The message names the cause and the mend.</summary>
internal sealed class UsageException(string message, Exception? cause = null) : Exception(message, cause);
