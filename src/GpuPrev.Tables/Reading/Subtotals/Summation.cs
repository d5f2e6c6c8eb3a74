namespace GpuPrev.Tables.Reading;

/// <summary>How a job puts a table's rows together, which decides what would be counted twice.</summary>
/// <param name="Keys">The columns whose labels make the groups.</param>
/// <param name="Apart">The columns across whose labels nothing is ever put together.</param>
internal sealed record Summation(int[] Keys, int[] Apart)
{
    /// <summary>
    /// Whether counts are only added, so that a total can stand for its parts. Weights and fits need the parts.
    /// </summary>
    public bool IsPlainSum { get; init; }

    /// <summary>Other columns that are known to be labels.</summary>
    public int[] Labels { get; init; } = [];

    /// <summary>Those of them that hold results, in which a blank is no sign of a total.</summary>
    public int[] Outcomes { get; init; } = [];

    /// <summary>Columns that are known not to be.</summary>
    public int[] Figures { get; init; } = [];

    /// <summary>How many threads the job may use; by default, one per core.</summary>
    public int? Threads { get; init; }
}
