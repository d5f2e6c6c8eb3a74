namespace GpuPrev.Tables.Reading;

/// <summary>A row as one pass over the table meets it. Its cells last only until the pass moves on.</summary>
/// <param name="Rows">Its chunk.</param>
/// <param name="Row">Its place there.</param>
/// <param name="Sum">Its counts, as a sum of one part.</param>
/// <param name="Marks">What its labels suggest.</param>
internal readonly record struct SeenRow(RowChunk Rows, int Row, PartSum Sum, RowMarks Marks)
{
    public long Line => Rows.Line(Row);
}

/// <summary>The sum of some rows.</summary>
/// <param name="Counts">Of those counts that could be read.</param>
/// <param name="Parts">How many rows there are.</param>
/// <param name="IsIncomplete">Whether a count is missing or suppressed.</param>
internal readonly record struct PartSum(Counts Counts, long Parts, bool IsIncomplete)
{
    public static PartSum operator +(PartSum left, PartSum right) =>
        new(left.Counts + right.Counts, left.Parts + right.Parts, left.IsIncomplete || right.IsIncomplete);

    public static PartSum operator -(PartSum left, PartSum right) =>
        new(left.Counts - right.Counts, left.Parts - right.Parts, left.IsIncomplete);
}

/// <summary>The rows that break persons down in one way: by the same columns, and under the same heading.</summary>
internal readonly record struct Layer(ulong Open, string Breakdown);
