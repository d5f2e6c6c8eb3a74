using GpuPrev.Estimation;
using GpuPrev.Pools;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy.Checks;

/// <summary>How the chains ended.</summary>
internal enum Convergence
{
    Reached,
    Capped,
    MissedAMode,
}

/// <summary>
/// Judges a finished fit. What concerns the whole is explained once at length, and in brief on each result.
/// </summary>
internal sealed class FitReview
{
    private static readonly Notice BriefConflict = new(
        NoticeCode.TestConflict,
        Status.OutOfRange,
        $"the data overrule the stated test: check {Setting("se")} and {Setting("sp")}, and compare 'gpuprev estimate'"
    );

    private static readonly Notice BriefSplit = Notice.Doubt(
        NoticeCode.TwoExplanations,
        "two explanations fit the data, the disease and the test's errors, and this averages them: "
            + "only a larger validation study can tell them apart"
    );

    private static readonly Notice Pulled = Notice.Doubt(
        NoticeCode.PulledByModel,
        "this group stands far from the others, and the model pulls it towards them: use its result from 'gpuprev estimate'"
    );

    private readonly HierarchyOptions _options;
    private readonly Outliers _outliers;
    private readonly Proportion _fittedSensitivity;
    private readonly Proportion _fittedSpecificity;
    private readonly NoticeList _ofEveryResult = [];
    private readonly DiseaseSigns _signs;
    private readonly ShapeReliance? _reliance;

    /// <param name="problem">The data and the model.</param>
    /// <param name="draws">Equally weighted draws.</param>
    /// <param name="summaries">The fit's numbers.</param>
    /// <param name="convergence">
    /// If anything has not converged, everything is flagged, since all rests on the same chains.
    /// </param>
    public FitReview(HierarchyProblem problem, SharedDraw[] draws, FitSummaries summaries, Convergence convergence)
    {
        const int EnoughForATail = 500;
        _options = problem.Options;
        _outliers = new(problem.Distinct);
        _fittedSensitivity = Fitted(_options.Sensitivity, summaries.Of(Quantity.Sensitivity));
        _fittedSpecificity = Fitted(_options.Specificity, summaries.Of(Quantity.Specificity));
        _signs = new(problem);
        if (convergence != Convergence.Reached)
        {
            _ofEveryResult = [PosteriorResult.NotConverged()];
            Notices =
                convergence == Convergence.Capped
                    ? _ofEveryResult
                    :
                    [
                        new(
                            NoticeCode.NotConverged,
                            Status.NotConverged,
                            "the chains have missed an explanation of the data that a separate search found: "
                                + "do not rely on these numbers"
                        ),
                    ];
            return;
        }

        var explanations = Explanations.Of(problem.Tally, draws, _options.PoolSize);
        var reliance = new ShapeReliance(problem, draws, summaries.Series[1..(problem.Distinct.Length + 1)]);
        NoticeList conflicts =
        [
            .. TestConflict
                .Find(
                    _options,
                    Thinned(draws, EnoughForATail),
                    explanations,
                    restsOnShape: reliance.Warning is not null
                )
                .Select(message => BriefConflict with { Message = message }),
        ];

        // A conflict is the graver form of the same doubt, and is said in its place.
        _reliance = conflicts.IsEmpty ? reliance : null;
        Notices = conflicts.With(
            _reliance?.Warning is { } ofShape ? Notice.Doubt(NoticeCode.RestsOnShape, ofShape) : null,
            explanations.Split is { } split ? BriefSplit with { Message = split } : null,
            _signs.OfPredictions
        );
        _ofEveryResult = NoticeList.Of(
            conflicts.IsEmpty ? null : BriefConflict,
            explanations.Split is null ? null : BriefSplit
        );
    }

    /// <summary>Those of the shared parameters and the predictions.</summary>
    public NoticeList Notices { get; }

    private bool HasConverged => Notices.Status != Status.NotConverged;

    public PosteriorSummary Judged(PosteriorSummary summary) => summary with { Converged = HasConverged };

