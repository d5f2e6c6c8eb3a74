namespace GpuPrev.Tables.Reading;

/// <summary>Cells of a workbook that are shown as one. Lines count from 1 and columns from 0.</summary>
internal sealed record MergedRange(long FirstLine, long LastLine, int Column);

/// <summary>Rows of text, one at a time: from a file of any format, or from a step that tidies another's.</summary>
internal abstract class RowSource : IDisposable
{
    public const int MostColumns = 16_384;
    public const int LongestCell = 1 << 20;

    /// <summary>
    /// The mark that groups thousands where this format comes from, if nothing in the file says otherwise.
    /// </summary>
    public virtual char UsualGrouping => ',';

    /// <summary>The merged cells that span several rows.</summary>
    public virtual IReadOnlyList<MergedRange> Merged => [];

    /// <summary>How much has been read, if this knows better than the file does.</summary>
    public virtual double? Share => null;

    /// <summary>Once it has been read: the line of a title that is followed by the header again.</summary>
    public virtual long? SecondTitleLine => null;

    /// <summary>Null if the header is among the rows, and must be searched for. Otherwise every row is data.</summary>
    public virtual Headings? KnownHeadings => null;

    /// <summary>Each column's, if the file's types can be written again.</summary>
    public virtual StoredType[] Types => [];

    /// <summary>For a source that reads a file itself.</summary>
    public FileFormat Format { get; protected set; } = new(FileKind.Text);

    /// <summary>Adds the next row, or returns false at the end.</summary>
    public abstract bool Read(RowChunk chunk);

    /// <summary>Replaces the chunk's rows with the next ones; false when there are none.</summary>
    public virtual bool Read(RowChunk chunk, int most)
    {
        chunk.Truncate(0);
        while (chunk.Count < most && !chunk.IsFull && Read(chunk)) { }

        return chunk.Count > 0;
    }

    /// <summary>Adds the first rows, among which a header is looked for.</summary>
    public RowChunk ReadTop(RowChunk top)
    {
        while (top.Count < HeaderSearch.TopRows && !top.IsFull && Read(top)) { }

        return top;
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

/// <summary>A step that passes on another source's rows, changed in some way.</summary>
internal abstract class RowFilter(RowSource inner) : RowSource
{
    public override char UsualGrouping => inner.UsualGrouping;

    public override double? Share => inner.Share;

    public override long? SecondTitleLine => inner.SecondTitleLine;

    protected RowSource Inner => inner;

    public override void Dispose() => inner.Dispose();
}

/// <summary>Rows that are in memory, and then perhaps those of another source.</summary>
internal sealed class BufferedSource(RowChunk rows, RowSource? rest = null, char usualGrouping = ',') : RowSource
{
    /// <summary>The row to give next.</summary>
    public int Next { get; set; }

    public override char UsualGrouping => rest?.UsualGrouping ?? usualGrouping;

    public override double? Share => rest?.Share;

    public override long? SecondTitleLine => rest?.SecondTitleLine;

    public override bool Read(RowChunk chunk)
    {
        if (Next == rows.Count)
        {
            return rest?.Read(chunk) ?? false;
        }

        chunk.CopyRow(rows, Next++);
        return true;
    }

    public override void Dispose() => rest?.Dispose();
}
