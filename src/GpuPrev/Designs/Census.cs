namespace GpuPrev.Designs;

/// <summary>The population of each cell of one classification.</summary>
/// <param name="Name">How messages speak of it.</param>
/// <param name="Populations">By the cells' labels.</param>
internal sealed record Census(string Name, IReadOnlyDictionary<string, double> Populations)
{
    /// <summary>Whether cells with no sample are left out of the population, rather than refused.</summary>
    public bool MayLackCells { get; init; }
}

/// <summary>A census with no sample in some of its cells.</summary>
internal sealed class EmptyCellsException(string message) : ArgumentException(message);
