namespace GpuPrev.Tables.Reading;

/// <summary>Which of a file's first rows a header takes up.</summary>
/// <param name="FirstRow">The first.</param>
/// <param name="LastRow">The last.</param>
/// <param name="OffsetFromLikeliest">How far its last row is below the row that looks most like a header.</param>
internal readonly record struct HeaderPlace(int FirstRow, int LastRow, int OffsetFromLikeliest);

/// <summary>
/// Finds the header among a file's first rows: the first whose names, and the values below them, fit.
/// </summary>
internal sealed class HeaderSearch
{
    /// <summary>The rows that may be the header, and enough more to judge the last of them.</summary>
    public const int TopRows = HeaderRows + ColumnValues.MostRows;

    private const int HeaderRows = 200;

    private readonly RowChunk _top;
    private readonly TableInput _input;
    private readonly int _likeliest;

    public HeaderSearch(RowChunk top, TableInput input)
    {
        _top = top;
        _input = input;
        _likeliest = LikeliestRow();
    }

    /// <summary>The headings, if the first row is known to be the header.</summary>
    public Headings? Known { get; init; }

    /// <summary>Null if no row has every needed column.</summary>
    public ColumnChoice? Find(ColumnRequest request) =>
        Enumerable
            .Range(0, Known is null ? Math.Min(_top.Count, HeaderRows) : 1)
            .SelectMany(row => ReadingsOf(row, request))
            .FirstOrDefault(choice => choice.IsComplete);

    /// <summary>What can be made of the row that looks most like a header, to explain why it will not do.</summary>
    public ColumnChoice Nearest(ColumnRequest request) =>
        Known is not null ? ReadingsOf(0, request).Single()
        : _likeliest < 0 ? throw new UsageException("the input is empty; it needs a header line and rows")
        : new[] { _likeliest - 1, _likeliest }
            .Where(row => row >= 0)
            .SelectMany(row => ReadingsOf(row, request))
            .First(choice => choice.Place.LastRow >= _likeliest);

    /// <summary>The row with the one below it, if that continues it; and then the row alone.</summary>
    private IEnumerable<ColumnChoice> ReadingsOf(int row, ColumnRequest request)
    {
        if (Known is not null)
        {
            yield return new(request, Known, new(0, 0, 0), new(_top, 1, _input));
        }

        if (Known is not null || _top.IsBlank(row))
        {
            yield break;
        }

        ColumnChoice Choice(Headings headings, int firstRow, int lastRow) =>
            new(request, headings, new(firstRow, lastRow, lastRow - _likeliest), new(_top, lastRow + 1, _input));

        if (TwoRowHeader.At(_top, row, _input) is { } both)
        {
            yield return Choice(both.Short, both.IsLowerRowEnough ? row + 1 : row, row + 1);
            yield return Choice(both.Full, row, row + 1);
        }

        yield return Choice(new(TwoRowHeader.NamesIn(_top, row), _top.Line(row)), row, row);
    }

    /// <summary>
    /// The first row that has about as many words as any, and reaches as far right as most rows do. Titles are
    /// narrower, and data has no more words than its header, but for a first column without a name.
    /// </summary>
    private int LikeliestRow()
    {
        int[] rows = [.. Enumerable.Range(0, Math.Min(_top.Count, 40)).Where(row => !_top.IsBlank(row))];
        if (rows.Length == 0)
        {
            return -1;
        }

        int Words(int row) => _top.Cells(row).Count(cell => cell.Any(char.IsLetter));
        int Reach(int row) => Array.FindLastIndex(_top.Cells(row), cell => !string.IsNullOrWhiteSpace(cell));
        int usualReach = rows.Select(Reach).Order().ElementAt(rows.Length / 2);
        int[] wide = Array.FindAll(rows, row => Reach(row) >= usualReach);
        int mostWords = wide.Max(Words);
        int enough = mostWords > 2 ? mostWords - 1 : mostWords;
        return wide.First(row => Words(row) >= enough);
    }
}
