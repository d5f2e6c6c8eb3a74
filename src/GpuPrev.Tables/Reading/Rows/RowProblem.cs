namespace GpuPrev.Tables.Reading;

/// <summary>Why a row cannot be scored; or, with the status ok, what its result must be read with.</summary>
internal sealed record RowProblem(Status Status, string Note)
{
    public bool Spoils => Status != Status.Ok;

    public Estimate ApplyTo(in Estimate result) =>
        Spoils
            ? Estimate.Unscored(result.Method, Status, Note)
            : result with
            {
                Note = Text.JoinNotes(Note, result.Note),
            };

    /// <summary>This and another of the same row: the worse status, and both notes.</summary>
    public RowProblem With(RowProblem? other) =>
        other is null ? this : new((Status)Math.Max((int)Status, (int)other.Status), $"{Note}; {other.Note}");
}
