namespace GpuPrev.Studies;

/// <summary>Lays a study's sums out as tables.</summary>
internal sealed class StudyTables(StudyTally tally, IEnumerable<DataSet> dataSets)
{
    public const string DataSetsName = "data_sets";

    private const string SetColumns = "set prevalence% se% sp% n n_se n_sp";
    private const string DataColumns = SetColumns + " replicate x x_se x_sp weight";
    private const string QuantileColumns = "q025% q25% median% q75% q975%";

    private readonly StudyDesign _design = tally.Design;

    /// <param name="design">The study.</param>
    /// <param name="parts">Its stored parts, in order. They are read again for the tables that list data sets.</param>
    public static StudyResults Build(StudyDesign design, IEnumerable<byte[]> parts)
    {
        IEnumerable<DataSet> dataSets = parts.SelectMany(DataSet.Decode);
        var tally = new StudyTally(design, dataSets);
        return new(tally, new StudyTables(tally, dataSets).All());
    }

    private static object?[] Cells(ParameterSet set) =>
        [
            set.Number + 1,
            set.Prevalence,
            set.Se,
            set.Sp,
            set.Tested,
            set.SeSize == 0 ? null : set.SeSize,
            set.SpSize == 0 ? null : set.SpSize,
        ];

    private static object?[] Cells(DataSet data) =>
        [
            .. Cells(data.Set),
            data.Replicate + 1,
            data.Positive,
            data.Set.SeSize == 0 ? null : data.SeHits,
            data.Set.SpSize == 0 ? null : data.SpHits,
            data.Weight,
        ];

    private static IEnumerable<object?> Quantiles(Histogram histogram) =>
        ((double[])[0.025, 0.25, 0.5, 0.75, 0.975]).Select(probability => (object?)histogram.Quantile(probability));

    private object?[] Label(int interval) => [Text.Name(_design.MethodOf(interval)), _design.LevelOf(interval)];

    private double Error(Moments moments) => _design.IsExact ? 0 : Math.Sqrt(moments.MeanVariance);

    private IEnumerable<object?[]> Excluded() =>
        tally.Excluded > 0 ? dataSets.Where(data => data.Intervals.Length == 0).Select(Cells) : [];

    private IEnumerable<object?[]> NotConverged()
    {
        if (!tally.Summary.Any(method => method.NotConverged > 0))
        {
            return [];
        }

        return dataSets.Where(data => data.Intervals.Any(each => each.Status == Status.NotConverged)).Select(Cells);
    }

    private List<StudyTable> All() =>
        [
            new(
                "summary",
                "method: level% coverage% coverage_mcse% lowest_coverage% mean_length% length_mcse% sets "
                    + "data_sets excluded not_converged",
                Summary()
            ),
            new(
                "sets",
                $"{SetColumns} method: level% coverage% coverage_mcse% mean_length% length_mcse% bias% rmse% "
                    + "data_sets excluded",
                Sets()
            ),
            new("errors", $"estimator: rogan_gladen: share% bias% bias_mcse% sd% rmse% {QuantileColumns}", Errors()),
            new("error_histogram", "estimator: rogan_gladen: from to share%", ErrorHistogram()),
            new("lengths", $"method: level% rogan_gladen: share% mean_length% {QuantileColumns}", Lengths()),
            new("deming", "quantity: level% x: y: slope slope_mcse intercept correlation", Deming()),
            new("regression", "estimator: term: coefficient standard_error r_squared", Regression()),
            new("excluded", DataColumns, Excluded()),
            new("not_converged", DataColumns, NotConverged()),
            new(DataSetsName, $"{DataColumns} unclipped% method: level% estimate% lower% upper% status:", DataSets()),
        ];

    private IEnumerable<object?[]> Summary() =>
        tally.Summary.Select(
            object?[] (method, interval) =>
                [
                    .. Label(interval),
                    method.Coverage,
                    method.CoverageError,
                    tally.UsedSets.Min(set => (double?)set.Coverage[interval].Mean),
                    method.MeanLength,
                    method.LengthError,
                    tally.UsedSets.Count(),
                    tally.Sets.Sum(set => set.Used),
                    tally.Excluded,
                    method.NotConverged,
                ]
        );

