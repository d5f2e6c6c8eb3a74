namespace GpuPrev.Tables.Reading;

/// <summary>Rows of text, from any format, before it is known which is the header.</summary>
internal abstract class RowSource : IDisposable
{
    public const int MostColumns = 16_384;
    public const int LongestCell = 1 << 20;

    /// <summary>How far down a header is looked for.</summary>
    public const int HeaderSearchRows = 200;

    /// <summary>
    /// The mark that groups thousands where this format comes from, if nothing in the file says otherwise.
    /// </summary>
    public virtual char UsualGrouping => ',';

    /// <summary>Adds the next row, or returns false at the end.</summary>
    public abstract bool Read(RowChunk chunk);

    /// <summary>Adds rows up to and including the header, and returns false if it is not among the first.</summary>
    public bool ReadToHeader(RowChunk rows, Func<string[], bool> isHeader)
    {
        while (rows.Count < HeaderSearchRows && Read(rows))
        {
            if (isHeader(rows.Cells(rows.Count - 1)))
            {
                return true;
            }
        }

        return false;
    }

    public abstract void Dispose();

    protected static void CheckWidth(int columns, long line)
    {
        if (columns > MostColumns)
        {
            throw new UsageException(
                $"line {line} has more than {MostColumns} columns; keep only those that are needed"
            );
        }
    }

    protected static void CheckCell(long length, long line, int column)
    {
        if (length > LongestCell)
        {
            throw new UsageException(
                $"line {line}, column {column + 1}: the cell is longer than {LongestCell} characters; "
                    + "is a closing quote missing?"
            );
        }
    }
}

/// <summary>Rows that are in memory, and then perhaps those of another source.</summary>
internal sealed class BufferedSource(RowChunk rows, RowSource? rest = null, char usualGrouping = ',') : RowSource
{
    private int _next;

    public override char UsualGrouping => rest?.UsualGrouping ?? usualGrouping;

    public override bool Read(RowChunk chunk)
    {
        if (_next == rows.Count)
        {
            return rest?.Read(chunk) ?? false;
        }

        chunk.CopyRow(rows, _next++);
        return true;
    }

    public override void Dispose() => rest?.Dispose();
}
