namespace GpuPrev.Regression;

/// <summary>
/// A cell of the sample, with the entries of its logit: the intercept's, and then one for each term.
/// </summary>
internal sealed record CodedCell(long Positive, long Tested, Entry[] Entries);

/// <summary>A regression's data, with every label turned into the number of an effect.</summary>
internal sealed class RegressionProblem
{
    public const int MostCells = 1_000_000;
    public const int MostEffects = 20_000;

    public static readonly string TooManyCells =
        $"the sample has more than {MostCells} cells; round the columns of numbers";

    /// <exception cref="ArgumentException">
    /// The model, the cells or the census are impossible, or do not fit each other.
    /// </exception>
    public RegressionProblem(
        IEnumerable<RegressionCell> cells,
        IReadOnlyList<CensusCell>? census,
        Proportion sensitivity,
        Proportion specificity,
        RegressionOptions options
    )
    {
        options.Validate();
        Require.BetterThanChance(sensitivity.PriorMean, specificity.PriorMean);
        (Sensitivity, Specificity, Options) = (sensitivity, specificity, options);
        FormulaTerm[] terms = Formula.Parse(options.Model);
        Sample = Checked(cells, terms);

        Terms = new Term[terms.Length];
        foreach ((int place, FormulaTerm term) in terms.Index())
        {
            Terms[place] = term.Syntax.Create(DataOf(term.Column, census ?? []));
            Effects += Terms[place].Labels.Length;
        }

        Require.That(Effects <= MostEffects, $"the model has {Effects} effects, and the most is {MostEffects}");
        RandomTerms = [.. Terms.OfType<RandomTerm>()];
        Cells = Collapse();
        Require.That(Cells.Length <= MostCells, TooManyCells);
        if (Names.CountBy(name => name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            throw new ArgumentException(
                $"the model would have two quantities named '{twice}'; give a column one term, or another name"
            );
        }

        Rows = OutputRows.Of(this, census);
        SlopePriors = Terms.OfType<SlopeTerm>().ToDictionary(term => term, PriorOfSlope);
        Notices = options
            .InputNotices.With(NoticeList.Of([.. Terms.Select(term => term.Timeline?.Doubt)]))
            .With(OutputRows.DoubtSharedCells(this))
            .With(census is null ? NoticeList.Of() : new CensusFit(this, census).Notices());
        ParameterNumbers =
        [
            .. Enumerable
                .Range(0, Names.Length)
                .Except(RandomTerms.SelectMany(each => Enumerable.Range(each.First, each.Labels.Length))),
        ];
    }

    public Proportion Sensitivity { get; }

    public Proportion Specificity { get; }

    public RegressionOptions Options { get; }

    /// <summary>The cells as they were given, without those in which nobody was tested.</summary>
    public RegressionCell[] Sample { get; }

    public Term[] Terms { get; }

    public RandomTerm[] RandomTerms { get; }

    public ICellLikelihood Likelihood { get; } = new BinomialCells();

    public int Effects { get; } = 1;

    /// <summary>The sample, with one cell for each logit.</summary>
    public CodedCell[] Cells { get; }

    public OutputRow[] Rows { get; }

    /// <summary>All the cells as one.</summary>
    public Survey Whole =>
        new(Cells.Sum(cell => cell.Positive), Cells.Sum(cell => cell.Tested), Sensitivity, Specificity);

    /// <summary>A fit's draws are of the effects, then of each random term's sd, and then of Se and Sp.</summary>
    public string[] Names =>
        [
            "intercept",
            .. Terms.SelectMany(term => term.Names),
            .. RandomTerms.Select(term => $"sd[{term.Column}]"),
            "se",
            "sp",
        ];

    /// <summary>The places among those of the quantities that are no group's or time's effect.</summary>
    public int[] ParameterNumbers { get; }

    public Dictionary<SlopeTerm, SlopePrior> SlopePriors { get; }

    /// <summary>About the input, the times, and how well the census fits the sample.</summary>
    public NoticeList Notices { get; }

    /// <summary>The mean of a column of numbers, over the persons.</summary>
    public double MeanOf(Term term) =>
        ValuesOf(term).Sum(each => each.Persons * each.Value) / Cells.Sum(cell => (double)cell.Tested);

    public Entry[] EntriesOf(Func<string, string> valueIn) =>
        [new(Effect: 0, Value: 1), .. Terms.Select(term => term.EntryOf(valueIn(term.Column)))];

    private static RegressionCell[] Checked(IEnumerable<RegressionCell> cells, FormulaTerm[] terms)
    {
        RegressionCell[] all = [.. cells];
        Require.That(
            Array.TrueForAll(all, cell => cell.Positive >= 0 && cell.Positive <= cell.Tested),
            "a cell's positives must be from 0 to its number tested"
        );
        RegressionCell[] tested = Array.FindAll(all, cell => cell.Tested > 0);
        Require.That(tested.Length > 0, "nobody was tested");
        foreach (string column in terms.Select(term => term.Column))
        {
            Require.That(
                Array.TrueForAll(tested, cell => cell.Values.ContainsKey(column)),
                $"the model's column '{column}' is not in every cell"
            );
        }

        return tested;
    }

    private TermData DataOf(string column, IReadOnlyList<CensusCell> census)
    {
        string[] sampled = [.. Sample.Select(cell => cell.Values[column]).Distinct()];
        string[] unsampled =
        [
            .. census.Select(cell => cell.Values.GetValueOrDefault(column)).OfType<string>().Except(sampled),
        ];
        Require.That(
            sampled.Length > 1,
            $"the model's column '{column}' has only the value '{sampled[0]}' in the sample, so it can explain nothing"
        );
        return new(column, First: Effects, sampled, unsampled, Options);
    }

    private (double Value, double Persons)[] ValuesOf(Term term)
    {
        int place = 1 + Array.IndexOf(Terms, term);
        return Array.ConvertAll(Cells, cell => (cell.Entries[place].Value, (double)cell.Tested));
    }

    private SlopePrior PriorOfSlope(Term term) =>
        term.IsNumeric
            ? SlopePrior.OfNumbers(ValuesOf(term), Options)
            : SlopePrior.OfLabels(term.Coefficients, Options);

    private CodedCell[] Collapse()
    {
        string KeyOf(RegressionCell cell) => string.Join('\0', Terms.Select(term => cell.Values[term.Column]));
        CodedCell Code(IGrouping<string, RegressionCell> alike) =>
            new(
                alike.Sum(cell => cell.Positive),
                alike.Sum(cell => cell.Tested),
                EntriesOf(column => alike.First().Values[column])
            );
        return [.. Sample.GroupBy(KeyOf).Select(Code)];
    }
}
