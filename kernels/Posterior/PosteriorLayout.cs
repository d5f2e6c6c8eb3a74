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

    public readonly int Rows;
    public readonly int ChainsLog2;
    private readonly int _working;

    public PosteriorLayout(int rows, int chainsLog2, bool isDouble)
    {
        Rows = rows;
        ChainsLog2 = chainsLog2;
        _working = isDouble ? rows * (Record.Length + (2 * Table.Cells) + Table.Length) : 0;
    }

    public int Chains => 1 << ChainsLog2;

    public int Draws => ChainState(Rows);

    public int SetUpLength => Blueprint(Rows);

    public int IntegerLength => Histogram(Rows);

    public static int RecordOf(int row) => row * Record.Length;

    public static int ControlOf(int row) => 16 + (row * Control.Length);

    /// <summary>The knots' logits, followed by the log density at each.</summary>
    public int Knots(int row) => RecordOf(Rows) + (row * 2 * Table.Cells);

    /// <summary>The proposal table while it is being built, in doubles.</summary>
    public int Blueprint(int row) => Knots(Rows) + (row * Table.Length);

    public int TableOf(int row) => _working + (row * Table.Length);

    public int ChainState(int row) => TableOf(Rows) + ((row * ChainField.Count) << ChainsLog2);

    public int Histogram(int row) => ControlOf(Rows) + (row * Bins);
}

/// <summary>A row's inputs and results, in doubles.</summary>
internal static class Record
{
    // Four Beta factors, each laid out as in Factor. The likelihood is the Beta(x + 1, n - x + 1) of the apparent prevalence.
    public const int Prevalence = 0;
    public const int Sensitivity = 5;
    public const int FalsePositive = 10;
    public const int Apparent = 15;
    public const int Infected = 20;
    public const int PoolSize = 21;
    public const int Threshold = 22;
    public const int Alpha = 23;
    public const int WantedDraws = 24;
    public const int MostDraws = 25;

    /// <summary>A rough posterior mean, from which the chains sum their deviations.</summary>
    public const int Centre = 26;

    public const int Mean = 32;
    public const int StandardDeviation = 33;
    public const int Median = 34;
    public const int Lower = 35;
    public const int Upper = 36;
    public const int ProbabilityZero = 37;
    public const int ProbabilityAbove = 38;
    public const int RHat = 39;
    public const int EffectiveDraws = 40;
    public const int Converged = 41;
    public const int LimitError = 42;
    public const int Length = 48;
}

/// <summary>A row's switches and progress, in integers.</summary>
internal static class Control
{
    public const int Key = 0;
    public const int IsPooled = 4;

    /// <summary>Set when a prior of Se or Sp is infinite at an end; see <see cref="Proposal{T}.MixCharts"/>.</summary>
    public const int MixesCharts = 5;
    public const int WantsShortest = 6;
    public const int GridRound = 7;
    public const int HasTable = 8;
    public const int BatchLength = 9;
    public const int NextBatch = 10;
    public const int BatchesToRun = 11;

    /// <summary>Batches before this one are warm-up.</summary>
    public const int FirstKeptBatch = 12;

    /// <summary>The steps that each chain has taken, in units of the shortest batch.</summary>
    public const int Spent = 13;

    /// <summary>Set when the knots never resolved the density, so that the chains may have missed a part of it.</summary>
    public const int IsUnresolved = 14;
    public const int Length = 16;

    public const int ShortestBatch = 32;

    /// <summary>The most steps of one chain in one launch, which bounds a GPU thread's time.</summary>
    public const int LaunchSteps = 4096;
}

/// <summary>
/// The columns of a row's proposal. Cell 0 is a prevalence of zero, cells 1 and 31 are the tails, and cell c between them lies
/// between knots c - 1 and c. Within a cell, logit = Start + Stretch t / (1 - Bend t) for a uniform t.
/// </summary>
internal static class Table
{
    public const int Cells = 32;
    public const int FirstKnot = 1;
    public const int LastKnot = 30;

    /// <summary>The probability of all earlier cells.</summary>
    public const int Cumulative = 0;
    public const int Start = 1 * Cells;
    public const int Stretch = 2 * Cells;
    public const int Bend = 3 * Cells;

    /// <summary>log(|Stretch| / the cell's probability); for cell 0, log(prior weight / probability).</summary>
    public const int LogScale = 4 * Cells;

    /// <summary>The probability of solving for Se, and that of solving for either Se or the false-positive rate.</summary>
    public const int SolveSensitivity = 5 * Cells;
    public const int SolveTest = 6 * Cells;

    // Three columns each: the centre, left scale and right scale of a two-piece logistic, in logits.
    public const int Sensitivity = 7 * Cells;
    public const int FalsePositive = 10 * Cells;
    public const int Apparent = 13 * Cells;

    /// <summary>A copy of the record's inputs.</summary>
    public const int Inputs = 16 * Cells;
    public const int Length = 17 * Cells;
}

/// <summary>What a chain keeps between launches.</summary>
internal static class ChainField
{
    public const int LogWeight = 0;
    public const int Prevalence = 1;
    public const int Bin = 2;
    public const int Sensitivity = 3;
    public const int Specificity = 4;
    public const int Sum = 5;
    public const int Squares = 6;
    public const int BatchSquares = 7;
    public const int Above = 8;
    public const int Count = 9;
}
