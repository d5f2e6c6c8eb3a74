namespace GpuPrev;

/// <summary>How much a notice matters.</summary>
internal enum Severity
{
    /// <summary>The numbers can be published.</summary>
    Remark,

    /// <summary>Some results are not <c>ok</c>.</summary>
    Warning,

    /// <summary>The job has stopped.</summary>
    Error,
}

/// <summary>One thing that a user must be told. A result holds the notices that touch it.</summary>
/// <param name="Code">What it is about.</param>
/// <param name="Status">The status that it gives the results that it touches.</param>
/// <param name="Message">The reason and the remedy, in words.</param>
/// <param name="Values">The figures and names in those words, for programs.</param>
internal sealed record Notice(
    NoticeCode Code,
    Status Status,
    Message Message,
    params (string Name, object Value)[] Values
)
{
    /// <summary>A result that leaves out this share of its population or sample answers another question.</summary>
    public const double MaterialShare = 0.05;

    public string Text => Message.ToString();

    public Severity Severity =>
        Code is NoticeCode.WrongCall or NoticeCode.Failed ? Severity.Error
        : Status == Status.Ok ? Severity.Remark
        : Severity.Warning;

    /// <summary>The numbers can be published.</summary>
    public static Notice Remark(NoticeCode code, Message message, params (string, object)[] values) =>
        new(code, Status.Ok, message, values);

    /// <summary>The truth may well lie outside the interval, or the result answers another question.</summary>
    public static Notice Doubt(NoticeCode code, Message message, params (string, object)[] values) =>
        new(code, Status.Doubtful, message, values);

    /// <summary>A doubt if it matters, and otherwise a remark.</summary>
    public static Notice DoubtIf(bool matters, NoticeCode code, Message message, params (string, object)[] values) =>
        matters ? Doubt(code, message, values) : Remark(code, message, values);

    public static Notice NoneTested(string text = "none tested") => new(NoticeCode.NoneTested, Status.NoData, text);

    public Notice Prefixed(string prefix) => this with { Message = prefix + Message };

    /// <summary>For a result that several rows go into.</summary>
    public Notice OnLine(long line) => Prefixed($"line {line}: ") with { Values = [.. Values, ("line", line)] };

    public bool Equals(Notice? other) =>
        other is not null
        && (Code, Status) == (other.Code, other.Status)
        && Message.Equals(other.Message)
        && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => HashCode.Combine(Code, Message);
}
