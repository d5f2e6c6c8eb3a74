using GpuPrev.Backends;
using GpuPrev.Hierarchy;

namespace GpuPrev;

public static partial class Prevalence
{
    /// <summary>Fits many populations together, so that they lend each other strength.</summary>
    /// <exception cref="ArgumentException">The options or the weights are impossible.</exception>
    /// <exception cref="BackendException">The back end that was asked for is absent or has failed.</exception>
    public static HierarchyFit FitHierarchy(
        IReadOnlyList<Group> groups,
        HierarchyOptions options,
        CancellationToken cancellation = default
    ) => FitHierarchies([groups], options, null, cancellation)[0];

    /// <summary>Fits independent hierarchies side by side. Each comes out as it would alone.</summary>
    /// <param name="hierarchies">Each hierarchy's groups.</param>
    /// <param name="options">The model.</param>
    /// <param name="progress">Is told how many hierarchies are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <inheritdoc cref="FitHierarchy"/>
    public static IReadOnlyList<HierarchyFit> FitHierarchies(
        IReadOnlyList<IReadOnlyList<Group>> hierarchies,
        HierarchyOptions options,
        IProgress<long>? progress = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(hierarchies);
        ArgumentNullException.ThrowIfNull(options);
        using Engine engine = HierarchyFitter.OpenEngine(options, hierarchies.Sum(groups => (long)groups.Count));
        return HierarchyFitter.FitAll(
            engine,
            [.. hierarchies.Select(groups => (groups, options))],
            done => progress?.Report(done),
            cancellation
        );
    }
}
