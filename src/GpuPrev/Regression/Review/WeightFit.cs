namespace GpuPrev.Regression;

/// <summary>
/// Kish's counts weight the persons within a cell, and not one cell against another. So as cells become small, the weights drop out
/// of the fit. That shows as residuals whose weighted mean differs from their plain one (DuMouchel and Duncan, 1983).
/// </summary>
internal static class WeightFit
{
    private const double MostStandardErrors = 2.8;

    /// <param name="problem">The weighted sample.</param>
    /// <param name="expectedShare">The share of a cell that the fit expects to be positive.</param>
    public static Notice? Doubt(RegressionProblem problem, Func<CodedCell, double> expectedShare)
    {
        double allWeight = problem.Sample.Sum(cell => cell.Tally.Weight);
        double allTested = problem.Cells.Sum(cell => cell.Tested);
        string[] clusters = [.. problem.RandomTerms.Where(term => term.IsAveraged).SelectMany(term => term.Columns)];

        // The effects that are averaged over are no part of a result, so they stay in the residuals, which then go by clusters.
        Dictionary<string, double> ofClusters = [];
        double binomialVariance = 0;
        foreach (IEnumerable<RegressionCell> alike in problem.Grouped(problem.Data.Columns))
        {
            RegressionCell first = alike.First();
            CodedCell cell = problem.Code(alike) with { Entries = problem.EntriesOf(first.ValueIn, isSampled: false) };
            double excessWeight = (Tally.Of(alike).Weight / allWeight) - (cell.Tested / allTested);
            double share = expectedShare(cell);

            string cluster = string.Join('\0', clusters.Select(first.ValueIn));
            ofClusters[cluster] =
                ofClusters.GetValueOrDefault(cluster) + (excessWeight * ((cell.Positive / cell.Tested) - share));
            binomialVariance += excessWeight * excessWeight * share * (1 - share) / cell.Tested;
        }

        double shift = ofClusters.Values.Sum();
        double variance = Math.Max(
            binomialVariance,
            clusters.Length == 0 ? 0 : ofClusters.Values.Sum(part => Math.Pow(part - (shift / ofClusters.Count), 2))
        );

        const double Rounding = 1e-9;
        return Math.Abs(shift) > (MostStandardErrors * Math.Sqrt(variance)) + Rounding
            ? Notice.Doubt(
                NoticeCode.WeightsOutsideModel,
                Text.Of(
                    $"too {(shift > 0 ? "low" : "high")}, by about {100 * Math.Abs(shift):0.0#} points in all: weights count only within the model's cells, "
                ) + "and here they matter between them too, so use fewer terms, or add what the weights differ by",
                ("shift", shift)
            )
            : null;
    }
}
