namespace GpuPrev.Tables;

/// <summary>The one test of a whole table: as the job states it, or as every row does alike.</summary>
internal sealed class SharedTest
{
    private readonly TestSource _sensitivity;
    private readonly TestSource _specificity;

    public SharedTest(SurveyJob job, TableReader table)
    {
        (_sensitivity, _specificity) = TestSource.Both(job, table);
        Sensitivity = _sensitivity.Stated;
        Specificity = _specificity.Stated;
    }

    /// <summary>Null until a row has given it.</summary>
    public Proportion? Sensitivity { get; private set; }

    /// <inheritdoc cref="Sensitivity"/>
    public Proportion? Specificity { get; private set; }

    /// <exception cref="UsageException">
    /// The row has no figures for the test, or other ones than the rows before it.
    /// </exception>
    public void Read(CellReader cells, RowChunk rows, int row)
    {
        Sensitivity = _sensitivity.Stated ?? ReadAlike(_sensitivity, Sensitivity, cells, rows, row);
        Specificity = _specificity.Stated ?? ReadAlike(_specificity, Specificity, cells, rows, row);
    }

    private static Proportion ReadAlike(TestSource source, Proportion? before, CellReader cells, RowChunk rows, int row)
    {
        RowProblem? problem = null;
        Proportion? own = source.Read(cells, rows, row, ref problem);
        return own is not null && (before is null || own.Equals(before))
            ? own
            : throw new UsageException(
                $"line {rows.Line(row)}: {problem?.Note ?? $"the test's figure is {own}, after {before}"}; "
                    + $"all rows must share one test, or give {Setting("se")} and {Setting("sp")}"
            );
    }
}
