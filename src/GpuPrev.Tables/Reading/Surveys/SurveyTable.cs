namespace GpuPrev.Tables.Reading;

/// <summary>A table whose rows are read as surveys.</summary>
internal sealed class SurveyTable : IDisposable
{
    private readonly CellReader _cells;
    private readonly CountColumns _counts;
    private readonly TestSource _sensitivity;
    private readonly TestSource _specificity;
    private readonly OptionalColumns? _optional;
    private readonly int _weightColumn;
    private readonly long? _population;
    private readonly int? _poolSize;

    /// <param name="table">The rows. It is disposed with this.</param>
    /// <param name="job">What is stated for every row.</param>
    /// <param name="population">The size of every row's population.</param>
    /// <param name="poolSize">The size of every row's pools.</param>
    public SurveyTable(TableReader table, SurveyJob job, long? population = null, int? poolSize = null)
    {
        Table = table;
        _population = population;
        _poolSize = poolSize;
        _optional = OptionalColumns.Of(table);
        _weightColumn = job.Totals is null ? -1 : table.Column("weight", job.Totals.Weight);

        string[] studyRoles = [.. Role.AllFor(Role.Sensitivity)[1..], .. Role.AllFor(Role.Specificity)[1..]];
        int[] numericColumns =
        [
            .. table.Roles.Where(role => Role.IsCount(role.Key)).Select(role => role.Value),
            _weightColumn,
            table.ColumnOf(Role.Population),
            .. studyRoles.Select(table.ColumnOf),
        ];
        _cells = new(table, numericColumns);
        _cells.ExpectMeasures(_weightColumn);
        _counts = new(table, _cells);
        (_sensitivity, _specificity) = TestSource.Both(job, table);
        SampleSurveys = new Survey[table.Sample.Count];
        for (int row = 0; row < SampleSurveys.Length; row++)
        {
            SampleSurveys[row] = Read(table.Sample, row, out _);
        }
    }

    public TableReader Table { get; }

    /// <summary>
    /// The first rows. Reading them at once brings out an ambiguous number before anything is written.
    /// </summary>
    public Survey[] SampleSurveys { get; }

    /// <summary>
    /// Whether Bayes is asked for, or is the default for the test as the job or the first rows give it.
    /// </summary>
    public bool UsesBayes(EstimateOptions options)
    {
        if (options.Methods is { } methods)
        {
            return methods.Contains(Method.Bayes);
        }

        return _sensitivity.IsUncertain
            || _specificity.IsUncertain
            || Array.Exists(SampleSurveys, survey => survey.HasUncertainTest);
    }

    /// <summary>
    /// The first column that is not a figure, by which a person would know a row; -1 if there is none.
    /// </summary>
    public int LabelColumn()
    {
        static bool IsMostlyLetters(string cell) => cell.Count(char.IsLetter) > cell.Length / 2;
        IEnumerable<int> firstRows = Enumerable.Range(0, Math.Min(Table.Sample.Count, 50));
        bool HoldsWords(int column) => firstRows.Any(row => IsMostlyLetters(Table.Sample[row, column].ToString()));
        int[] unused = [.. Enumerable.Range(0, Table.Header.Length).Except([.. Table.Roles.Values, _weightColumn])];
        return unused.FirstOrDefault(HoldsWords, unused.FirstOrDefault(-1));
    }

    /// <summary>The row's survey, or an empty one if the problem spoils it.</summary>
    public Survey Read(RowChunk rows, int row, out RowProblem? problem)
    {
        if (Table.Misfit(rows, row) is { } misfit)
        {
            problem = RowProblem.Invalid(misfit);
            return new(0, 0, _sensitivity.Stated!, _specificity.Stated!);
        }

        problem = null;
        (long positive, long tested) = _counts.Read(rows, row, ref problem);
        Proportion? sensitivity = _sensitivity.Stated ?? _sensitivity.Read(_cells, rows, row, ref problem);
        Proportion? specificity = _specificity.Stated ?? _specificity.Read(_cells, rows, row, ref problem);
        var survey = new Survey(positive, tested, sensitivity!, specificity!)
        {
            Population = _population,
            PoolSize = _poolSize,
        };
        if (_optional is not null)
        {
            survey = _optional.Complete(survey, _cells, rows, row, ref problem);
        }

        return problem?.Spoils == true ? survey with { Positive = 0, Tested = 0 } : survey;
    }

    /// <exception cref="UsageException">The weight is missing or negative, so that no total could be right.</exception>
    public double Weight(RowChunk rows, int row)
    {
        RowProblem? problem = null;
        double weight = _cells.Number(rows, row, _weightColumn, ref problem);
        if (problem is null && weight >= 0)
        {
            return weight;
        }

        Message fault = problem?.Note ?? $"column '{Table.Header[_weightColumn]}' is negative";
        throw new UsageException(
            $"line {rows.Line(row)}: {fault}; {Setting("weight")} needs a number on every row, and 0 leaves a row out"
        );
    }

    public void Dispose() => Table.Dispose();
}
