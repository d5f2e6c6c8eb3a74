using GpuPrev.Backends;
using GpuPrev.Multitest;

namespace GpuPrev;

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
    )
    {
        ArgumentNullException.ThrowIfNull(patterns);
        ArgumentNullException.ThrowIfNull(tests);
        var problem = new MultitestProblem(patterns, tests, options ?? new());
        using Engine engine = MultitestFitter.OpenEngine(problem);
        return MultitestFitter.Fit(engine, problem, cancellation);
    }
}
