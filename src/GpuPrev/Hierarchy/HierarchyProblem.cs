using GpuPrev.Estimation;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy;

/// <summary>A hierarchy's groups in an order that their values fix, so that the file's order changes no result.</summary>
internal sealed class HierarchyProblem
{
    private readonly IReadOnlyList<Group> _groups;
    private readonly int[] _seriesOfGroup;
    private readonly int[] _summaryOfGroup;
    private readonly List<int> _groupOfSeries = [-1];
    private readonly Dictionary<string, int> _strata = [];

    public HierarchyProblem(IReadOnlyList<Group> groups, HierarchyOptions options)
    {
        (_groups, Options) = (groups, options);
        HasWeights = groups.Any(group => group.Weight is not null);
        foreach (Group group in HasWeights ? groups : [])
        {
            WeightedTotals.CheckWeight(group.Weight ?? double.NaN);
            _ = group.Stratum is not null && _strata.TryAdd(group.Stratum, _strata.Count + 1);
        }

        // Series 0 is a new group, which also stands for those without data. Equal groups share a summary, and their own draws come last.
        Counts Usable(int group) => Screening.RefuseCounts(groups[group].Positive, groups[group].Tested, Method.Bayes) is null ? new(groups[group].Positive, groups[group].Tested, 1) : new(0, 0, 1);
        int[] order = [.. Enumerable.Range(0, groups.Count).OrderBy(group => (Usable(group).Tested << 31) + Usable(group).Positive)
            .ThenBy(group => groups[group].Weight ?? 0).ThenBy(group => groups[group].Stratum, StringComparer.Ordinal)];
        (_seriesOfGroup, _summaryOfGroup) = (new int[groups.Count], new int[groups.Count]);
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

            _seriesOfGroup[group] = _summaryOfGroup[group] = series.Count - 1;
        }

        Distinct = [.. series.Skip(1)];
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

    /// <summary>The groups to draw.</summary>
    public Counts[] Series { get; }

    public int TotalCount => HasWeights ? _strata.Count + 1 : 0;

    /// <summary>The values that key the random streams.</summary>
    public double[] Identity =>
    [
        .. ((Proportion[])[Options.Sensitivity, Options.Specificity, Options.Mu, Options.Infected]).SelectMany(prior => new[] { prior.A, prior.B, prior.Low, prior.High }),
        Options.Psi.Shape, Options.Psi.Rate, .. Distinct.SelectMany(counts => new double[] { counts.Positive, counts.Tested, counts.Copies }),
    ];

    public bool WantsDraws(int series) => HasWeights || KeepsDraws(series);

    /// <summary>Adds a series' draws to the weighted sums of its totals.</summary>
    public void AddToTotals(int series, double[] draws, double[][] totals)
    {
        if (HasWeights && _groupOfSeries[series] >= 0 && _groups[_groupOfSeries[series]] is { Weight: { } weight } group)
        {
            foreach (double[] total in group.Stratum is null ? [totals[0]] : (double[][])[totals[0], totals[_strata[group.Stratum]]])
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

    /// <param name="shared">The draws of each shared quantity and of a new group.</param>
    /// <param name="kept">The draws of the series that were wanted.</param>
    /// <param name="chains">How many chains each holds.</param>
    public Draws? CollectDraws(IReadOnlyList<double[]> shared, IReadOnlyDictionary<int, double[]> kept, int chains)
    {
        if (Options.KeptGroups is not { } wanted)
        {
            return null;
        }

        (string Name, double[] Values)[] all =
        [
            .. HierarchyFit.QuantityNames.Zip(shared).Where(each => each.Second.AsSpan().ContainsAnyExcept(each.Second[0])),
            .. Enumerable.Range(0, Math.Min(wanted, _groups.Count)).Select(group => ($"prevalence[{group + 1}]", kept[_seriesOfGroup[group]])),
        ];
        var draws = new Draws([.. all.Select(each => each.Name)], chains, shared[0].Length / chains);
        for (int quantity = 0; quantity < all.Length; quantity++)
        {
            all[quantity].Values.CopyTo(draws.All(quantity));
        }

        return draws;
    }

    public bool KeepsDraws(int series) => _groupOfSeries[series] < Options.KeptGroups;

    /// <summary>If anything has not converged, everything is flagged, since all rests on the same chains.</summary>
    public HierarchyFit Finish(PosteriorSummary[] shared, PosteriorSummary[] series, PosteriorSummary[] totals, bool converged, Draws? draws)
    {
        PosteriorSummary Judged(PosteriorSummary summary) => summary with { Converged = converged };
        Estimate Result(Group group, int position) => Screening.RefuseCounts(group.Positive, group.Tested, Method.Bayes)
            ?? Screening.FromPosterior(new(group.Positive, group.Tested, Options.Sensitivity, Options.Specificity), Side.Both, Judged(series[_summaryOfGroup[position]]));
        Total TotalOf(string? stratum, Group[] members, PosteriorSummary summary)
        {
            Group[] observed = Array.FindAll(members, group => Screening.RefuseCounts(group.Positive, group.Tested, Method.Bayes) is null);
            double weight = members.Sum(group => group.Weight ?? 0), seen = observed.Sum(group => group.Weight ?? 0);
            double apparent = observed.Sum(group => (group.Weight ?? 0) * group.Positive / group.Tested) / seen;
            string? note = !converged ? "the chains reached their cap: do not rely on these numbers"
                : observed.Length < members.Length ? Text.Of($"groups with {100 * (1 - (seen / weight)):G3}% of the weight have no usable data and are predicted from the others")
                : null;
            return new(stratum, members.Length, weight, weight == 0 ? Estimate.Unscored(Method.Bayes, Status.NoData, "the weights are all zero")
                : Estimate.Unscored(Method.Bayes, converged ? Status.Ok : Status.NotConverged, note, apparent) with { Value = summary.Mean, Lower = summary.Lower, Upper = summary.Upper, Posterior = Judged(summary) });
        }

        string?[] names = [null, .. _strata.Keys];
        return new(
            [.. shared.Select((summary, quantity) => Judged(quantity is >= 1 and <= 4 ? summary with { ProbabilityAbove = double.NaN } : summary)), Judged(series[0])],
            [.. _groups.Select(Result)],
            [.. Members().OrderBy(each => each.Total).Select(each => TotalOf(names[each.Total], [.. each.Members], totals[each.Total]))],
            draws);
    }

    private IEnumerable<(int Total, IEnumerable<Group> Members)> Members() => !HasWeights ? []
        : [(0, _groups), .. _groups.Where(group => group.Stratum is not null).GroupBy(group => _strata[group.Stratum!]).Select(stratum => (stratum.Key, (IEnumerable<Group>)stratum))];
}
