namespace GpuPrev.Tables.Reading;

/// <summary>A step that replaces each cell of one column by a label.</summary>
internal abstract class Relabelling(Clause clause)
{
    public Clause Clause => clause;

    public int Column => Values.Column;

    /// <summary>What is known of the column afterwards.</summary>
    public abstract ColumnFacts Facts { get; }

    public abstract MeasuredColumn Values { get; }

    /// <summary>Null leaves the cell as it is.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="line">Its line.</param>
    /// <param name="isExcluded">
    /// Whether a condition has excluded its row. That can then cause no stop, and is blank if it cannot be read.
    /// </param>
    public abstract string? LabelOf(ReadOnlySpan<char> cell, long line, bool isExcluded);
}

internal sealed class RelabelledRows(RowSource inner, Relabelling[] steps) : RowFilter(inner)
{
    public override bool Read(RowChunk chunk)
    {
        if (!Inner.Read(chunk))
        {
            Array.ForEach(steps, step => step.Values.Codes.Conclude());
            return false;
        }

        int row = chunk.Count - 1;
        bool isExcluded = Where.Excludes(chunk, row);
        foreach (Relabelling step in steps)
        {
            if (step.LabelOf(chunk[row, step.Column], chunk.Line(row), isExcluded) is { } label)
            {
                chunk.ReplaceInLastRow(step.Column, label);
            }
        }

        return true;
    }
}
