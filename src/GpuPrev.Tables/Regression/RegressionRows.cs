namespace GpuPrev.Tables;

/// <summary>The table of a regression's rows.</summary>
internal static class RegressionRows
{
    public static StatusCounts Write(RegressJob job, RegressionFit fit, Terminal terminal)
    {
        Column[] results = job.Scale.ApplyTo([
            .. Column.List("positive tested"),
            .. FittedRows.Columns,
            .. Column.List("direct% direct_lower% direct_upper% rank rank_lower rank_upper"),
        ]);
        static object?[] LastCells(RegressionRow row) =>
            [
                row.Direct?.Value,
                row.Direct?.Lower,
                row.Direct?.Upper,
                row.Rank?.Median,
                row.Rank?.Lower,
                row.Rank?.Upper,
            ];

        return FittedRows.Write(
            job.Output,
            Column.AfterLabels([.. job.Options.By], results),
            fit.Core.Rows,
            row => [.. fit.Rows[row].Labels, fit.Rows[row].Positive, fit.Rows[row].Tested],
            terminal,
            cellsAfter: row => LastCells(fit.Rows[row])
        );
    }
}
