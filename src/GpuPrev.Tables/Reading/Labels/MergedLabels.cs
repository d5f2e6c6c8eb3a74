namespace GpuPrev.Tables.Reading;

/// <summary>
/// Gives a cell that is merged over several rows to each of them. A merged count is not repeated, since it would then
/// be added up several times.
/// </summary>
internal sealed class MergedLabels(RowSource inner, IEnumerable<MergedRange> ranges, int[] figureColumns)
    : RowFilter(inner)
{
    private readonly Queue<MergedRange> _coming = new(
        ranges.Where(range => !figureColumns.Contains(range.Column)).OrderBy(range => range.FirstLine)
    );
    private readonly Dictionary<int, (string Text, long LastLine)> _open = [];

    public override bool Read(RowChunk chunk)
    {
        if (!Inner.Read(chunk))
        {
            return false;
        }

        int row = chunk.Count - 1;
        long line = chunk.Line(row);

        // A row with nothing else in it is only spacing.
        if (!chunk.IsBlank(row))
        {
            foreach ((int column, (string text, _)) in _open.Where(cell => cell.Value.LastLine >= line))
            {
                chunk.ReplaceInLastRow(column, text);
            }
        }

        while (_coming.TryPeek(out MergedRange? range) && range.FirstLine <= line)
        {
            _coming.Dequeue();
            if (range.FirstLine == line)
            {
                _open[range.Column] = (chunk[row, range.Column].ToString(), range.LastLine);
            }
        }

        return true;
    }
}
