namespace GpuPrev.Regression;

/// <summary>
/// Each row's prevalence from its own sample alone, corrected for the test: by Lang and Reiczigel's method, or for pools
/// by Firth's.
/// </summary>
internal static class DirectEstimates
{
    /// <summary>A row with no sample has none, and nor has one of weighted pools.</summary>
    public static Estimate?[] Of(RegressionProblem problem, CancellationToken cancellation)
    {
        var direct = new Estimate?[problem.Rows.Length];
        int[] sampled =
        [
            .. Enumerable
                .Range(0, direct.Length)
                .Where(row => problem.Rows[row].Sample is [_, ..] && !(problem.IsPooled && problem.IsWeighted)),
        ];
        Survey SurveyOf(RegressionCell[] cells) =>
            problem.IsPooled
                ? Survey.FromPools(
                    cells.Select(cell => new PoolCounts(cell.PoolSize, cell.Positive, cell.Tested)),
                    problem.Sensitivity.Value,
                    problem.Specificity.Value
                )
                : Tally.Of(cells).Effective.ToSurvey(problem.Sensitivity, problem.Specificity);

        var options = new EstimateOptions
        {
            Methods = [problem.IsPooled ? Method.Firth : Method.LangReiczigel],
            Level = problem.Options.Level,
            Backend = Backend.Cpu,
            Threads = 1,
        };
        Survey[] surveys = Array.ConvertAll(sampled, row => SurveyOf(problem.Rows[row].Sample!));
        foreach (
            (int row, Estimate estimate) in sampled.Zip(Prevalence.EstimateAll(surveys, options, null, cancellation))
        )
        {
            direct[row] = estimate;
        }

        return direct;
    }
}
