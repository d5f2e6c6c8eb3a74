using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// Where an integration's data are. The rows' <see cref="Record"/>s come first in the doubles. The rules, and then the
/// rows' working figures, are in the buffer of the working precision. Sixteen rows make a tile, in which a lane holds
/// one figure of neighbouring rows.
/// </summary>
/// <param name="rows">How many rows.</param>
/// <param name="fineness">How finely they are integrated.</param>
/// <param name="isDouble">Whether the working precision is double.</param>
internal readonly struct QuadratureLayout(int rows, Fineness fineness, bool isDouble)
{
    public const int TileRowsLog2 = 4;
    public const int TileRows = 1 << TileRowsLog2;

    public readonly int Rows = rows;
    public readonly Fineness Fineness = fineness;

    private readonly int _rules = isDouble ? ((rows * Record.Length) + TileRows - 1) & -TileRows : 0;

    public int PaddedRows => (Rows + TileRows - 1) & -TileRows;

    /// <summary>How many standard deviations the rules cover to each side.</summary>
    public int Reach => _rules;

    /// <summary>Two rules on (0, 1), for even and for odd nodes: each point's place, and then its weight.</summary>
    public int EvenRule => Reach + 1;

    public int OddRule => EvenRule + (2 * Fineness.EvenPoints);

    /// <summary>The Chebyshev nodes, from -1 to 1.</summary>
    public int Nodes => OddRule + (2 * Fineness.OddPoints);

    /// <summary>For each coefficient, the weight of each node's value.</summary>
    public int Transform => Nodes + Fineness.Nodes;

    /// <summary>The cells' edges and middles in turn, from -1 to 1, and closest at the ends.</summary>
    public int Grid => Transform + (Fineness.Nodes * Fineness.Nodes);

    public int EndOfRules => Grid + (2 * Fineness.Cells) + 1;

    // A row's arrays, after its Figures.
    public static int LogLikelihoods => Figures.Length;

    /// <summary>The likelihood of no disease follows those at the nodes, by each of the two rules.</summary>
    public int AtZero => LogLikelihoods + Fineness.Nodes;

    public int Densities => AtZero + 2;

    public int Coefficients => Densities + Fineness.Nodes;

    /// <summary>Each cell's lower edge, from the centre.</summary>
    public int Edges => Coefficients + Fineness.Nodes;

    /// <summary>The mass below each edge.</summary>
    public int Masses => Edges + Fineness.Cells + 1;

    /// <summary>The density in each cell's middle.</summary>
    public int Heights => Masses + Fineness.Cells + 1;

    /// <summary>Before that, the log densities of the search for the span.</summary>
    public int Scan => Heights;

    public int RowLength => Heights + Fineness.Cells;

    public int Length => Row(PaddedRows).OffsetOf(0);

    [MethodImpl(Inline)]
    public StridedArray Row(int row) =>
        new(
            ((EndOfRules + TileRows - 1) & -TileRows) + ((row & -TileRows) * RowLength) + (row & (TileRows - 1)),
            TileRows
        );
}

/// <summary>How finely a posterior is integrated.</summary>
/// <param name="nodes">At how many prevalences the test is integrated out.</param>
/// <param name="evenPoints">The points in each of the two dimensions of that, at the even nodes.</param>
/// <param name="oddPoints">Another number at the odd nodes, so that their error shows as roughness.</param>
/// <param name="cells">How many cells the interpolated density is summed over.</param>
internal readonly struct Fineness(int nodes, int evenPoints, int oddPoints, int cells)
{
    public readonly int Nodes = nodes;
    public readonly int EvenPoints = evenPoints;
    public readonly int OddPoints = oddPoints;
    public readonly int Cells = cells;
}
