namespace GpuPrev.Tables;

/// <summary>Tells whose fault an exception is.</summary>
internal static class Stops
{
    public static Notice NoticeOf(Exception error) =>
        error switch
        {
            UsageException
            or ArgumentException
            or FormatException
            or InvalidDataException
            or BackendException { IsAbsent: true } => new(NoticeCode.WrongCall, Status.Invalid, Message.Of(error)),
            IOException
            or UnauthorizedAccessException
            or BackendException
            or OperationCanceledException
            or OutOfMemoryException => new(NoticeCode.Failed, Status.Invalid, error.Message),
            _ => new(NoticeCode.Failed, Status.Invalid, $"by a fault of ours: {error}"),
        };
}
