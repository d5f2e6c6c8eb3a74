namespace GpuPrev.Tables.Reading;

/// <summary>Counts that stand plainly in two columns: the positives, and the number tested or the negatives.</summary>
internal sealed class CountColumns : ICountSource
{
    private readonly CellReader _cells;
    private readonly int _positive;
    private readonly int _other;
    private readonly bool _otherIsNegative;

    public CountColumns(TableReader table, CellReader cells)
    {
        _cells = cells;
        _otherIsNegative = !table.Roles.ContainsKey(Role.Tested);
        string otherRole = _otherIsNegative ? Role.Negative : Role.Tested;
        _positive = table.Roles[Role.Positive];
        _other = table.Roles[otherRole];
        cells.ExpectCounts(Role.Positive, _positive);
        cells.ExpectCounts(otherRole, _other);
    }

    /// <summary>What an earlier step said of the row outranks what its cells say now.</summary>
    public Counts Read(RowChunk rows, int row, ref RowProblem? problem)
    {
        long positive = _cells.Count(rows, row, _positive, ref problem);
        long other = _cells.Count(rows, row, _other, ref problem);
        if (rows.RemarkOf(row) is { } remark)
        {
            problem = remark.Spoils ? remark : remark.With(problem);
        }

        return new(positive, _otherIsNegative ? positive + other : other);
    }
}
