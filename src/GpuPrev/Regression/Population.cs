namespace GpuPrev.Regression;

/// <summary>Some of the population: its value in each column, and how many it holds.</summary>
internal sealed record PopulationPart(Func<string, string> ValueIn, double Weight);

/// <summary>The cells to which a regression is post-stratified: a census's, or else the sample's own.</summary>
internal sealed class Population
{
    private const int MostCells = 10_000_000;

    private readonly ModelData _model;
    private readonly IReadOnlyList<CensusCell> _census;

    /// <exception cref="ArgumentException">The census does not fit the model.</exception>
    public Population(ModelData model, IReadOnlyList<CensusCell>? census)
    {
        _model = model;
        _census = census ?? [];
        Parts = census is null
            ? model.Sample.Select(cell => new PopulationPart(cell.ValueIn, cell.Tally.Weight * cell.PoolSize))
            : Completed();
    }

    /// <summary>They are made afresh at each pass.</summary>
    public IEnumerable<PopulationPart> Parts { get; }

    /// <summary>The columns of groups that it does not have.</summary>
    public HashSet<string> Lacking { get; } = [];

    /// <summary>The census's own labels in a column.</summary>
    public IEnumerable<string> Labels(string column) =>
        _census.Select(cell => cell.Values.GetValueOrDefault(column)).OfType<string>().Distinct();

    /// <summary>
    /// A time that the census lacks, or any column of the model that splits the rows, gets the whole census at each value.
    /// </summary>
    private IEnumerable<PopulationPart> Completed()
    {
        Require.That(
            _census.All(cell => cell.Population >= 0 && double.IsFinite(cell.Population)),
            "a census's populations must be numbers, and none negative"
        );
        Require.That(_census.Any(cell => cell.Population > 0), "the census has no population");

        IEnumerable<PopulationPart> parts = _census.Select(cell => new PopulationPart(
            column => cell.Values[column],
            cell.Population
        ));
        long count = _census.Count;
        foreach (
            string column in _model
                .Columns.Union(_model.Options.By)
                .Where(column => !_census.All(cell => cell.Values.ContainsKey(column)))
        )
        {
            if (ValuesToRepeatAt(column) is not { } values)
            {
                Lacking.Add(column);
                continue;
            }

            count *= values.Length;
            Require.That(count <= MostCells, $"the census at each value of '{column}' has more than {MostCells} cells");
            parts = parts.SelectMany(
                _ => values,
                (part, value) => part with { ValueIn = name => name == column ? value : part.ValueIn(name) }
            );
        }

        return parts;
    }

    /// <summary>Null if the results can be averaged over the column's groups.</summary>
    private string[]? ValuesToRepeatAt(string column)
    {
        FormulaTerm[] users = Array.FindAll(_model.Written, term => term.Columns.Contains(column));
        bool splitsRows = _model.Options.By.Contains(column);
        Timeline? times = _model.Timelines.GetValueOrDefault(column);
        Require.That(
            users.Length > 0
                && (
                    times is not null || splitsRows || Array.TrueForAll(users, term => term.Syntax == GroupsTerm.Syntax)
                ),
            $"the census has no column '{column}'; only a walk's time, the groups of a (1|NAME), or a column of the model that splits the rows, may be left out of it"
        );
        return times?.Labels ?? (splitsRows ? _model.Sampled(column) : null);
    }
}
