namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// A row's <see cref="Table"/> as the chains read it, in their precision. What a step needs of one cell lies together, in
/// records of four, so that a step takes five look-ups.
/// </summary>
internal static class ChainTable
{
    private const int OfAllCells = Records.Length * Table.Cells;

    /// <summary>The column as it is, so each record holds four cells.</summary>
    public const int Cumulative = 0;

    /// <summary>Start, Scale, Warp and LogScale.</summary>
    public const int Curves = Cumulative + Table.Cells;

    /// <summary>SolveSensitivity and SolveTest.</summary>
    public const int Choices = Curves + OfAllCells;

    /// <summary>Centre, Left and Right: of each variable in turn.</summary>
    public const int Logistics = Choices + OfAllCells;

    // The entry in those of each variable's first cell.
    public const int OfSensitivity = 0;
    public const int OfFalsePositive = Table.Cells;
    public const int OfApparent = 2 * Table.Cells;

    /// <summary>A copy of the record's inputs.</summary>
    public const int Inputs = Logistics + (3 * OfAllCells);
    public const int Length = Inputs + Table.Cells;
}
