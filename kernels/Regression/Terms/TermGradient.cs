using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>What a term's gradient needs from the rest of the density, and what it adds to it.</summary>
internal struct TermGradient<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The density's derivative by the sum that the intercept's prior is for, and by that prior's variance.</summary>
    public T ByPriorSum;
    public T ByPriorVariance;
    public T ByLogPredictiveValue;
    public T BySensitivity;
    public T LogDensity;

    /// <summary>Adds the sd's half-normal prior, and its part in the intercept's, and writes the gradient for its log.</summary>
    /// <param name="term">The term.</param>
    /// <param name="ofCoefficients">The derivative of all else by that log.</param>
    [MethodImpl(Stage)]
    public void AddPriorOfDeviation<TMemory>(in TermState<T, TMemory> term, T ofCoefficients)
        where TMemory : struct, IMemory
    {
        int coordinate = term.Layout.LogDeviations + term.Number;
        T square = term.Deviation * term.Deviation * term.Real(PriorPrecision);
        T ofPriors = 1.0 - square + (ByPriorVariance * term.MeanVariance * 2.0);
        LogDensity += term.LogDeviation - (square * 0.5);
        ByLogPredictiveValue -= (ofCoefficients + ofPriors) * term.Real(PredictiveExponent);
        term.Chain.Output.Store(term.Memory, coordinate, term.LogDeviation);
        term.Chain.Gradient.Store(term.Memory, coordinate, ofCoefficients + ofPriors);
    }
}
