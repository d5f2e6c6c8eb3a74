namespace GpuPrev.Tables.Reading;

/// <summary>In some columns, a blank label repeats the one above.</summary>
internal sealed class FilledDown(RowSource inner, int[] columns, Terminal terminal) : RowFilter(inner)
{
    private readonly string[] _above = [.. columns.Select(_ => "")];

    public override bool Read(RowChunk chunk)
    {
        int row = chunk.Count;
        while (Inner.Read(chunk))
        {
            bool isHeading = HoldsOnlyLabels(chunk, row);
            Fill(chunk, row);
            if (!isHeading)
            {
                return true;
            }

            terminal.Tell(NoticeCode.LinesSkipped, "skipped lines that hold only the label of the rows below them");
            chunk.Truncate(row);
        }

        return false;
    }

    private bool HoldsOnlyLabels(RowChunk rows, int row)
    {
        for (int column = 0; column < rows.Width(row); column++)
        {
            if (!rows[row, column].IsWhiteSpace() && !columns.AsSpan().Contains(column))
            {
                return false;
            }
        }

        return true;
    }

    private void Fill(RowChunk rows, int row)
    {
        for (int place = 0; place < columns.Length; place++)
        {
            ReadOnlySpan<char> label = rows[row, columns[place]];
            if (Cells.Bare(label) is [] or ['"' or '〃'])
            {
                rows.ReplaceInLastRow(columns[place], _above[place]);
            }
            else if (!label.SequenceEqual(_above[place]))
            {
                _above[place] = label.ToString();
            }
        }
    }
}
