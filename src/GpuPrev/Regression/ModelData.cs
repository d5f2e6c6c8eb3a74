namespace GpuPrev.Regression;

/// <summary>What all of a model's terms are made from.</summary>
internal sealed class ModelData
{
    private readonly IReadOnlyList<CensusCell> _census;

    /// <exception cref="ArgumentException">The model, the cells or the census are impossible, or do not fit each other.</exception>
    public ModelData(IEnumerable<RegressionCell> cells, IReadOnlyList<CensusCell>? census, RegressionOptions options)
    {
        _census = census ?? [];
        Options = options;
        Written = options.ReadTerms();
        Columns = [.. Written.SelectMany(term => term.Columns).Distinct()];
        Sample = Checked([.. cells]);
        foreach (string column in Columns)
        {
            string[] sampled = Sampled(column);
            Require.That(
                sampled.Length > 1,
                $"the model's column '{column}' has only the value '{sampled[0]}' in the sample, so it can explain nothing"
            );
        }

        Timelines = Written
            .Select(term => term.Time)
            .OfType<string>()
            .Distinct()
            .ToDictionary(column => column, TimelineOf);
        Population = new(this, census);
    }

    public RegressionOptions Options { get; }

    public FormulaTerm[] Written { get; }

    /// <summary>Those that the terms name.</summary>
    public string[] Columns { get; }

    /// <summary>The cells as they were given, without those in which nobody was tested.</summary>
    public RegressionCell[] Sample { get; }

    /// <summary>For each column of times.</summary>
    public Dictionary<string, Timeline> Timelines { get; }

    public Population Population { get; }

    /// <summary>A column's labels in the sample, in their order there.</summary>
    public string[] Sampled(string column) => [.. Sample.Select(cell => cell.Values[column]).Distinct()];

    /// <summary>Whether there are slopes for just these columns. For none, that is the intercept.</summary>
    public bool HasSlopes(IEnumerable<string> columns) =>
        !columns.Any() || Array.Exists(Written, term => term.Syntax == SlopeTerm.Syntax && term.IsOf(columns));

    private Timeline TimelineOf(string column) =>
        new(
            column,
            [.. Sampled(column).Union(_census.Select(cell => cell.Values.GetValueOrDefault(column)).OfType<string>())]
        );

    private RegressionCell[] Checked(RegressionCell[] cells)
    {
        Require.That(
            Array.TrueForAll(cells, cell => cell.Positive >= 0 && cell.Positive <= cell.Tested),
            "a cell's positives must be from 0 to its number tested"
        );
        Require.That(Array.TrueForAll(cells, cell => cell.PoolSize >= 1), "a pool's size must be at least 1");
        Require.That(
            Array.TrueForAll(cells, cell => cell.Weight > 0 && double.IsFinite(cell.Weight)),
            "a weight must be a number above zero"
        );
        RegressionCell[] tested = Array.FindAll(cells, cell => cell.Tested > 0);
        Require.That(tested.Length > 0, "nobody was tested");
        foreach (string column in Columns)
        {
            Require.That(
                Array.TrueForAll(tested, cell => cell.Values.ContainsKey(column)),
                $"the model's column '{column}' is not in every cell"
            );
        }

        return tested;
    }
}
