namespace GpuPrev.Regression;

/// <summary>
/// A label with a slope of its own borrows from no other. If it has no positive, and too few tests to expect one, its prevalence
/// comes from the slopes' wide prior, which puts it above the rest. Likewise for negatives.
/// </summary>
internal sealed class ThinLabels
{
    private readonly HashSet<(string Column, string Label)> _thin = [];

    public ThinLabels(RegressionProblem problem)
    {
        static double Individuals(IEnumerable<RegressionCell> cells) =>
            cells.Sum(cell => (double)cell.Tested * cell.PoolSize);

        double positiveRate = problem.Sample.Sum(cell => cell.Positive) / Individuals(problem.Sample);
        bool IsThin(IEnumerable<RegressionCell> cells) =>
            (cells.All(cell => cell.Positive == 0) && Individuals(cells) * positiveRate < 1)
            || (cells.All(cell => cell.Positive == cell.Tested) && Individuals(cells) * (1 - positiveRate) < 1);

        foreach (
            string column in problem.SlopeTerms.SelectMany(term => term.LabelColumns).Intersect(problem.Options.By)
        )
        {
            _thin.UnionWith(
                problem.Sample.GroupBy(cell => cell.Values[column]).Where(IsThin).Select(cells => (column, cells.Key))
            );
        }
    }

    /// <param name="cells">A row's own sample.</param>
    public Notice? DoubtOf(RegressionCell[] cells) =>
        _thin.FirstOrDefault(each => cells[0].Values[each.Column] == each.Label) is ({ } column, var label)
            ? Notice.Doubt(
                NoticeCode.RestsOnPrior,
                $"{column} '{label}' has too few tests, so this figure comes from the prior: write (1|{Formula.Quoted(column)}) to borrow from the others, or leave it out",
                ("column", column)
            )
            : null;
}
