namespace GpuPrev.Tables.Writing;

/// <summary>Some rows on their way out. Threads fill blocks side by side, and the writer takes them in order.</summary>
internal abstract class RowBlock
{
    public abstract void Text(ReadOnlySpan<char> text);

    /// <summary>NaN is an empty cell.</summary>
    public abstract void Number(double value);

    public virtual void Numbers(params ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            Number(value);
        }
    }

    public abstract void EndRow();

    /// <summary>One of our own words, with its ASCII, which needs no quoting.</summary>
    public virtual void Word(string word, byte[] ascii) => Text(word);

    public void Copy(RowChunk rows, int row, int columns)
    {
        for (int column = 0; column < columns; column++)
        {
            Text(rows[row, column]);
        }
    }

    /// <summary>Adds these cells: strings, numbers or nulls.</summary>
    public void Cells(params ReadOnlySpan<object?> cells)
    {
        foreach (object? cell in cells)
        {
            if (cell is string text)
            {
                Text(text);
            }
            else
            {
                Number(cell is null ? double.NaN : Convert.ToDouble(cell, null));
            }
        }
    }

    /// <summary>Ends a row with these cells.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        Cells(cells);
        EndRow();
    }
}
