namespace GpuPrev;

/// <summary>Whether a result can be used.</summary>
public enum Status
{
    /// <summary>It can.</summary>
    Ok,

    /// <summary>
    /// Estimated, but the data do not fit the test's figures: the unclipped Rogan-Gladen value lies outside [0, 1], or
    /// a model overrules them.
    /// </summary>
    OutOfRange,

    /// <summary>None were tested.</summary>
    NoData,

    /// <summary>The input is impossible, or the method cannot use it.</summary>
    Invalid,

    /// <summary>The chains reached their cap first, so the numbers cannot be relied on.</summary>
    NotConverged,

    /// <summary>
    /// Estimated, but the truth may well lie outside the interval, or the result may answer another question than the
    /// one that was meant. The note says why, and what to do.
    /// </summary>
    Doubtful,
}

internal static class Statuses
{
    /// <summary>Of two that apply to one result, the higher is given.</summary>
    public static int Rank(this Status status) =>
        status switch
        {
            Status.Ok => 0,
            Status.Doubtful => 1,
            Status.OutOfRange => 2,
            Status.NotConverged => 3,
            Status.NoData => 4,
            _ => 5,
        };

    /// <summary>Whether a result with this status has no numbers.</summary>
    public static bool IsUnscored(this Status status) => status is Status.NoData or Status.Invalid;
}
