using GpuPrev.Pools;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// What a table's first rows would give under one reading or another, for a message that offers them.
/// </summary>
internal sealed class FirstRows
{
    private readonly string _scope;

    public FirstRows(TableReader table, ICountSource source)
    {
        Values = table.SampleValues();
        _scope = ScopeOf(table);
        Table = table;
        Counts = [.. Enumerable.Range(0, table.Sample.Count).Select(row => CountsOrNone(source, table.Sample, row))];
    }

    public TableReader Table { get; }

    public ColumnValues Values { get; }

    /// <summary>Each row's. One that cannot be read has none, and stops the run when its turn comes.</summary>
    public Counts[] Counts { get; }

    public ColumnProfile this[int column] => Values[column];

    /// <summary>Says which rows a figure is of, unless it is of them all.</summary>
    public static string ScopeOf(TableReader table) =>
        table.Sample.Count < TableReader.SampleRows ? "" : $" in the first {TableReader.SampleRows} rows";

    public string AsRead() => Describe(Counts);

    /// <summary>If a column says how many persons each row stands for.</summary>
    public string AsFrequencies(int column) =>
        Describe(
            Counts.Zip(WholeNumbers(column), (counts, times) =>
                new Counts(counts.Positive * times, counts.Tested * times)
            )
        );

    /// <summary>If a column says how many individuals each pool held.</summary>
    public string? AsPools(int column)
    {
        var pools = new PoolMix(
            Counts
                .Zip(WholeNumbers(column), (counts, size) => new PoolCounts((int)size, counts.Positive, counts.Tested))
                .Where(each => each.Size > 0 && Estimation.Screening.AreUsable(each.Positive, each.Tested))
        );
        return pools.Tested == 0
            ? null
            : $"about {Text.Percent(pools.PrevalenceAt((double)pools.Positive / pools.Tested))} of individuals{_scope}";
    }

    private static Counts CountsOrNone(ICountSource source, RowChunk rows, int row)
    {
        try
        {
            RowProblem? problem = null;
            Counts counts = source.Read(rows, row, ref problem);
            return problem?.Spoils == true ? default : counts;
        }
        catch (UsageException)
        {
            return default;
        }
    }

    private IEnumerable<long> WholeNumbers(int column) =>
        Enumerable
            .Range(0, Counts.Length)
            .Select(row =>
                ColumnProfile.KindOf(Cells.Bare(Table.Sample[row, column]).ToString(), out double count)
                == CellKind.Whole
                    ? (long)Math.Clamp(count, 0, int.MaxValue)
                    : 0
            );

    private string Describe(IEnumerable<Counts> rows) =>
        rows.Aggregate(default(Counts), (sum, counts) => sum + counts).InWords() + _scope;
}
