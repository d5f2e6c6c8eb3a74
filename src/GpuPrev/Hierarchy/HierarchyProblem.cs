using GpuPrev.Estimation;
using GpuPrev.Hierarchy.Checks;
using GpuPrev.Totals;

namespace GpuPrev.Hierarchy;

/// <summary>
/// A hierarchy's groups in an order that their values fix, so that the file's order changes no result.
/// </summary>
internal sealed class HierarchyProblem
{
    private readonly IReadOnlyList<Group> _groups;
    private readonly int[] _seriesOfGroup;
    private readonly int[] _summaryOfGroup;
    private readonly List<int> _groupOfSeries = [-1];
    private readonly Dictionary<string, int> _strata = [];

    public HierarchyProblem(IReadOnlyList<Group> groups, HierarchyOptions options)
    {
        _groups = groups;
        Options = options;
        HasWeights = groups.Any(group => group.Weight is not null);
        foreach (Group group in HasWeights ? groups : [])
        {
            WeightedTotals.CheckWeight(group.Weight ?? double.NaN);
            _ = group.Stratum is not null && _strata.TryAdd(group.Stratum, _strata.Count + 1);
        }

        // Series 0 is a new group, which also stands for those without data. Equal groups share a summary, and their
        // own draws come last.
        Counts Usable(int group) =>
            Screening.RefuseCounts(groups[group].Positive, groups[group].Tested, Method.Bayes) is null
                ? new(groups[group].Positive, groups[group].Tested, 1)
                : new(0, 0, 1);
        int[] order =
        [
            .. Enumerable
                .Range(0, groups.Count)
                .OrderBy(group => (Usable(group).Tested << 31) + Usable(group).Positive)
                .ThenBy(group => groups[group].Weight ?? 0)
                .ThenBy(group => groups[group].Stratum, StringComparer.Ordinal),
        ];
        _seriesOfGroup = new int[groups.Count];
        _summaryOfGroup = new int[groups.Count];
        List<Counts> series = [new(0, 0, 1)];
        List<int> repeats = [];
        foreach (int group in order)
        {
            if (Usable(group) with { Copies = series[^1].Copies } == series[^1])
            {
                series[^1] = series[^1] with { Copies = series[^1].Copies + 1 };
                repeats.Add(group);
            }
            else
            {
                series.Add(Usable(group));
                _groupOfSeries.Add(group);
            }

            _seriesOfGroup[group] = series.Count - 1;
            _summaryOfGroup[group] = series.Count - 1;
        }

        Distinct = [.. series.Skip(1)];
        Tally = Tally.Of(Distinct);
        foreach (int group in repeats.Where(group => HasWeights || group < options.KeptGroups))
        {
            _seriesOfGroup[group] = series.Count;
            series.Add(Usable(group));
            _groupOfSeries.Add(group);
        }

        Series = [.. series.Select(counts => counts with { Copies = 1 })];
    }

    public HierarchyOptions Options { get; }

    public bool HasWeights { get; }

    /// <summary>The data, for the likelihood.</summary>
    public Counts[] Distinct { get; }

    public Tally Tally { get; }

    /// <summary>The groups to draw.</summary>
    public Counts[] Series { get; }

    public int TotalCount => HasWeights ? _strata.Count + 1 : 0;

    /// <summary>The values that key the random streams.</summary>
    public double[] Identity =>
        [
            .. ((Proportion[])[Options.Sensitivity, Options.Specificity, Options.Mu, Options.Infected]).SelectMany(
                prior => new[] { prior.A, prior.B, prior.Low, prior.High }
            ),
            Options.Psi.Shape,
            Options.Psi.Rate,
            .. Distinct.SelectMany(counts => new double[] { counts.Positive, counts.Tested, counts.Copies }),
        ];

    public bool WantsDraws(int series) => HasWeights || KeepsDraws(series);

    /// <summary>Adds a series' draws to the weighted sums of its totals.</summary>
    public void AddToTotals(int series, double[] draws, double[][] totals)
    {
        if (
            HasWeights
            && _groupOfSeries[series] >= 0
            && _groups[_groupOfSeries[series]] is { Weight: { } weight } group
        )
        {
            foreach (
                double[] total in group.Stratum is null
                    ? [totals[0]]
                    : (double[][])[totals[0], totals[_strata[group.Stratum]]]
            )
            {
                for (int draw = 0; draw < draws.Length; draw++)
                {
                    total[draw] += weight * draws[draw];
                }
            }
        }
    }

