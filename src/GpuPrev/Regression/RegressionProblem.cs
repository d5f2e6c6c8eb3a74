namespace GpuPrev.Regression;

/// <summary>
/// A cell of the sample, with the entries of its logit: the intercept's, and then one for each predictor.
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

        List<Predictor> predictors = [];
        foreach (FormulaTerm term in terms)
        {
            string[] counted =
            [
                .. (census ?? [])
                    .Select(cell => cell.Values.GetValueOrDefault(term.Column))
                    .OfType<string>()
                    .Distinct(),
            ];
            predictors.Add(
                new(term, Effects, [.. Sample.Select(cell => cell.Values[term.Column]).Distinct()], counted)
            );
            Effects += predictors[^1].Labels.Length;
        }

        Require.That(Effects <= MostEffects, $"the model has {Effects} effects, and the most is {MostEffects}");
        Predictors = [.. predictors];
        Cells = Collapse();
        Require.That(Cells.Length <= MostCells, TooManyCells);
        if (Names.CountBy(name => name).FirstOrDefault(each => each.Value > 1).Key is { } twice)
        {
            throw new ArgumentException(
                $"the model would have two quantities named '{twice}'; give a column one term, or another name"
            );
        }

        Rows = OutputRows.Of(this, census);
        SlopePriors = Predictors.Except(RandomPredictors).ToDictionary(predictor => predictor, PriorOfSlope);
        Notices = options
            .InputNotices.With(NoticeList.Of([.. Predictors.Select(predictor => predictor.Timeline?.Doubt)]))
            .With(OutputRows.DoubtSharedCells(this))
            .With(census is null ? NoticeList.Of() : new CensusFit(this, census).Notices());
        ParameterNumbers =
        [
            .. Enumerable
                .Range(0, Names.Length)
                .Except(RandomPredictors.SelectMany(each => Enumerable.Range(each.First, each.Labels.Length))),
        ];
    }

    public Proportion Sensitivity { get; }

    public Proportion Specificity { get; }

    public RegressionOptions Options { get; }

    /// <summary>The cells as they were given, without those in which nobody was tested.</summary>
    public RegressionCell[] Sample { get; }

    public Predictor[] Predictors { get; }

    /// <summary>Those that have a standard deviation.</summary>
    public Predictor[] RandomPredictors =>
        Array.FindAll(Predictors, predictor => predictor.Term.Kind != TermKind.Slope);

    public int Effects { get; } = 1;

    /// <summary>The sample, with one cell for each logit.</summary>
    public CodedCell[] Cells { get; }

    public OutputRow[] Rows { get; }

    /// <summary>All the cells as one.</summary>
    public Survey Whole =>
        new(Cells.Sum(cell => cell.Positive), Cells.Sum(cell => cell.Tested), Sensitivity, Specificity);

    /// <summary>A fit's draws are of the effects, then of each random predictor's sd, and then of Se and Sp.</summary>
    public string[] Names =>
        [
            "intercept",
            .. Predictors.SelectMany(predictor => predictor.Names),
            .. RandomPredictors.Select(predictor => $"sd[{predictor.Term.Column}]"),
            "se",
            "sp",
        ];

    /// <summary>The places among those of the quantities that are no group's or time's effect.</summary>
    public int[] ParameterNumbers { get; }

    /// <summary>For each predictor that has no standard deviation.</summary>
    public Dictionary<Predictor, SlopePrior> SlopePriors { get; }

    /// <summary>About the input, the times, and how well the census fits the sample.</summary>
    public NoticeList Notices { get; }

    /// <summary>The mean of a column of numbers, over the persons.</summary>
    public double MeanOf(Predictor predictor) =>
        ValuesOf(predictor).Sum(each => each.Persons * each.Value) / Cells.Sum(cell => (double)cell.Tested);

    public double ScaleOf(Predictor predictor) =>
        predictor.Term.Kind == TermKind.Walk ? Options.WalkScale : Options.EffectScale;

    public Entry[] EntriesOf(Func<string, string> valueIn) =>
        [
            new(Effect: 0, Value: 1),
            .. Predictors.Select(predictor => predictor.EntryOf(valueIn(predictor.Term.Column))),
        ];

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

    private (double Value, double Persons)[] ValuesOf(Predictor predictor)
    {
        int place = 1 + Array.IndexOf(Predictors, predictor);
        return Array.ConvertAll(Cells, cell => (cell.Entries[place].Value, (double)cell.Tested));
    }

    private SlopePrior PriorOfSlope(Predictor predictor) =>
        predictor.IsNumeric
            ? SlopePrior.OfNumbers(ValuesOf(predictor), Options)
            : SlopePrior.OfLabels(predictor.Coefficients, Options);

    private CodedCell[] Collapse()
    {
        string KeyOf(RegressionCell cell) =>
            string.Join('\0', Predictors.Select(predictor => cell.Values[predictor.Term.Column]));
        CodedCell Code(IGrouping<string, RegressionCell> alike) =>
            new(
                alike.Sum(cell => cell.Positive),
                alike.Sum(cell => cell.Tested),
                EntriesOf(column => alike.First().Values[column])
            );
        return [.. Sample.GroupBy(KeyOf).Select(Code)];
    }
}
