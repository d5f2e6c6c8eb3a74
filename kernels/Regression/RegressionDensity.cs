using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The posterior of a logistic regression on the true prevalence, under an uncertain test. It joins three parts: the
/// terms, a likelihood, and the changes of coordinates. The intercept is no coordinate. It is whatever gives the cells
/// the overall logit that <see cref="TestCoordinates{T}"/> asks for, so that no effect moves the overall prevalence. That
/// logit is log(Σ w odds^γ) / γ, with weights and a power that the host chooses to follow the expected positives.
/// </summary>
internal readonly struct RegressionDensity<TLikelihood>(RegressionLayout layout) : IDensity
    where TLikelihood : struct, ILikelihood
{
    [MethodImpl(Stage)]
    public T Evaluate<T, TMemory>(TMemory memory, ChainArrays chain, bool wantsValue)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        TestCoordinates<T> test = default;
        Prepare(memory, chain, ref test);

        // The intercept and the means of the terms' groups have one prior, for their sum.
        T priorSum = 0.0;
        T priorVariance = T.Broadcast(memory, RegressionLayout.InterceptVariance);
        for (int number = layout.RandomTerms; number >= 0; number--)
        {
            var term = new TermState<T, TMemory>(memory, layout, chain, number, test);
            priorSum += term.Kind == TermKind.Field ? Field.Expand(term) : Recentring.Expand(term);
            priorVariance += term.MeanVariance;
        }

        T power = T.Broadcast(memory, RegressionLayout.Power);
        layout.Patterns.Exponentiate(memory, chain, power);
        layout.Units.Exponentiate(memory, chain, power);
        T meanPower = CellOdds.MeanPower<T, TMemory>(memory, layout, chain);
        T intercept = test.OverallLogit - (Functions.Log(meanPower) / power);
        chain.Output.Store(memory, layout.Intercept, intercept);
        priorSum += intercept;

        LikelihoodSums<T, TLikelihood> cells = default;
        cells.Test.Sensitivity = test.Sensitivity;
        cells.Test.FalsePositive = test.FalsePositive;
        cells.BaseOdds = Functions.Exp(CellOdds.Limited(intercept));
        cells.Differentiate(memory, layout, chain);

        TermGradient<T> shared = default;
        shared.ByPriorSum = -priorSum / priorVariance;
        shared.ByPriorVariance = ((shared.ByPriorSum * shared.ByPriorSum) - (1.0 / priorVariance)) * 0.5;
        shared.LogDensity = test.LogPrior + (((priorSum * shared.ByPriorSum) - Functions.Log(priorVariance)) * 0.5);
        T byIntercept = cells.ByIntercept + shared.ByPriorSum;
        layout.Patterns.Scatter(memory, chain, -byIntercept / meanPower);
        layout.Units.Scatter(memory, chain, -byIntercept / meanPower);
        for (int number = 0; number <= layout.RandomTerms; number++)
        {
            var term = new TermState<T, TMemory>(memory, layout, chain, number, test);
            if (term.Kind == TermKind.Field)
            {
                FieldGradient.Differentiate(term, ref shared, wantsValue);
            }
            else
            {
                Recentring.Differentiate(term, ref shared, wantsValue);
            }
        }

        TestGradient<T> ofTest = test.ChainRule(
            byIntercept,
            cells.BySensitivity + shared.BySensitivity,
            cells.ByFalsePositive,
            shared.ByLogPredictiveValue,
            1.0
        );
        chain.Gradient.Store(memory, layout.Intercept, ofTest.ByTotal);
        chain.Gradient.Store(memory, layout.FalsePositive, ofTest.BySplit);
        chain.Gradient.Store(memory, layout.Sensitivity, ofTest.BySensitivity);
        return wantsValue ? shared.LogDensity + cells.LogLikelihood(memory, layout, chain) : 0.0;
    }

    /// <summary>Clears the derivatives, and finds the test and the overall prevalence.</summary>
    [MethodImpl(Stage)]
    private void Prepare<T, TMemory>(TMemory memory, ChainArrays chain, ref TestCoordinates<T> test)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int place = 0; place < layout.Intercept; place++)
        {
            chain.Scratch.Store<T, TMemory>(memory, place, 0.0);
        }

        T total = chain.Position.Load<T, TMemory>(memory, layout.Intercept);
        T split = chain.Position.Load<T, TMemory>(memory, layout.FalsePositive);
        T sensitivityLogit = chain.Position.Load<T, TMemory>(memory, layout.Sensitivity);
        test.Set(TestConstants<T>.Read(memory), total, split, sensitivityLogit);
        chain.Output.Store(memory, layout.FalsePositive, test.FalsePositiveLogit);
        chain.Output.Store(memory, layout.Sensitivity, sensitivityLogit);
    }
}
