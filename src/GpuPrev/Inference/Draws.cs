namespace GpuPrev.Inference;

/// <summary>The kept steps of some chains, for some named quantities. Each quantity's are one chain after another.</summary>
internal sealed class Draws(IReadOnlyList<string> names, int chains, DrawSeries[] series)
{
    /// <summary>How many chains a sampler runs, or into how many sets it gathers its many short ones.</summary>
    public const int UsualChains = 8;

    /// <summary>A long chain's draws are a multiple of this, so that they fill whole vectors and split evenly.</summary>
    public const int StepUnit = 32;

    public Draws(IReadOnlyList<string> names, int chains, int steps, bool isCompact = false)
        : this(names, chains, [.. names.Select(_ => new DrawSeries(chains * steps, isCompact))]) { }

    public IReadOnlyList<string> Names => names;

    public int Chains => chains;

    /// <summary>Of all the chains together.</summary>
    public int Count => series[0].Length;

    public int Steps => Count / chains;

    /// <summary>
    /// How many chains the diagnostics compare. Many short ones are gathered into a few sets, each with a start of its own, as
    /// for nested R-hat (Margossian and others, 2024).
    /// </summary>
    public int ComparedChains => Steps % StepUnit == 0 ? chains : UsualChains;

    public DrawSeries this[int quantity] => series[quantity];

    /// <summary>At least this many steps, as a multiple of <see cref="StepUnit"/>.</summary>
    public static int WholeSteps(double steps) => StepUnit * (int)Math.Ceiling(steps / StepUnit);

    public Draws Renamed(IReadOnlyList<string> others) => new(others, chains, series);

    /// <summary>With neighbouring chains joined end to end, into the usual number of sets.</summary>
    public Draws Gathered() => new(names, UsualChains, series);

    /// <summary>One quantity alone, on another scale.</summary>
    public Draws Transformed(int quantity, Converter<double, double> transform) =>
        new([names[quantity]], chains, [series[quantity].Select(transform)]);

    /// <summary>A copy, with one quantity on another scale.</summary>
    public Draws With(int quantity, Converter<double, double> transform) =>
        new(names, chains, [.. series.Select((each, place) => place == quantity ? each.Select(transform) : each)]);

    /// <summary>All chains of one quantity, one after another.</summary>
    public ReadOnlySpan<double> All(int quantity) => series[quantity].AsSpan();

    public ReadOnlySpan<double> Chain(int quantity, int chain) => All(quantity).Slice(chain * Steps, Steps);

    /// <summary>Every quantity at one draw.</summary>
    public double[] At(int draw)
    {
        double[] quantities = new double[series.Length];
        for (int quantity = 0; quantity < quantities.Length; quantity++)
        {
            quantities[quantity] = series[quantity][draw];
        }

        return quantities;
    }

    /// <summary>One chain's draws, in order.</summary>
    public double[][] Path(int chain) => [.. Enumerable.Range(chain * Steps, Steps).Select(At)];

    /// <summary>At most so many draws, spread evenly over all the chains.</summary>
    public int[] Spread(int most) => Spread(Count, most);

    public static int[] Spread(int count, int most) =>
        [
            .. Enumerable
                .Range(0, Math.Min(most, count))
                .Select(place => (int)((long)place * count / Math.Min(most, count))),
        ];

    /// <summary>
    /// Follows each chain's draws with some later ones. Of its own, it keeps every so many, counting back from the last.
    /// It changes one quantity at a time, so that the draws are never held twice.
    /// </summary>
    public void Continue(int thinning, Draws later)
    {
        int steps = Steps;
        int kept = steps / thinning;
        int added = later.Steps;
        for (int quantity = 0; quantity < series.Length; quantity++)
        {
            ReadOnlySpan<double> own = All(quantity);
            ReadOnlySpan<double> more = later.All(quantity);
            var both = new DrawSeries(chains * (kept + added), series[quantity].IsCompact);
            for (int chain = 0; chain < chains; chain++)
            {
                int firstKept = ((chain + 1) * steps) - 1 - ((kept - 1) * thinning);
                both.Write(chain * (kept + added), kept, own[Math.Min(firstKept, own.Length)..], thinning);
                both.Write((chain * (kept + added)) + kept, added, more[(chain * added)..]);
            }

            series[quantity] = both;
        }
    }

    public void Set(int draw, ReadOnlySpan<double> quantities)
    {
        for (int quantity = 0; quantity < quantities.Length; quantity++)
        {
            series[quantity][draw] = quantities[quantity];
        }
    }
}
