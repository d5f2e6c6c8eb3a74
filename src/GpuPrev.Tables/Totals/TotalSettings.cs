namespace GpuPrev.Tables;

/// <summary>Weighted totals of a table's rows.</summary>
/// <param name="weight">The column of weights, such as the population.</param>
public sealed class TotalSettings(string weight)
{
    /// <summary>The column of weights.</summary>
    public string Weight => weight;

    /// <summary>A column for each of whose values there is a subtotal.</summary>
    public string? By { get; init; }

    /// <summary>Their file. By default NAME.totals.EXT beside the job's output, or else the terminal.</summary>
    public string? Output { get; init; }
}
