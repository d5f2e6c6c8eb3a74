using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// <see cref="ConditionalKernel"/> for unequal pools. The apparent prevalence is that of a pool of the mean size.
/// Each variable's spread over a whole cell comes from the saddles at the cell's quartiles.
/// </summary>
internal readonly struct PoolConditionalKernel(PosteriorLayout layout) : IVectorKernel
{
    /// <summary>
    /// Where the three are about as wide, it is best to solve for the one that has no prior to violate.
    /// </summary>
    private const double ApparentPreference = 1.3;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int row = index >> Table.CellsLog2;
        int cell = index & (Table.Cells - 1);
        int table = layout.DraftTable(row) + cell;
        int record = PosteriorLayout.RecordOf(row);
        Spreads<T> spreads = default;
        for (int quartile = 1; quartile <= 3; quartile += 2)
        {
            T logit = ConditionalKernel.LogitAt(memory, table, T.FromInteger(quartile) * 0.25);
            spreads.Add(
                PoolSaddle<T>.At(memory, layout, row, cell, logit),
                T.Broadcast(memory, record + Record.PoolSize)
            );
        }

        var sensitivity = Factor<T>.Read(memory, record + Record.Sensitivity);
        var falsePositive = Factor<T>.Read(memory, record + Record.FalsePositive);
        Fit(memory, table + Table.Sensitivity, sensitivity, spreads.Sensitivity);
        Fit(memory, table + Table.FalsePositive, falsePositive, spreads.FalsePositive);
        Fit(memory, table + Table.Apparent, Factor<T>.Read(memory, record + Record.Apparent), spreads.Apparent);

        // Solving for the widest leaves the two that are least correlated.
        T bySensitivity = spreads.Share.Mean.Value * sensitivity.Scale;
        T byFalsePositive = spreads.Share.Mean.Complement * falsePositive.Scale;
        ConditionalKernel.ChooseParameterisations(
            memory,
            table,
            mixesParameterisations: memory.Integers(PosteriorLayout.ControlOf(row) + Control.MixesParameterisations)
                != 0,
            bySensitivity * bySensitivity * spreads.Sensitivity.Variance,
            byFalsePositive * byFalsePositive * spreads.FalsePositive.Variance,
            T.Max(spreads.Apparent.Variance * ApparentPreference, 1e-200)
        );
    }

    /// <summary>The prior's own part of the curvature is no cost on the way to its end.</summary>
    [MethodImpl(Stage)]
    private static void Fit<T, TMemory>(TMemory memory, int column, in Factor<T> prior, in Spread<T> spread)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        Fraction<T> mode = new(T.Max(spread.Mean.Value, 1e-30), T.Max(spread.Mean.Complement, 1e-30));
        T toLogit = mode.Value * mode.Complement;
        T variance = T.Max(spread.Variance, toLogit * toLogit * 1e-12);
        ConditionalKernel.StoreLogistic(
            memory,
            column,
            mode,
            T.Min(T.Sqrt(variance) / toLogit, 20.0),
            ConditionalKernel.TailScale(prior.A, 1.0 / variance, mode.Value, spared: prior.A * 1.5),
            ConditionalKernel.TailScale(prior.B, 1.0 / variance, mode.Complement, spared: prior.B * 1.5)
        );
    }

    /// <summary>One variable over a cell, from its mode and variance at the two quartiles.</summary>
    private struct Spread<T>
        where T : unmanaged, ILane<T>
    {
        public Fraction<T> Mean;
        private T _meanVariance;
        private T _drift;

        /// <summary>A uniform drift has the variance of its interquartile range squared, over three.</summary>
        public readonly T Variance => _meanVariance + (_drift * _drift * (1.0 / 3));

        [MethodImpl(Inline)]
        public void Add(in Fraction<T> mode, T variance)
        {
            Mean = new(Mean.Value + (mode.Value * 0.5), Mean.Complement + (mode.Complement * 0.5));
            _meanVariance += variance * 0.5;
            _drift = mode.Value - _drift;
        }
    }

    private struct Spreads<T>
        where T : unmanaged, ILane<T>
    {
        public Spread<T> Sensitivity;
        public Spread<T> FalsePositive;
        public Spread<T> Apparent;
        public Spread<T> Share;

        [MethodImpl(Stage)]
        public void Add(in PoolSaddle<T> saddle, T meanSize)
        {
            Fraction<T> share = Pooling.ShareAt(saddle.Hazard * meanSize);
            T bySensitivity = share.Value * saddle.SensitivityPrior.Scale;
            T byFalsePositive = share.Complement * saddle.FalsePositivePrior.Scale;
            T apparentVariance =
                (bySensitivity * bySensitivity * saddle.SensitivityVariance)
                + (bySensitivity * byFalsePositive * saddle.Covariance * 2.0)
                + (byFalsePositive * byFalsePositive * saddle.FalsePositiveVariance);
            Fraction<T> apparent = PoolTerm.Chance(
                share,
                saddle.SensitivityPrior.Place(saddle.Sensitivity),
                saddle.FalsePositivePrior.Place(saddle.FalsePositive)
            );
            Sensitivity.Add(saddle.Sensitivity, saddle.SensitivityVariance);
            FalsePositive.Add(saddle.FalsePositive, saddle.FalsePositiveVariance);
            Apparent.Add(apparent, apparentVariance);
            Share.Add(share, 0.0);
        }
    }
}
