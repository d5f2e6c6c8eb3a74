using GpuPrev.Estimation;
using GpuPrev.Posterior;
using GpuPrev.Priors;

namespace GpuPrev.Hierarchy.Checks;

/// <summary>How the chains ended.</summary>
internal enum Convergence
{
    Reached,
    Capped,
    MissedAMode,
}

/// <summary>
/// Judges a finished fit. What concerns the whole is explained once, in the warnings, and each result gets a few words.
/// </summary>
internal sealed class FitReview
{
    private const string ConflictNote = "the data overrule the stated test: see the warning";
    private const string SplitNote = "two explanations fit the data: see the warning";
    private const string ShapeNote = "this rests on the assumed shape of the prevalences";

    private readonly HierarchyOptions _options;
    private readonly Tally _data;
    private readonly SharedDraw[] _draws;
    private readonly PosteriorSummary _newGroup;
    private readonly Proportion _fittedSensitivity;
    private readonly Proportion _fittedSpecificity;
    private readonly string? _sharedNote;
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
        _data = problem.Tally;
        _draws = Thinned(draws, EnoughForATail);
        _newGroup = summaries.Of(Quantity.NewGroup);
        _fittedSensitivity = Fitted(_options.Sensitivity, summaries.Of(Quantity.Sensitivity));
        _fittedSpecificity = Fitted(_options.Specificity, summaries.Of(Quantity.Specificity));
        if (convergence != Convergence.Reached)
        {
            Status = Status.NotConverged;
            Warnings =
                convergence == Convergence.MissedAMode
                    ?
                    [
                        "the chains have missed an explanation of the data that a separate search found: "
                            + "do not rely on these numbers",
                    ]
                    : [];
            return;
        }

        var explanations = Explanations.Of(_data, draws);
        var reliance = new ShapeReliance(problem, draws, summaries.Series[1..(problem.Distinct.Length + 1)]);
        string[] conflicts =
        [
            .. TestConflict.Find(_options, _draws, explanations, restsOnShape: reliance.Warning is not null),
        ];
        Status = conflicts.Length > 0 ? Status.OutOfRange : Status.Ok;

        // A conflict is the graver form of the same doubt, and is said in its place.
        _reliance = conflicts.Length > 0 ? null : reliance;
        Warnings =
        [
            .. conflicts
                .Append(_reliance?.Warning)
                .Append(explanations.Split)
                .Append(NothingSeenWarning(explanations))
                .OfType<string>(),
        ];
        _sharedNote = Text.JoinNotes(
            conflicts.Length > 0 ? ConflictNote : null,
            explanations.Split is null ? null : SplitNote
        );
    }

    public Status Status { get; }

    public IReadOnlyList<string> Warnings { get; }

    public PosteriorSummary Judged(PosteriorSummary summary) =>
        summary with
        {
            Converged = Status != Status.NotConverged,
        };

    /// <summary>A group is judged by the fitted test, since that is the one behind its estimate.</summary>
    public Estimate OfGroup(Group group, PosteriorSummary posterior)
    {
        var survey = new Survey(group.Positive, group.Tested, _fittedSensitivity, _fittedSpecificity);
        Estimate result = PosteriorResult.From(survey, Side.Both, Judged(posterior));
        if (Status == Status.NotConverged)
        {
            return result;
        }

        (Status status, string? note) = OwnVerdict(survey, result.Unclipped, posterior);
        string? shapeNote =
            _reliance?.Affects(posterior, survey.Apparent) == true ? $"{ShapeNote}: see the warning" : null;
        return result with
        {
            Status = Status == Status.Ok ? status : Status,
            Note = Text.JoinNotes(_sharedNote, shapeNote, note, PosteriorResult.LimitNote(posterior)),
        };
    }

    public Estimate OfTotal(PosteriorSummary posterior, double apparent, string? caution)
    {
        string? doubt =
            Status == Status.NotConverged ? "the chains did not converge: do not rely on these numbers" : _sharedNote;
        string? shapeNote =
            _reliance?.Affects(posterior, apparent) == true
                ? $"{ShapeNote}: without it, it would be about {Text.Percent(_reliance.Alternative(posterior.Mean))}"
                : null;
        Estimate result = Estimate.Unscored(
            Method.Bayes,
            Status,
            Text.JoinNotes(doubt, shapeNote, caution, PosteriorResult.LimitNote(posterior)),
            apparent
        );
        return result with
        {
            Value = posterior.Mean,
            Lower = posterior.Lower,
            Upper = posterior.Upper,
            Posterior = Judged(posterior),
        };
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

    private (Status Status, string? Note) OwnVerdict(in Survey survey, double unclipped, PosteriorSummary posterior)
    {
        // A small or free group often falls outside the range by chance, which the model expects.
        if (unclipped is < 0 or > 1 && Misfit.ContradictsTest(survey))
        {
            return (Status.OutOfRange, Misfit.RangeNote(unclipped, contradicts: true));
        }

        const string Pulled =
            "this group stands far from the others, and the model pulls it towards them: "
            + "compare its result from 'estimate'";
        return (Status.Ok, Misfit.IsPulledAway(survey, posterior) || IsOutlier(survey, posterior) ? Pulled : null);
    }

    /// <summary>
    /// A Beta's tails are thin, so a lone hot spot is shrunk although the fitted Beta could hardly have produced it.
    /// </summary>
    private bool IsOutlier(in Survey survey, PosteriorSummary posterior)
    {
        const double ChanceInAnyGroup = 0.01;
        bool isUnusual = posterior.Mean < _newGroup.Lower || posterior.Mean > _newGroup.Upper;
        if (!isUnusual || Misfit.StandardErrors(survey, posterior.Mean) < 1)
        {
            return false;
        }

        double below = _draws.Average(draw => ShareOfGroupsBelow(draw.ForGroups, posterior.Mean));
        return Math.Min(below, 1 - below) * _data.Groups < ChanceInAnyGroup;
    }

    private static double ShareOfGroupsBelow(SharedPoint point, double prevalence) =>
        point.Infected.Complement
        + (
            point.Infected.Value
            * BetaFit.RoughlyBelow(point.Mu.Value * point.Psi, point.Mu.Complement * point.Psi, prevalence)
        );

    /// <summary>
    /// With no sign of the disease, the data cannot tell an even, tiny prevalence from a high one in a few groups that
    /// were not sampled.
    /// </summary>
    private string? NothingSeenWarning(Explanations explanations)
    {
        bool assumesEvenSpread = _options is { Psi.IsAutomatic: true, Infected.IsExact: true };
        bool showsNoDisease = _data.Groups > 0 && (_data.Positive == 0 || explanations.AllFalsePositives > 0.5);
        if (!assumesEvenSpread || !showsNoDisease)
        {
            return null;
        }

        return "the groups show no clear sign of the disease, so the predictions for the region and for a new group "
            + "rest on the default priors, and may be far too low or too high. "
            + "They turn on whether the disease could be confined to a few groups that were not sampled: "
            + "say so with --infected or --psi";
    }
}
