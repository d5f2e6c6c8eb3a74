namespace GpuPrev.Studies;

/// <summary>Where the unclipped Rogan-Gladen estimate falls.</summary>
internal enum Truncation
{
    All,
    Below,
    Inside,
    Above,
}

/// <summary>One parameter set's sums.</summary>
internal sealed class SetTally(ParameterSet set, int intervals)
{
    public ParameterSet Set => set;

    public long Used { get; set; }

    public long Excluded { get; set; }

    public Moments[] Coverage { get; } = new Moments[intervals];

    public Moments[] Length { get; } = new Moments[intervals];

    /// <summary>Of the Rogan-Gladen estimate, and of the posterior mean.</summary>
    public Moments[] Error { get; } = new Moments[2];
}

/// <summary>
/// A study's sums. Data sets are added in their one fixed order, so the result does not depend on how the work was
/// split or resumed.
/// </summary>
internal sealed class StudyTally
{
    private const int Ranges = 4;

    private readonly long[] _notConverged;

    public StudyTally(StudyDesign design, IEnumerable<DataSet> dataSets)
    {
        Design = design;
        Estimators = design.Methods.Contains(Method.Bayes) ? ["rogan-gladen", "bayes"] : ["rogan-gladen"];
        Errors = Grid(Estimators.Length);
        BiasErrors =
        [
            .. Estimators.Select(_ => Enumerable.Range(0, Ranges).Select(_ => new BiasError(design)).ToArray()),
        ];
        Lengths = Grid(design.Intervals);
        _notConverged = new long[design.Intervals];
        LengthPairs =
        [
            .. from y in Enumerable.Range(0, design.Intervals)
            from x in Enumerable.Range(y - (y % design.Methods.Length), y % design.Methods.Length)
            select (x, y, new Scatter(0)),
        ];
        foreach (DataSet data in dataSets)
        {
            Add(data);
        }

        Summary = [.. Enumerable.Range(0, design.Intervals).Select(Summarise)];
    }

    public StudyDesign Design { get; }

    public string[] Estimators { get; }

    public List<SetTally> Sets { get; } = [];

    /// <summary>By estimator, then by <see cref="Truncation"/>.</summary>
    public Histogram[][] Errors { get; }

    /// <summary>The Monte Carlo errors of the means of <see cref="Errors"/>.</summary>
    public BiasError[][] BiasErrors { get; }

    /// <summary>By interval, then by <see cref="Truncation"/>.</summary>
    public Histogram[][] Lengths { get; }

    public Scatter ErrorPair { get; } = new(-1);

    /// <summary>Every two methods at each level.</summary>
    public (int X, int Y, Scatter Scatter)[] LengthPairs { get; }

    public IReadOnlyList<MethodPerformance> Summary { get; }

    public long Excluded => Sets.Sum(set => set.Excluded);

    public IEnumerable<SetTally> UsedSets => Sets.Where(set => set.Used > 0);

    /// <summary>
    /// A mean over the sets, and its Monte Carlo error. Random sets add their own scatter, which then covers the
    /// replicates' too.
    /// </summary>
    public (double Mean, double Error) Overall(Func<SetTally, Moments> of)
    {
        Moments means = default;
        var between = new StratifiedRatio();
        double within = 0;
        foreach (SetTally set in UsedSets)
        {
            means.Add(of(set).Mean, 1);
            between.Add(Design.StratumOf(set.Set.Number), of(set).Mean, 1);
            within += of(set).MeanVariance;
        }

        double fixedSetsError = Design.IsExact ? 0 : Math.Sqrt(within) / means.Weight;
        return (means.Mean, Design.IsRandom ? between.Error : fixedSetsError);
    }

    /// <summary>A value that only rounding puts outside has the status ok.</summary>
    private static Truncation TruncationOf(double unclipped, Status status) =>
        unclipped switch
        {
            _ when status == Status.Ok => Truncation.Inside,
            >= 0 and <= 1 => Truncation.Inside,
            < 0 => Truncation.Below,
            _ => Truncation.Above,
        };

    private static Histogram[][] Grid(int rows) =>
        [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, Ranges).Select(_ => new Histogram()).ToArray())];

    private MethodPerformance Summarise(int interval)
    {
        (double coverage, double coverageError) = Overall(set => set.Coverage[interval]);
        (double length, double lengthError) = Overall(set => set.Length[interval]);
        return new()
        {
            Method = Design.MethodOf(interval),
            Level = Design.LevelOf(interval),
            Coverage = coverage,
            CoverageError = coverageError,
            MeanLength = length,
            LengthError = lengthError,
            NotConverged = _notConverged[interval],
        };
    }

    /// <summary>
    /// The jackknife drops whole sets where they are random, since a set's replicates then err together. Each block
    /// holds the same draws at every grid point, so that the differences between the points are not taken for chance.
    /// </summary>
    private int JackknifeBlock(DataSet data)
    {
        long draw = Design.IsRandom ? data.Set.Number % Design.Draws : data.Replicate;
        return (int)((Design.DrawsInStratum > 1 ? draw : data.Set.Number) % Scatter.Blocks);
    }

    private void Add(DataSet data)
    {
        if (Sets.Count == 0 || Sets[^1].Set.Number != data.Set.Number)
        {
            Sets.Add(new(data.Set, Design.Intervals));
        }

        SetTally set = Sets[^1];
        if (data.Intervals.Length == 0)
        {
            set.Excluded++;
            return;
        }

        set.Used++;
        double truth = data.Set.Prevalence;
        double unclipped = data.Unclipped;
        int range = (int)TruncationOf(unclipped, data.Intervals[0].Status);
        ReadOnlySpan<double> errors = [Math.Clamp(unclipped, 0, 1) - truth, data.PosteriorMean - truth];
        for (int estimator = 0; estimator < Estimators.Length; estimator++)
        {
            set.Error[estimator].Add(errors[estimator], data.Weight);
            Errors[estimator][0].Add(errors[estimator], data.Weight);
            Errors[estimator][range].Add(errors[estimator], data.Weight);
            for (int each = 0; each < Ranges; each++)
            {
                bool belongs = each == (int)Truncation.All || each == range;
                BiasErrors[estimator][each].Add(data, errors[estimator], belongs ? data.Weight : 0);
            }
        }

        for (int interval = 0; interval < data.Intervals.Length; interval++)
        {
            (double lower, double upper, Status status) = data.Intervals[interval];
            set.Coverage[interval].Add(lower <= truth && truth <= upper ? 1 : 0, data.Weight);
            set.Length[interval].Add(upper - lower, data.Weight);
            Lengths[interval][0].Add(upper - lower, data.Weight);
            Lengths[interval][range].Add(upper - lower, data.Weight);
            _notConverged[interval] += status == Status.NotConverged ? 1 : 0;
        }

        int block = JackknifeBlock(data);
        if (Estimators.Length > 1)
        {
            ErrorPair.Add(errors[0], errors[1], data.Weight, block);
        }

        foreach ((int x, int y, Scatter scatter) in LengthPairs)
        {
            scatter.Add(
                data.Intervals[x].Upper - data.Intervals[x].Lower,
                data.Intervals[y].Upper - data.Intervals[y].Lower,
                data.Weight,
                block
            );
        }
    }
}
