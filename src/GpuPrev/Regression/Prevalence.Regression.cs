using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Regression;

namespace GpuPrev;

#pragma warning disable RS0026 // The priority settles every call that both overloads could take.
public static partial class Prevalence
{
    /// <summary>Fits a multilevel logistic regression to the true prevalence, and post-stratifies it.</summary>
    /// <param name="cells">The sample.</param>
    /// <param name="sensitivity">The test's sensitivity.</param>
    /// <param name="specificity">The test's specificity.</param>
    /// <param name="options">The model, and how to fit it.</param>
    /// <param name="census">The population. Without it, the sample's own make-up is taken for it.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The model, the cells or the census are impossible, or do not fit each other.
    /// </exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static RegressionFit Regress(
        IEnumerable<RegressionCell> cells,
        Proportion sensitivity,
        Proportion specificity,
        RegressionOptions options,
        IReadOnlyList<CensusCell>? census = null,
        CancellationToken cancellation = default
    ) => Regress(cells, sensitivity, specificity, options, census, progress: null, cancellation);

    /// <summary>Fits a regression, and tells <paramref name="progress"/> how many steps each chain has run.</summary>
    /// <inheritdoc cref="Regress(IEnumerable{RegressionCell}, Proportion, Proportion, RegressionOptions, IReadOnlyList{CensusCell}?, CancellationToken)" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public static RegressionFit Regress(
        IEnumerable<RegressionCell> cells,
        Proportion sensitivity,
        Proportion specificity,
        RegressionOptions options,
        IReadOnlyList<CensusCell>? census = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(cells);
        ArgumentNullException.ThrowIfNull(sensitivity);
        ArgumentNullException.ThrowIfNull(specificity);
        ArgumentNullException.ThrowIfNull(options);
        var problem = new RegressionProblem(cells, census, sensitivity, specificity, options);
        using Engine engine = RegressionFitter.OpenEngine(problem);
        return RegressionFitter.Fit(engine, problem, done => progress?.Report(done), cancellation);
    }
}
