namespace GpuPrev.Inference;

/// <summary>The kept steps of some chains, for some named quantities.</summary>
internal sealed class Draws(IReadOnlyList<string> names, int chains, int steps, double[]? values = null)
{
    /// <summary>How many chains a sampler runs, or into how many sets it gathers its many short ones.</summary>
    public const int UsualChains = 8;

    /// <summary>A long chain's draws are a multiple of this, so that they fill whole vectors and split evenly.</summary>
    public const int StepUnit = 32;

    private readonly double[] _values = values ?? new double[checked(names.Count * chains * steps)];

    public IReadOnlyList<string> Names => names;

    public int Chains => chains;

    public int Steps => steps;

    /// <summary>
    /// How many chains the diagnostics compare. Many short ones are gathered into a few sets, each with a start of its
    /// own, as for nested R-hat (Margossian and others, 2024).
    /// </summary>
    public int ComparedChains => steps % StepUnit == 0 ? chains : UsualChains;

    /// <summary>At least this many steps, as a multiple of <see cref="StepUnit"/>.</summary>
    public static int WholeSteps(double steps) => StepUnit * (int)Math.Ceiling(steps / StepUnit);

    public Draws Renamed(IReadOnlyList<string> others) => new(others, chains, steps, _values);

    /// <summary>One quantity alone, on another scale.</summary>
    public Draws Transformed(int quantity, Converter<double, double> transform) =>
        new([names[quantity]], chains, steps, Array.ConvertAll(All(quantity).ToArray(), transform));

    /// <summary>A copy, with one quantity on another scale.</summary>
    public Draws With(int quantity, Converter<double, double> transform)
    {
        var copy = new Draws(names, chains, steps, [.. _values]);
        Transformed(quantity, transform).All(0).CopyTo(copy.All(quantity));
        return copy;
    }

    public Span<double> Chain(int quantity, int chain) => _values.AsSpan(((quantity * chains) + chain) * steps, steps);

    /// <summary>All chains of the first quantities, one quantity after another.</summary>
    public ReadOnlySpan<double> First(int quantities) => _values.AsSpan(0, quantities * chains * steps);

    /// <summary>Every quantity at one draw. The draws are numbered one chain after another.</summary>
    public double[] At(int draw)
    {
        double[] quantities = new double[names.Count];
        for (int quantity = 0; quantity < quantities.Length; quantity++)
        {
            quantities[quantity] = _values[(quantity * chains * steps) + draw];
        }

        return quantities;
    }

    /// <summary>One chain's draws, in order.</summary>
    public double[][] Path(int chain) => [.. Enumerable.Range(chain * steps, steps).Select(At)];

    /// <summary>Every so many steps of each chain, counting back from its last, and then some later draws.</summary>
    public Draws Continued(int thinning, Draws later)
    {
        int kept = steps / thinning;
        var both = new Draws(names, chains, kept + later.Steps);
        for (int series = 0; series < names.Count * chains; series++)
        {
            (int quantity, int chain) = Math.DivRem(series, chains);
            Span<double> path = both.Chain(quantity, chain);
            for (int step = 0; step < kept; step++)
            {
                path[step] = Chain(quantity, chain)[^(1 + ((kept - 1 - step) * thinning))];
            }

            later.Chain(quantity, chain).CopyTo(path[kept..]);
        }

        return both;
    }

    public void Set(int draw, ReadOnlySpan<double> quantities)
    {
        for (int quantity = 0; quantity < quantities.Length; quantity++)
        {
            _values[(quantity * chains * steps) + draw] = quantities[quantity];
        }
    }

    /// <summary>All chains of one quantity, one after another.</summary>
    public Span<double> All(int quantity) => _values.AsSpan(quantity * chains * steps, chains * steps);
}