    private IEnumerable<object?[]> Sets() =>
        from set in tally.Sets
        from interval in Enumerable.Range(0, _design.Intervals)
        let error = set.Error[_design.MethodOf(interval) == Method.Bayes ? 1 : 0]
        select (object?[])
            [
                .. Cells(set.Set),
                .. Label(interval),
                set.Coverage[interval].Mean,
                Error(set.Coverage[interval]),
                set.Length[interval].Mean,
                Error(set.Length[interval]),
                error.Mean,
                Math.Sqrt(error.Squares / error.Weight),
                set.Used,
                set.Excluded,
            ];

    private IEnumerable<object?[]> Errors() =>
        from estimator in Enumerable.Range(0, tally.Estimators.Length)
        from range in Enum.GetValues<Truncation>()
        let histogram = tally.Errors[estimator][(int)range]
        let moments = histogram.Moments
        select (object?[])
            [
                tally.Estimators[estimator],
                Text.Name(range),
                moments.Weight / tally.Errors[estimator][0].Moments.Weight,
                moments.Mean,
                tally.BiasErrors[estimator][(int)range].Finish(),
                Math.Sqrt(moments.Variance),
                Math.Sqrt(moments.Squares / moments.Weight),
                .. Quantiles(histogram),
            ];

    private IEnumerable<object?[]> ErrorHistogram() =>
        from estimator in Enumerable.Range(0, tally.Estimators.Length)
        from range in Enum.GetValues<Truncation>()
        from bin in Enumerable.Range(-100, 200)
        let histogram = tally.Errors[estimator][(int)range]
        let share = histogram.Below((bin + 1) / 100.0) - histogram.Below(bin / 100.0)
        where share > 1e-12
        select (object?[])[tally.Estimators[estimator], Text.Name(range), bin / 100.0, (bin + 1) / 100.0, share];

    private IEnumerable<object?[]> Lengths() =>
        from interval in Enumerable.Range(0, _design.Intervals)
        from range in Enum.GetValues<Truncation>()
        let histogram = tally.Lengths[interval][(int)range]
        select (object?[])
            [
                .. Label(interval),
                Text.Name(range),
                histogram.Moments.Weight / tally.Lengths[interval][0].Moments.Weight,
                histogram.Moments.Mean,
                .. Quantiles(histogram),
            ];

    private IEnumerable<object?[]> Deming()
    {
        object?[] Line(Scatter scatter)
        {
            (double slope, double intercept, double correlation) = scatter.Line();
            return
            [
                slope,
                _design is { IsExact: true, IsRandom: false } ? 0 : scatter.SlopeError(),
                intercept,
                correlation,
            ];
        }

        IEnumerable<object?[]> errors =
            tally.Estimators.Length > 1
                ?
                [
                    ["error", null, .. tally.Estimators, .. Line(tally.ErrorPair)],
                ]
                : [];
        return errors.Concat(
            tally.LengthPairs.Select(
                object?[] (pair) =>
                    ["length", _design.LevelOf(pair.X), Label(pair.X)[0], Label(pair.Y)[0], .. Line(pair.Scatter)]
            )
        );
    }

    private IEnumerable<object?[]> Regression() =>
        from estimator in Enumerable.Range(0, tally.Estimators.Length)
        from term in ErrorRegression.Fit(tally, estimator)
        select (object?[])[tally.Estimators[estimator], term.Term, term.Coefficient, term.StandardError, term.RSquared];

    private IEnumerable<object?[]> DataSets()
    {
        string[] statuses = [.. Enum.GetValues<Status>().Select(Text.Name)];
        object?[][] labels = [.. Enumerable.Range(0, _design.Intervals).Select(Label)];
        return from data in dataSets
            let cells = Cells(data)
            from interval in Enumerable.Range(0, data.Intervals.Length)
            select (object?[])
                [
                    .. cells,
                    data.Unclipped,
                    .. labels[interval],
                    _design.MethodOf(interval) == Method.Bayes ? data.PosteriorMean : Math.Clamp(data.Unclipped, 0, 1),
                    data.Intervals[interval].Lower,
                    data.Intervals[interval].Upper,
                    statuses[(int)data.Intervals[interval].Status],
                ];
    }
}
