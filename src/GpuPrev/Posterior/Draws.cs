namespace GpuPrev.Posterior;

/// <summary>The kept steps of some chains, for some named quantities.</summary>
internal sealed class Draws(IReadOnlyList<string> names, int chains, int steps, double[]? values = null)
{
    private readonly double[] _values = values ?? new double[checked(names.Count * chains * steps)];

    public IReadOnlyList<string> Names => names;

    public int Chains => chains;

    public int Steps => steps;

    public Draws Renamed(IReadOnlyList<string> others) => new(others, chains, steps, _values);

    /// <summary>One quantity alone, on another scale.</summary>
    public Draws Transformed(int quantity, Converter<double, double> transform) =>
        new([names[quantity]], chains, steps, Array.ConvertAll(All(quantity).ToArray(), transform));

    public Span<double> Chain(int quantity, int chain) => _values.AsSpan(((quantity * chains) + chain) * steps, steps);

    /// <summary>All chains of one quantity, one after another.</summary>
    public Span<double> All(int quantity) => _values.AsSpan(quantity * chains * steps, chains * steps);
}
