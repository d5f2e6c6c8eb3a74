namespace GpuPrev.Tables.Reading;

/// <summary>The two columns from which a row's counts come.</summary>
/// <param name="Positive">That of the positives.</param>
/// <param name="Other">That of the number tested, or of the negatives.</param>
/// <param name="OtherIsNegative">Which of those it is.</param>
internal readonly record struct CountColumns(int Positive, int Other, bool OtherIsNegative)
{
    public static CountColumns Of(TableReader table)
    {
        bool hasTested = table.Roles.ContainsKey(Role.Tested);
        return new(
            table.Roles[Role.Positive],
            table.Roles[hasTested ? Role.Tested : Role.Negative],
            OtherIsNegative: !hasTested
        );
    }

    public (long Positive, long Tested) Read(CellReader cells, RowChunk rows, int row, ref RowProblem? problem)
    {
        long positive = cells.Count(rows, row, Positive, ref problem);
        long other = cells.Count(rows, row, Other, ref problem);
        return (positive, OtherIsNegative && other >= 0 ? positive + other : other);
    }
}
