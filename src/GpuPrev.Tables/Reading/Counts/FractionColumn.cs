namespace GpuPrev.Tables.Reading;

/// <summary>
/// Both counts in one cell, as 7/140. The heading may say that it is tested/positive, or positive/negative.
/// </summary>
internal sealed class FractionColumn(string heading, int column, CellReader cells) : ICountSource
{
    private readonly bool _isReversed =
        Side(heading, 1, Vocabulary.Positives) && !Side(heading, 0, Vocabulary.Positives);
    private readonly bool _hasNegatives =
        ColumnNames.Split(heading).Exists(Vocabulary.Negatives.Contains)
        || heading.Split('/') is [_, var second] && SaysNegative(second);

    public Counts Read(RowChunk rows, int row, ref RowProblem? problem)
    {
        var cell = new Cell(Cells.Bare(rows[row, column]), rows.Line(row), column);
        if (!CountShapes.TryFraction(cell.Text, out ReadOnlySpan<char> first, out ReadOnlySpan<char> second))
        {
            // One side may be suppressed, as in <5/140.
            bool isMissing =
                cells.IsMissing(cell, ref problem)
                || (
                    cell.Text.IndexOf('/') is > 0 and var slash
                    && cells.IsMissing(cell with { Text = cell.Text[..slash] }, ref problem)
                );
            if (!isMissing)
            {
                string cause = Cells.IsDate(cell.Text) ? "; a spreadsheet may have made a date of one" : "";
                cells.Spoil(
                    ref problem,
                    column,
                    $"{Wording.Quoted(cell.Text.ToString())} is not a fraction such as 7/140{cause}"
                );
            }

            return default;
        }

        long positive = cells.Count(cell with { Text = _isReversed ? second : first }, ref problem);
        long other = cells.Count(cell with { Text = _isReversed ? first : second }, ref problem);
        return new(positive, _hasNegatives ? positive + other : other);
    }

    private static bool SaysNegative(string side) =>
        side.Trim() is "-" or "−" or "-ve" || ColumnNames.Split(side) is ["non" or "not", ..];

    private static bool Side(string heading, int side, HashSet<string> words) =>
        heading.Split('/') is { Length: 2 } sides && ColumnNames.Split(sides[side]).Exists(words.Contains);
}