    /// <summary>Turns the weighted sums into means.</summary>
    public void FinishTotals(double[][] totals)
    {
        foreach ((int total, IEnumerable<Group> members) in Members())
        {
            double weight = Math.Max(members.Select(group => group.Weight ?? 0).Order().Sum(), double.Epsilon);
            totals[total] = Array.ConvertAll(totals[total], sum => Math.Min(sum / weight, 1));
        }
    }

    /// <param name="shared">The draws of the shared parameters.</param>
    /// <param name="kept">The draws of the series that were wanted.</param>
    /// <param name="chains">How many chains each holds.</param>
    public Draws? CollectDraws(SharedDraw[] shared, IReadOnlyDictionary<int, double[]> kept, int chains)
    {
        if (Options.KeptGroups is not { } wanted)
        {
            return null;
        }

        double[] ValuesOf(Quantity quantity) =>
            quantity == Quantity.NewGroup ? kept[0] : Array.ConvertAll(shared, draw => draw.ValueOf(quantity));
        IEnumerable<(string Name, double[] Values)> quantities = Enum.GetValues<Quantity>()
            .Where(quantity => quantity != Quantity.InfectedOverall || Options.RegionFree > 0)
            .Select(quantity => (quantity.Name(), ValuesOf(quantity)));
        (string Name, double[] Values)[] all =
        [
            .. quantities.Where(each => each.Values.AsSpan().ContainsAnyExcept(each.Values[0])),
            .. Enumerable
                .Range(0, Math.Min(wanted, _groups.Count))
                .Select(group => ($"prevalence[{group + 1}]", kept[_seriesOfGroup[group]])),
        ];
        return new([.. all.Select(each => each.Name)], chains, [.. all.Select(each => new DrawSeries(each.Values))]);
    }

    public bool KeepsDraws(int series) => _groupOfSeries[series] < Options.KeptGroups;

    /// <summary>Judges the numbers, and puts them in the caller's order.</summary>
    public HierarchyFit Finish(FitSummaries summaries, SharedDraw[] shared, Convergence convergence, Draws? draws)
    {
        summaries = Options.Interval == CredibleInterval.Hdi ? summaries.WithEndsReached() : summaries;
        var review = new FitReview(this, shared, summaries, convergence);
        Estimate ResultOf(Group group, int position) =>
            Screening.RefuseCounts(group.Positive, group.Tested, Method.Bayes)
            ?? review.OfGroup(group, summaries.Series[_summaryOfGroup[position]]);

        string?[] names = [null, .. _strata.Keys];
        var parameters = new OrderedDictionary<string, PosteriorSummary>(
            Enum.GetValues<Quantity>()
                .Select(quantity => KeyValuePair.Create(quantity.Name(), review.Judged(summaries.Of(quantity))))
        );
        return new(new ModelFit([.. _groups.Select(ResultOf)], parameters, draws, review.Notices))
        {
            Totals =
            [
                .. Members()
                    .OrderBy(each => each.Total)
                    .Select(each =>
                        TotalOf(names[each.Total], [.. each.Members], summaries.Totals[each.Total], review)
                    ),
            ],
            MayBeFree = Options.RegionFree > 0,
        };
    }

    private static Total TotalOf(string? stratum, Group[] members, PosteriorSummary summary, FitReview review)
    {
        double weight = members.Sum(group => group.Weight ?? 0);
        if (weight == 0)
        {
            return new(
                stratum,
                members.Length,
                weight,
                Estimate.Unscored(Method.Bayes, [Notice.NoneTested("the weights are all zero")])
            );
        }

        Group[] observed = Array.FindAll(members, group =>
            Screening.RefuseCounts(group.Positive, group.Tested, Method.Bayes) is null
        );
        double observedWeight = observed.Sum(group => group.Weight ?? 0);
        double apparent = observed.Sum(group => (group.Weight ?? 0) * group.Positive / group.Tested) / observedWeight;
        Notice? caution =
            observed.Length == members.Length
                ? null
                : Notice.Remark(
                    NoticeCode.Predicted,
                    $"groups with {Text.Percent(1 - (observedWeight / weight))} of the weight have no usable data "
                        + "and are predicted from the others",
                    ("share", 1 - (observedWeight / weight))
                );
        return new(stratum, members.Length, weight, review.OfTotal(summary, apparent, caution));
    }

    private IEnumerable<(int Total, IEnumerable<Group> Members)> Members() =>
        !HasWeights
            ? []
            :
            [
                (0, _groups),
                .. _groups
                    .Where(group => group.Stratum is not null)
                    .GroupBy(group => _strata[group.Stratum!])
                    .Select(stratum => (stratum.Key, (IEnumerable<Group>)stratum)),
            ];
}
