namespace GpuPrev.Tables.Reading;

/// <summary>A row without its cells.</summary>
/// <param name="Line">Its line.</param>
/// <param name="Counts">Its counts.</param>
/// <param name="Group">The set of rows with which it is put together.</param>
/// <param name="Ages">Its age band, if it has one.</param>
internal readonly record struct BareRow(long Line, Counts Counts, int Group, AgeBand? Ages);

/// <summary>A whole table, for the finders of totals to go through as often as they need.</summary>
internal sealed class SearchedRows
{
    private readonly RowSpool _spool;
    private readonly ICountSource _counts;

    /// <summary>Reads the table into the spool.</summary>
    public SearchedRows(TableReader table, RowSpool spool, Summation sums)
    {
        _spool = spool;
        _counts = CountTable.CountsOf(table);
        Table = table;
        Sums = sums;
        Labels = new(table, sums);
        spool.Fill(Observe, sums.Threads ?? Environment.ProcessorCount, table.Terminal.Cancellation);
        Labels.EndObserving();
    }

    public TableReader Table { get; }

    public Summation Sums { get; }

    public RowLabels Labels { get; }

    public long Count { get; private set; }

    /// <summary>The lines that are left out so far.</summary>
    public HashSet<long> LeftOut { get; } = [];

    public IEnumerable<SeenRow> All()
    {
        foreach (RowChunk chunk in _spool.Pass())
        {
            Table.Terminal.Cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < chunk.Count; row++)
            {
                RowProblem? problem = null;
                Counts counts = _counts.Read(chunk, row, ref problem);
                yield return new(
                    chunk,
                    row,
                    new(counts, Parts: 1, problem?.Spoils == true),
                    Labels.MarksOf(chunk, row)
                );
            }
        }
    }

    public IEnumerable<SeenRow> Kept() => All().Where(row => !LeftOut.Contains(row.Line));

    /// <param name="groupColumns">By default, those across which nothing is put together.</param>
    public IEnumerable<BareRow> KeptBare(int[]? groupColumns = null)
    {
        var groups = new GroupIndex(Table, groupColumns ?? Sums.Apart);
        return Kept()
            .Select(row => new BareRow(
                row.Line,
                row.Sum.Counts,
                groups.Read(row.Rows, row.Row),
                Labels.AgeBandOf(row.Rows, row.Row)
            ));
    }

    private void Observe(RowChunk chunk)
    {
        for (int row = 0; row < chunk.Count; row++)
        {
            Labels.Observe(chunk, row);
        }

        Count += chunk.Count;
    }
}
