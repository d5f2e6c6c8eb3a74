namespace GpuPrev.Inference;

/// <summary>What the fit of any model comes to. The public types of fits are views of this.</summary>
/// <param name="Rows">The prevalences that were asked for, each with its own notices.</param>
/// <param name="Parameters">The rest of the model, by name.</param>
/// <param name="Draws">Null unless they were kept.</param>
/// <param name="Notices">Those of the fit as a whole.</param>
internal sealed record ModelFit(
    IReadOnlyList<Estimate> Rows,
    IReadOnlyDictionary<string, PosteriorSummary> Parameters,
    Draws? Draws,
    NoticeList Notices
)
{
    /// <summary>With notices that touch all of it.</summary>
    public ModelFit With(NoticeList more) =>
        this with
        {
            Rows = [.. Rows.Select(row => row.With(more))],
            Notices = Notices.With(more),
        };
}
