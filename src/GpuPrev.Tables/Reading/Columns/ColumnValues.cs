namespace GpuPrev.Tables.Reading;

/// <summary>What the first rows below a header hold. Each column is looked at when it is first asked for.</summary>
/// <param name="rows">The rows.</param>
/// <param name="firstRow">The first that is data.</param>
/// <param name="input">The user's codes for results and for no data.</param>
internal sealed class ColumnValues(RowChunk rows, int firstRow, TableInput input)
{
    public const int MostRows = 100;

    private readonly Dictionary<int, ColumnProfile> _profiles = [];

    /// <summary>How many rows to look at.</summary>
    public int Rows { get; init; } = MostRows;

    public TableInput Input => input;

    public ColumnProfile this[int column]
    {
        get
        {
            if (!_profiles.TryGetValue(column, out ColumnProfile? profile))
            {
                profile = new([.. DataRows().Select(row => Cells.Bare(rows[row, column]).ToString())], input);
                _profiles[column] = profile;
            }

            return profile;
        }
    }

    /// <summary>A lone first cell among wider rows is a footnote or a heading.</summary>
    private IEnumerable<int> DataRows()
    {
        bool isWide = firstRow > 0 ? rows.Width(firstRow - 1) > 1 : rows.Count > 0 && rows.Width(0) > 1;
        return Enumerable
            .Range(firstRow, Math.Clamp(rows.Count - firstRow, 0, Rows))
            .Where(row => !rows.IsBlank(row, fromColumn: isWide ? 1 : 0));
    }
}
