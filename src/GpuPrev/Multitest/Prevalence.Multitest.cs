using System.Runtime.CompilerServices;
using GpuPrev.Backends;
using GpuPrev.Multitest;

namespace GpuPrev;

#pragma warning disable RS0026 // The priority settles every call that both overloads could take.
public static partial class Prevalence
{
    /// <summary>
    /// Learns each population's prevalence, and each test's Se and Sp, from two to five tests on the same subjects.
    /// </summary>
    /// <param name="patterns">The results. A pattern may come more than once.</param>
    /// <param name="tests">The tests, in the order of each pattern's results.</param>
    /// <param name="options">The rest of the model, and how to fit it.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The tests, the results or the options are impossible.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static MultitestFit FitTests(
        IEnumerable<ResultPattern> patterns,
        IReadOnlyList<DiagnosticTest> tests,
        MultitestOptions? options = null,
        CancellationToken cancellation = default
    ) => FitTests(patterns, tests, options, progress: null, cancellation);

    /// <summary>Fits several tests, and tells <paramref name="progress"/> how many steps each chain has run.</summary>
    /// <inheritdoc cref="FitTests(IEnumerable{ResultPattern}, IReadOnlyList{DiagnosticTest}, MultitestOptions?, CancellationToken)" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public static MultitestFit FitTests(
        IEnumerable<ResultPattern> patterns,
        IReadOnlyList<DiagnosticTest> tests,
        MultitestOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(patterns);
        ArgumentNullException.ThrowIfNull(tests);
        var problem = new MultitestProblem(patterns, tests, options ?? new());
        using Engine engine = MultitestFitter.OpenEngine(problem);
        return MultitestFitter.Fit(engine, problem, done => progress?.Report(done), cancellation);
    }
}
