namespace GpuPrev.Regression;

/// <summary>
/// A cell of the sample, with the entries of its logit: the intercept's, and then one for each term. Its counts need not
/// be whole.
/// </summary>
internal sealed record CodedCell(double Positive, double Tested, int PoolSize, Entry[] Entries)
{
    /// <summary>The share of its tests that are positive, at a prevalence among individuals.</summary>
    public double PositiveShare(double prevalence, double sensitivity, double specificity) =>
        Estimation.Rates.Apparent(
            PoolSize == 1 ? prevalence : Estimation.Rates.ToPools(prevalence, PoolSize),
            sensitivity,
            specificity
        );
}

/// <summary>
/// A regression's data, with every label turned into the number of an effect. A draw of it has the effects, then each random
/// term's sd, then each spatial term's mixing, and then Se and Sp.
/// </summary>
internal sealed class RegressionProblem
{
    public const int MostCells = 1_000_000;
    public const int MostEffects = 30_000;

    public static readonly string TooManyCells =
        $"the sample has more than {MostCells} cells; round the columns of numbers";

    /// <exception cref="ArgumentException">The model, the cells or the census are impossible, or do not fit each other.</exception>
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
        (Sensitivity, Specificity) = (sensitivity, specificity);
        Data = new(cells, census, options);
        Terms = new Term[Data.Written.Length];
        foreach ((int place, FormulaTerm term) in Data.Written.Index())
        {
            Terms[place] = term.Syntax.Create(new(term, First: Effects, Data));
            Effects += Terms[place].Labels.Length;
        }

        Require.That(Effects <= MostEffects, $"the model has {Effects} effects, and the most is {MostEffects}");
        RandomTerms = [.. Terms.OfType<RandomTerm>()];
        SlopeTerms = [.. Terms.OfType<SlopeTerm>()];
        MixedTerms = Array.FindAll(RandomTerms, term => term.HasMixing);
        IsPooled = Array.Exists(Sample, cell => cell.PoolSize > 1);
        IsWeighted = Array.Exists(Sample, cell => cell.Tally.IsWeighted);
        Cells = [.. Grouped(Data.Columns).Select(Code)];
        Require.That(Cells.Length <= MostCells, TooManyCells);
        StatedDraws.CheckNames(this);

        Rows = OutputRows.Of(this, hasCensus: census is not null);
        Notices = Terms
            .Aggregate(options.InputNotices, (notices, term) => notices.WithNewKinds(term.Notices))
            .With(OutputRows.DoubtSharedCells(this))
            .With(census is null ? NoticeList.Of() : new CensusFit(this, census).Notices());
    }

    public Proportion Sensitivity { get; }

    public Proportion Specificity { get; }

    public ModelData Data { get; }

    public RegressionOptions Options => Data.Options;

    /// <inheritdoc cref="ModelData.Sample"/>
    public RegressionCell[] Sample => Data.Sample;

    public Term[] Terms { get; }

    public RandomTerm[] RandomTerms { get; }

    public SlopeTerm[] SlopeTerms { get; }

    /// <summary>The random terms that have a mixing.</summary>
    public RandomTerm[] MixedTerms { get; }

    public bool IsPooled { get; }

    public bool IsWeighted { get; }

    public ICellLikelihood Likelihood => IsPooled ? new PooledCells() : new BinomialCells();

    public int Effects { get; } = 1;

    /// <summary>How many a draw has.</summary>
    public int Quantities => Effects + RandomTerms.Length + MixedTerms.Length + 2;

    /// <summary>The sample, with one cell for each logit and size of pool.</summary>
    public CodedCell[] Cells { get; }

    public OutputRow[] Rows { get; }

    /// <summary>All the cells as one.</summary>
    public Survey Whole =>
        new EffectiveCounts(Cells.Sum(cell => cell.Positive), Cells.Sum(cell => cell.Tested)).ToSurvey(
            Sensitivity,
            Specificity
        );

    /// <summary>About the input, the terms' labels, and how well the census fits the sample.</summary>
    public NoticeList Notices { get; }

    /// <summary>The place of a term's sd in a draw.</summary>
    public int DeviationOf(RandomTerm term) => Effects + Array.IndexOf(RandomTerms, term);

    /// <summary>The sample's cells that agree in some columns, and in their pools' size.</summary>
    public IEnumerable<IGrouping<(string, int), RegressionCell>> Grouped(string[] columns) =>
        Sample.GroupBy(cell => (string.Join('\0', columns.Select(cell.Values.GetValueOrDefault)), cell.PoolSize));

    /// <summary>Some of the sample's cells, which have one logit and size of pool, as one.</summary>
    public CodedCell Code(IEnumerable<RegressionCell> alike)
    {
        RegressionCell first = alike.First();
        EffectiveCounts counts = Tally.Of(alike).Effective;
        return new(
            Math.Min(counts.Positive, counts.Tested),
            counts.Tested,
            first.PoolSize,
            EntriesOf(first.ValueIn, isSampled: true)
        );
    }

    /// <summary>In the population, a term that is averaged over adds nothing.</summary>
    public Entry[] EntriesOf(Func<string, string> valueIn, bool isSampled)
    {
        var entries = new Entry[1 + Terms.Length];
        entries[0] = new(Effect: 0, Value: 1);
        for (int place = 0; place < Terms.Length; place++)
        {
            bool isLeftOut = !isSampled && Terms[place] is RandomTerm { IsAveraged: true };
            entries[1 + place] = isLeftOut ? new(Effect: 0, Value: 0) : Terms[place].EntryOf(valueIn);
        }

        return entries;
    }
}
