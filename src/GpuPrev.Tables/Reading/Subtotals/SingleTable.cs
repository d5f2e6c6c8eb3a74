namespace GpuPrev.Tables.Reading;

/// <summary>
/// A long table with no labels, in which the only sign of persons counted twice is a second table below it. That shows as the
/// rows pass, so they need not be kept.
/// </summary>
internal sealed class SingleTable(RowSource rows) : RowFilter(rows)
{
    /// <exception cref="UsageException">A second table has begun.</exception>
    public override bool Read(RowChunk chunk)
    {
        bool isRead = Inner.Read(chunk);
        return SecondTitleLine is { } title
            ? throw SubtotalSearch.Question(SecondTable.Observation(title), Evidence.SecondTable, "", "")
            : isRead;
    }
}
