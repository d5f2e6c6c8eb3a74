namespace GpuPrev.Posterior;

/// <summary>The kept steps of some chains, for some named quantities.</summary>
internal sealed class Draws(IReadOnlyList<string> names, int chains, int steps)
{
    private readonly double[] _values = new double[checked(names.Count * chains * steps)];

    public IReadOnlyList<string> Names => names;

    public int Chains => chains;

    public int Steps => steps;

    public Span<double> Chain(int quantity, int chain) => _values.AsSpan(((quantity * chains) + chain) * steps, steps);

    /// <summary>All chains of one quantity, one after another.</summary>
    public Span<double> All(int quantity) => _values.AsSpan(quantity * chains * steps, chains * steps);
}
