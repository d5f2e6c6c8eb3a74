using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The posterior of a logistic regression on the true prevalence, under an uncertain test. The intercept is no
/// coordinate: it is whatever gives the cells the mean odds that the chart asks for, so that no effect moves the
/// overall prevalence.
/// </summary>
internal readonly struct RegressionDensity(RegressionLayout layout) : IDensity
{
    [MethodImpl(Stage)]
    public T Evaluate<T, TMemory>(TMemory memory, ChainArrays chain, bool wantsValue)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        LevelChart<T> chart = default;
        Prepare(memory, chain, ref chart);

        // The intercept and the means of the terms' groups have one prior, for their sum.
        T level = 0.0;
        T levelVariance = T.Broadcast(memory, RegressionLayout.InterceptVariance);
        for (int number = 0; number <= layout.RandomTerms; number++)
        {
            var term = new ModelTerm<T, TMemory>(memory, layout, chain, number, chart);
            level += term.Expand();
            levelVariance += term.MeanVariance;
        }

        T meanOdds = CellLikelihood<T>.MeanRelativeOdds(memory, layout, chain);
        T intercept = chart.Level - Functions.Log(meanOdds);
        chain.Output.Store(memory, layout.Intercept, intercept);
        level += intercept;

        CellLikelihood<T> cells = default;
        cells.Sensitivity = chart.Sensitivity;
        cells.FalsePositive = chart.FalsePositive;
        cells.BaseOdds = Functions.Exp(intercept);
        cells.Differentiate(memory, layout, chain);

        TermSlopes<T> slopes = default;
        slopes.ByLevel = -level / levelVariance;
        slopes.ByLevelVariance = ((slopes.ByLevel * slopes.ByLevel) - (1.0 / levelVariance)) * 0.5;
        slopes.LogDensity = chart.LogPrior + (((level * slopes.ByLevel) - Functions.Log(levelVariance)) * 0.5);
        T byIntercept = cells.ByIntercept + slopes.ByLevel;
        slopes.ByMeanOdds = -byIntercept / meanOdds;
        for (int number = 0; number <= layout.RandomTerms; number++)
        {
            new ModelTerm<T, TMemory>(memory, layout, chain, number, chart).Differentiate(ref slopes, wantsValue);
        }

        ChartSlopes<T> ofChart = chart.Gather(
            byIntercept,
            cells.BySensitivity + slopes.BySensitivity,
            cells.ByFalsePositive,
            slopes.ByLogVisibility,
            1.0
        );
        chain.Gradient.Store(memory, layout.Intercept, ofChart.ByTotal);
        chain.Gradient.Store(memory, layout.FalsePositive, ofChart.BySplit);
        chain.Gradient.Store(memory, layout.Sensitivity, ofChart.BySensitivity);
        return wantsValue ? slopes.LogDensity + cells.LogLikelihood(memory, layout, chain) : 0.0;
    }

    /// <summary>Clears the derivatives, and finds the test and the level.</summary>
    [MethodImpl(Stage)]
    private void Prepare<T, TMemory>(TMemory memory, ChainArrays chain, ref LevelChart<T> chart)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int place = 0; place < layout.RelativeOdds; place++)
        {
            chain.Scratch.Store<T, TMemory>(memory, place, 0.0);
        }

        T total = chain.Position.Load<T, TMemory>(memory, layout.Intercept);
        T split = chain.Position.Load<T, TMemory>(memory, layout.FalsePositive);
        T sensitivityLogit = chain.Position.Load<T, TMemory>(memory, layout.Sensitivity);
        chart.Place(ChartShape<T>.Read(memory), total, split, sensitivityLogit);
        chain.Output.Store(memory, layout.FalsePositive, chart.FalsePositiveLogit);
        chain.Output.Store(memory, layout.Sensitivity, sensitivityLogit);
    }
}