    /// <summary>A group is judged by the fitted test, since that is the one behind its estimate.</summary>
    public Estimate OfGroup(Group group, PosteriorSummary posterior)
    {
        var survey = new Survey(group.Positive, group.Tested, _fittedSensitivity, _fittedSpecificity)
        {
            PoolSize = _options.PoolSize,
        };
        Estimate result = PosteriorResult.From(survey, Side.Both, Judged(posterior));
        return HasConverged
            ? result with
            {
                Notices = _ofEveryResult.With(
                    RestingOnShape(posterior, survey.Apparent),
                    OwnVerdict(survey, result.Unclipped, posterior),
                    PoolReview.OfPosterior(survey, posterior),
                    PosteriorResult.ImpreciseLimit(posterior)
                ),
            }
            : result;
    }

    public Estimate OfTotal(PosteriorSummary posterior, double apparent, Notice? ofMissingGroups)
    {
        NoticeList notices = _ofEveryResult.With(
            RestingOnShape(posterior, apparent),
            _signs.OfTotal(posterior),
            ofMissingGroups,
            PosteriorResult.ImpreciseLimit(posterior)
        );
        return Estimate.OfPosterior(posterior, notices, apparent);
    }

    private static SharedDraw[] Thinned(SharedDraw[] draws, int most)
    {
        int stride = (draws.Length + most - 1) / most;
        return [.. draws.Where((_, place) => place % stride == 0)];
    }

    /// <summary>The Beta with the posterior's mean and variance.</summary>
    private static Proportion Fitted(Proportion stated, PosteriorSummary posterior)
    {
        if (stated.IsExact)
        {
            return stated;
        }

        double mean = posterior.Mean;
        double size = (mean * (1 - mean) / (posterior.StandardDeviation * posterior.StandardDeviation)) - 1;
        bool isBeta = size < Proportion.LargestShape && Math.Min(mean, 1 - mean) * size > Proportion.SmallestShape;
        if (isBeta)
        {
            return Proportion.Beta(mean * size, (1 - mean) * size);
        }

        return double.IsFinite(mean) ? Math.Clamp(mean, 0, 1) : stated;
    }

    private Notice? RestingOnShape(PosteriorSummary posterior, double apparent) =>
        _reliance?.Affects(posterior, apparent) == true
            ? Notice.Doubt(
                NoticeCode.RestsOnShape,
                "this rests on the assumed shape of the prevalences: without it, it would be about "
                    + $"{Text.Percent(_reliance.Alternative(posterior.Mean))}, so compare 'gpuprev estimate'",
                ("otherwise", _reliance.Alternative(posterior.Mean))
            )
            : null;

    private Notice? OwnVerdict(in Survey survey, double unclipped, PosteriorSummary posterior)
    {
        // A small or free group often falls outside the range by chance, which the model expects.
        if (unclipped is < 0 or > 1 && Misfit.ContradictsTest(survey))
        {
            return Misfit.OutsideRange(unclipped, contradicts: true);
        }

        return Misfit.IsPulledAway(survey, posterior) || IsShrunkOutlier(survey, unclipped, posterior) ? Pulled : null;
    }

    /// <summary>
    /// A Beta's tails are thin, so a lone hot spot is shrunk as if it were one of the rest. That matters once its
    /// counts lie a standard error from its mean, and less than that inside its interval.
    /// </summary>
    private bool IsShrunkOutlier(in Survey survey, double unclipped, PosteriorSummary posterior)
    {
        const double NearEnd = 0.02;
        bool isHigh = unclipped > posterior.Mean;
        double limit = isHigh ? posterior.Upper : posterior.Lower;
        double room = isHigh ? 1 - limit : limit;
        bool isBeyond = isHigh ? unclipped > limit : unclipped < limit;
        return room > NearEnd * (posterior.Upper - posterior.Lower)
            && Misfit.StandardErrors(survey, posterior.Mean) >= 1
            && (isBeyond || Misfit.StandardErrors(survey, limit) < 1)
            && _outliers.Include(survey.Positive, survey.Tested);
    }
}
