namespace GpuPrev;

/// <summary>One thing that a reader of a result must be told.</summary>
/// <param name="Code">What it is about.</param>
/// <param name="Status">The status that it gives the results that it touches.</param>
/// <param name="Text">The reason and the remedy, in words.</param>
internal sealed record Notice(NoticeCode Code, Status Status, string Text)
{
    /// <summary>A result that leaves out this share of its population or sample answers another question.</summary>
    public const double MaterialShare = 0.05;

    /// <summary>The numbers can be published.</summary>
    public static Notice Remark(NoticeCode code, string text) => new(code, Status.Ok, text);

    /// <summary>The truth may well lie outside the interval, or the result answers another question.</summary>
    public static Notice Doubt(NoticeCode code, string text) => new(code, Status.Doubtful, text);

    /// <summary>A doubt if it matters, and otherwise a remark.</summary>
    public static Notice DoubtIf(bool matters, NoticeCode code, string text) =>
        matters ? Doubt(code, text) : Remark(code, text);

    public static Notice NoneTested(string text = "none tested") => new(NoticeCode.NoneTested, Status.NoData, text);

    public Notice Prefixed(string prefix) => this with { Text = prefix + Text };
}
