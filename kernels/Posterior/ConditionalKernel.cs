using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// Fits each cell's proposal for Se, the false-positive rate and the apparent prevalence. Two are drawn and the widest
/// is solved for, which follows the ridge however thin it is. One index per row and cell.
/// </summary>
internal readonly struct ConditionalKernel(PosteriorLayout layout) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int cell = index & (Table.Cells - 1);
        int table = layout.DraftTable(row) + cell;

        var saddle = Saddle<T>.At(memory, row, cell, LogitAt(memory, table, (T)0.5));
        T inverseTotal = 1.0 / (saddle.SensitivityVariance + saddle.FalsePositiveVariance + saddle.ApparentVariance);
        T sensitivity = saddle.SensitivityVariance * inverseTotal;
        T falsePositive = saddle.FalsePositiveVariance * inverseTotal;
        T apparent = saddle.ApparentVariance * inverseTotal;
        Fit(memory, table + Table.Sensitivity, saddle.SensitivityPrior, saddle.Sensitivity, sensitivity);
        Fit(memory, table + Table.FalsePositive, saddle.FalsePositivePrior, saddle.FalsePositive, falsePositive);
        Fit(memory, table + Table.Apparent, saddle.Likelihood, saddle.Apparent, apparent);

        bool mixesParameterisations =
            memory.Integers(PosteriorLayout.ControlOf(row) + Control.MixesParameterisations) != 0;
        ChooseParameterisations(memory, table, mixesParameterisations, sensitivity, falsePositive, apparent);
    }

    /// <summary>The prevalence's logit at a position within each cell.</summary>
    [MethodImpl(Inline)]
    public static T LogitAt<T, TMemory>(TMemory memory, int table, T position)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        CellTable.Logit(
            T.Load(memory, table + Table.Start),
            T.Load(memory, table + Table.Scale),
            T.Load(memory, table + Table.Warp),
            position
        );

    /// <summary>From what each variable adds to the variance of the constraint.</summary>
    [MethodImpl(Stage)]
    public static void ChooseParameterisations<T, TMemory>(
        TMemory memory,
        int table,
        bool mixesParameterisations,
        T sensitivity,
        T falsePositive,
        T apparent
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T sensitivityChance;
        T testChance;
        if (mixesParameterisations)
        {
            // In proportion to the spread, with a tenth kept for the apparent prevalence, in the 512ths that the chains
            // can draw.
            T sensitivitySpread = T.Sqrt(sensitivity);
            T testSpread = sensitivitySpread + T.Sqrt(falsePositive);
            T scale = 0.9 * 512 / (testSpread + T.Sqrt(apparent));
            sensitivityChance = T.Floor(sensitivitySpread * scale) * (1.0 / 512);
            testChance = T.Floor(testSpread * scale) * (1.0 / 512);
        }
        else
        {
            sensitivityChance = T.Select(sensitivity > T.Max(falsePositive, apparent), 1.0, 0.0);
            testChance = T.Select(T.Max(sensitivity, falsePositive) > apparent, 1.0, 0.0);
        }

        T.Store(memory, table + Table.SolveSensitivity, sensitivityChance);
        T.Store(memory, table + Table.SolveTest, testChance);
    }

    /// <summary>
    /// A two-piece logistic that falls by e² where a Beta of this mode and spread does, and has tails no lighter than
    /// given.
    /// </summary>
    [MethodImpl(Stage)]
    public static void StoreLogistic<T, TMemory>(
        TMemory memory,
        int column,
        in Fraction<T> mode,
        T spread,
        T leastLeft,
        T leastRight
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T skew = spread * (mode.Complement - mode.Value) * (1.0 / 3);
        T asymmetry = T.Abs(skew) + 1.0;
        T wide = spread * 0.58 * asymmetry;
        T narrow = spread * 0.58 / asymmetry;
        T.Store(memory, column + LogisticColumn.Centre, T.Log(mode.Value / mode.Complement));
        T.Store(memory, column + LogisticColumn.Left, T.Max(T.Select(skew > 0.0, wide, narrow), leastLeft));
        T.Store(memory, column + LogisticColumn.Right, T.Max(T.Select(skew > 0.0, narrow, wide), leastRight));
    }

    /// <summary>
    /// Towards an end the logit's density falls at the rate <paramref name="near"/>, and the proposal must fall no
    /// faster. That is relaxed where it has already cost about curvature · mode² / 2, less what is spared, on the way
    /// there.
    /// </summary>
    [MethodImpl(Inline)]
    public static T TailScale<T>(T near, T curvature, T mode, T spared)
        where T : unmanaged, ILane<T>
    {
        T cost = curvature * mode * mode * 0.5;
        T relaxation = T.MultiplyAdd(T.Max(cost - spared, 0.0), 1.0 / 3, 1.0);
        return 1.0 / (near * relaxation);
    }

    /// <summary>The constraint takes <paramref name="share"/> of the tilted Beta's variance.</summary>
    [MethodImpl(Stage)]
    private static void Fit<T, TMemory>(TMemory memory, int column, in Factor<T> factor, in Fraction<T> mode, T share)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        StoreLogistic(
            memory,
            column,
            mode,
            T.Sqrt(T.Max(1.0 - share, 1e-12) / factor.Curvature(mode)),
            TailScale(factor.A, factor.B, mode.Value, spared: factor.A),
            TailScale(factor.B, factor.A, mode.Complement, spared: factor.B)
        );
}
