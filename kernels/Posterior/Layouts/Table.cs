namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// The columns of a row's proposal. Cell 0 is a prevalence of zero, cells 1 and 31 are the tails, and cell c between
/// them lies between knots c - 1 and c. Within a cell, logit = Start + Scale t / (1 - Warp t) for a uniform t.
/// </summary>
internal static class Table
{
    public const int CellsLog2 = 5;
    public const int Cells = 1 << CellsLog2;
    public const int LeftTail = 1;
    public const int RightTail = Cells - 1;
    public const int FirstKnot = 1;
    public const int LastKnot = 30;

    /// <summary>The probability of all earlier cells.</summary>
    public const int Cumulative = 0;
    public const int Start = Cumulative + Cells;
    public const int Scale = Start + Cells;
    public const int Warp = Scale + Cells;

    /// <summary>log(|Scale| / the cell's probability); for cell 0, log(prior weight / probability).</summary>
    public const int LogScale = Warp + Cells;

    /// <summary>
    /// The probability of solving for Se, and that of solving for either Se or the false-positive rate.
    /// </summary>
    public const int SolveSensitivity = LogScale + Cells;
    public const int SolveTest = SolveSensitivity + Cells;

    // Each variable's proposal, laid out as in LogisticColumn.
    public const int Sensitivity = SolveTest + Cells;
    public const int FalsePositive = Sensitivity + LogisticColumn.Length;
    public const int Apparent = FalsePositive + LogisticColumn.Length;

    public const int Length = Apparent + LogisticColumn.Length;
}
