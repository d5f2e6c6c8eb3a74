namespace GpuPrev.Hierarchy;

/// <summary>A fit's numbers, before they are judged.</summary>
/// <param name="Shared">Each quantity of <see cref="SharedDraw.Quantities"/>.</param>
/// <param name="Series">Each of <see cref="HierarchyProblem.Series"/>, of which the first is a new group.</param>
/// <param name="Totals">The overall total, and then each stratum's.</param>
internal sealed record FitSummaries(
    IReadOnlyDictionary<Quantity, PosteriorSummary> Shared,
    PosteriorSummary[] Series,
    PosteriorSummary[] Totals
)
{
    /// <summary>
    /// No draw lies exactly at 0 or 1, so a shortest interval that all but reaches one is taken to it.
    /// </summary>
    public FitSummaries WithEndsReached() =>
        new(
            Shared.ToDictionary(
                each => each.Key,
                each => each.Key == Quantity.Psi ? each.Value : WithEndsReached(each.Value)
            ),
            Array.ConvertAll(Series, WithEndsReached),
            Array.ConvertAll(Totals, WithEndsReached)
        );

    /// <summary>A threshold is a prevalence, so the other quantities have no probability of exceeding it.</summary>
    public PosteriorSummary Of(Quantity quantity) =>
        quantity switch
        {
            Quantity.NewGroup => Series[0],
            Quantity.Mu or Quantity.Region => Shared[quantity],
            _ => Shared[quantity] with { ProbabilityAbove = double.NaN },
        };

    private static PosteriorSummary WithEndsReached(PosteriorSummary summary)
    {
        double slack = 0.002 * (summary.Upper - summary.Lower);
        return summary with
        {
            Lower = summary.Lower < slack ? 0 : summary.Lower,
            Upper = 1 - summary.Upper < slack ? 1 : summary.Upper,
        };
    }
}
