namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Where each row's data lies. Neighbouring indices are knots or chains of one row, so every array runs along those.
/// The tables, chains and draws are in the buffer of the sampler's precision; the rest is in doubles or integers.
/// </summary>
internal readonly struct PosteriorLayout
{
    /// <summary>The integer that counts the rows which need another round.</summary>
    public const int Unfinished = 0;
    public const int BinsPerCell = 8;
    public const int Bins = Table.Cells * BinsPerCell;

    private const int FirstControl = 16;

    public readonly int Rows;
    public readonly int ChainsLog2;

    /// <summary>
    /// The chains' sums are folded into this many parts, about as many as each has chains, and 16 at least.
    /// </summary>
    public readonly int PartsLog2;

    /// <summary>The room for each row's <see cref="Pools.PoolTerm"/>s, or 0 in a batch without unequal pools.</summary>
    public readonly int TermsLength;

    private readonly int _working;

    public PosteriorLayout(int rows, int chainsLog2, bool isDouble, int poolTerms = 0)
    {
        Rows = rows;
        TermsLength = ((poolTerms * Pools.PoolTerm.Length) + 15) & ~15;
        ChainsLog2 = chainsLog2;
        PartsLog2 = Math.Max((chainsLog2 / 2) - 1, 4);
        _working = isDouble ? SetUpLength : 0;
    }

    public int Chains => 1 << ChainsLog2;

    public int Parts => 1 << PartsLog2;

    public int Draws => ChainState(Rows);

    public int SetUpLength => PartsOf(Rows, ChainField.Sum);

    public int IntegerLength => Histogram(Rows);

    public static int RecordOf(int row) => row * Record.Length;

    public static int ControlOf(int row) => FirstControl + (row * Control.Length);

    /// <summary>The terms of unequal pools, in doubles. A copy follows the row's table.</summary>
    public int TermsOf(int row) => RecordOf(Rows) + (row * TermsLength);

    /// <summary>The knots, laid out as in <see cref="KnotColumn"/>.</summary>
    public int Knots(int row) => TermsOf(Rows) + (row * KnotColumn.Length);

    /// <summary>The proposal table while it is being built, in doubles.</summary>
    public int DraftTable(int row) => Knots(Rows) + (row * Table.Length);

    /// <summary>The parts of one of <see cref="ChainField"/>'s running sums, in doubles.</summary>
    public int PartsOf(int row, int field) =>
        DraftTable(Rows) + (((row * ChainField.Sums) + field - ChainField.Sum) << PartsLog2);

    public int TableOf(int row) => _working + (row * (ChainTable.Length + TermsLength));

    public int ChainState(int row) => TableOf(Rows) + ((row * ChainField.Count) << ChainsLog2);

    public int Histogram(int row) => ControlOf(Rows) + (row * Bins);
}
