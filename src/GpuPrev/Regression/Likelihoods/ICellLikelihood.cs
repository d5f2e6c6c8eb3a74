namespace GpuPrev.Regression;

/// <summary>A cell's likelihood near one logit. It steers the sampler, and changes no result.</summary>
/// <param name="Infected">The share of the cell's tests that hold a case.</param>
/// <param name="ByLogit">The derivative of a, the share that is positive, by the logit.</param>
/// <param name="Weight">n / (a (1 - a)).</param>
/// <param name="Residual">The share that was observed, less a.</param>
internal readonly record struct LocalLikelihood(double Infected, double ByLogit, double Weight, double Residual)
{
    /// <summary>The derivative of log <see cref="ByLogit"/> by the logit.</summary>
    public double Bend { get; init; }
}

/// <summary>What the host needs of a likelihood. The kernels' part of it is an <c>ILikelihood</c>.</summary>
internal interface ICellLikelihood
{
    /// <summary>How many reals a cell's data take.</summary>
    int Fields { get; }

    void Pack(CodedCell cell, Span<double> observed);

    LocalLikelihood At(CodedCell cell, double logit, double sensitivity, double falsePositive);

    /// <summary>The logit at which a cell would have this share of positives, roughly, and the information about it.</summary>
    (double Logit, double Information) Invert(CodedCell cell, double apparent, double sensitivity, double specificity);
}
