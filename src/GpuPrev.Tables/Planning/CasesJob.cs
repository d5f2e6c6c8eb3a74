namespace GpuPrev.Tables;

/// <summary>
/// A job that works out one answer for each case. Every row of its table meets every combination of its values.
/// </summary>
public abstract class CasesJob : Job
{
    private protected CasesJob() { }

    /// <summary>A table with a column for each setting that <see cref="Values"/> does not give.</summary>
    public TableInput? Input { get; init; }

    /// <summary>
    /// Settings by their columns' names, such as <c>treated_se</c>. Each is a value, a list (<c>0.8,0.9</c>) or a range
    /// (<c>0.5:1:0.1</c>).
    /// </summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    private protected OutputPaths CheckOutput() => new OutputPaths(Input?.Path).Table("--output", Output);
}
