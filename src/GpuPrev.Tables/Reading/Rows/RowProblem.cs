namespace GpuPrev.Tables.Reading;

/// <summary>Why a row cannot be scored, or what its result must be read with.</summary>
internal sealed record RowProblem(NoticeList Notices)
{
    public Status Status => Notices.Status;

    public Message Note => Notices.Message ?? "";

    public bool Spoils => Status.IsUnscored();

    public static RowProblem Invalid(Message reason) => new([new(NoticeCode.BadCell, Status.Invalid, reason)]);

    public static RowProblem Blank(Message reason) => new([new(NoticeCode.BlankCell, Status.NoData, reason)]);

    public static RowProblem Suppressed(Message reason) => new([new(NoticeCode.MissingCell, Status.NoData, reason)]);

    public Estimate ApplyTo(in Estimate result) =>
        Spoils ? Estimate.Unscored(result.Method, Notices) : result with { Notices = Notices.With(result.Notices) };

    /// <summary>This and another of the same row.</summary>
    public RowProblem With(RowProblem? other) => other is null ? this : new(Notices.With(other.Notices));

    /// <summary>For a result that several rows go into.</summary>
    public RowProblem OnLine(long line) => new(Notices.OnLine(line));
}
