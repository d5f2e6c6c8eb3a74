using GpuPrev.Estimation;
using GpuPrev.Intervals;

namespace GpuPrev.Totals;

/// <summary>
/// Weighted totals without a hierarchy. Prevalence is linear in apparent prevalence, so the weighted apparent
/// prevalence is scored once, as a survey of its effective size. The test's error is then counted once, and in full.
/// </summary>
internal sealed class WeightedTotals
{
    private readonly Sums _overall = new();
    private readonly OrderedDictionary<string, Sums> _strata = [];

    public static void CheckWeight(double weight) =>
        Require.That(weight >= 0 && double.IsFinite(weight), "every group needs a weight of zero or more");

    /// <summary>A survey that cannot be scored still counts towards the weight that the total fails to cover.</summary>
    public void Add(in Survey survey, double weight, string? stratum)
    {
        CheckWeight(weight);
        _overall.Add(survey, weight);
        if (stratum is not null)
        {
            _strata.TryAdd(stratum, new());
            _strata[stratum].Add(survey, weight);
        }
    }

    public List<Total> Estimate(EstimateOptions options, CancellationToken cancellation)
    {
        options.Validate();
        (string? Stratum, Sums Sums)[] all = [(null, _overall), .. _strata.Select(each => (each.Key, each.Value))];
        double normalQuantile = IntervalBatch.TwoSidedQuantile(options.Alpha(options.Level));
        Survey[] surveys = Array.ConvertAll(all, each => each.Sums.ToSurvey(normalQuantile));
        Estimate[][] results = [.. EachMethod(options).Select(single => Score(surveys, single, cancellation))];
        return
        [
            .. all.SelectMany(
                (each, place) =>
                    results.Select(ofMethod =>
                        each.Sums.ToTotal(each.Stratum, surveys[place], ofMethod[place], options)
                    )
            ),
        ];
    }

    /// <summary>
    /// A method that gives no p-value would refuse a prevalence to test against, if it were alone with it.
    /// </summary>
    private static IEnumerable<EstimateOptions> EachMethod(EstimateOptions options) =>
        options.Methods?.Select(method =>
            options with
            {
                Methods = [method],
                NullPrevalence = method.IsExact() ? options.NullPrevalence : null,
            }
        )
        ?? [options];

    /// <summary>
    /// Scores by one method. Where that needs whole counts and they are not, Clopper-Pearson stands in, and the note
    /// says so.
    /// </summary>
    private static Estimate[] Score(Survey[] surveys, EstimateOptions options, CancellationToken cancellation)
    {
        if (options.Methods is not [var method] || !method.NeedsWholeCounts())
        {
            return [.. Prevalence.EstimateAll(surveys, options, null, cancellation)];
        }

        const string StandIn =
            "a weighted total has no whole counts, which this method needs, so the limits are Clopper-Pearson's";
        Queue<Estimate> whole = new(
            Prevalence.EstimateAll([.. surveys.Where(survey => survey.Effective is null)], options, null, cancellation)
        );
        Queue<Estimate> fractional = new(
            Score(
                [.. surveys.Where(survey => survey.Effective is not null)],
                options with
                {
                    Methods = [Method.ClopperPearson],
                },
                cancellation
            )
        );
        Estimate Renamed(Estimate result) =>
            result.With(Notice.Remark(NoticeCode.OtherMethodUsed, StandIn)) with
            {
                Method = method,
            };
        return Array.ConvertAll(surveys, survey =>
            survey.Effective is null ? whole.Dequeue() : Renamed(fractional.Dequeue())
        );
    }

    private sealed class Sums
    {
        private WeightedSample _sample;
        private Survey _first;
        private double _missingWeight;
        private bool _mixesTests;
        private bool _hasPools;
        private bool _hasPopulations;
        private bool _hasOwnSettings;

        public int Groups { get; private set; }

        public double Weight { get; private set; }

        private string? Objection =>
            this switch
            {
                { _mixesTests: true } => "the groups were tested with different tests; total each test's groups apart",
                { _hasPools: true } => "pooled samples cannot be weighted into a total, "
                    + "since a share of positive pools is not linear in the prevalence",
                _ => null,
            };

        public void Add(in Survey survey, double weight)
        {
            if (weight == 0 || !Screening.AreUsable(survey.Positive, survey.Tested))
            {
                _missingWeight += weight;
                return;
            }

            _first = Groups == 0 ? survey : _first;
            _mixesTests |=
                !Equals(survey.Sensitivity, _first.Sensitivity) || !Equals(survey.Specificity, _first.Specificity);
            _hasPools |= survey.IsPooled || survey.PoolSize < 1;
            _hasPopulations |= survey.Population is not null;
            _hasOwnSettings |= survey.Level is not null || survey.Prior is not null || survey.Infected is not null;
            _sample.Add(survey.Positive, survey.Tested, weight);
            Groups++;
            Weight += weight;
        }

        public Survey ToSurvey(double normalQuantile)
        {
            if (Groups == 0 || Objection is not null)
            {
                return new(0, 0, _first.Sensitivity, _first.Specificity);
            }

            return _sample.IsSelfWeighting && _sample.Tested <= Survey.MostTested
                ? new((long)_sample.Positive, (long)_sample.Tested, _first.Sensitivity, _first.Specificity)
                : _sample.Effective(normalQuantile).ToSurvey(_first.Sensitivity, _first.Specificity);
        }

        public Total ToTotal(string? stratum, Survey scored, Estimate result, EstimateOptions options)
        {
            Estimate qualified = Qualify(
                result.Posterior is null ? result : result.With(OfPrior(scored, result, options))
            );
            return new(stratum, Groups, Weight, qualified)
            {
                EffectiveSize = scored.Tested == 0 ? double.NaN : scored.TestedCount,
            };
        }

        /// <summary>
        /// Uneven weights can leave so few effective counts that the prior, and not the many who were tested, decides a
        /// posterior.
        /// </summary>
        private NoticeList OfPrior(Survey scored, Estimate result, EstimateOptions options)
        {
            const double FewCounts = 5;
            bool hasLostCounts = scored.TestedCount < _sample.Tested / 2;
            bool hasFewCounts = scored.RarerCount < FewCounts;
            string worth = Text.Of($"the weights make the {_sample.Tested:0} tested worth only {scored.TestedCount:0}");
            string weightedMean = Text.Percent(Math.Clamp(result.Unclipped, 0, 1));
            return NoticeList.Of(
                hasLostCounts && hasFewCounts
                    ? Notice.Remark(
                        NoticeCode.RestsOnPrior,
                        $"{worth}, so the posterior leans on its prior: the weighted mean is {weightedMean}",
                        ("effective_n", scored.TestedCount)
                    )
                    : null,
                scored.Effective is not null && options.Infected.Low < 1
                    ? Notice.Doubt(
                        NoticeCode.RestsOnPrior,
                        "the probability of zero uses only the weighted share, "
                            + "and is too high if some row shows the disease by itself: read the rows' own"
                    )
                    : null
            );
        }

        private Estimate Qualify(Estimate result)
        {
            if (Objection is { } objection)
            {
                return Screening.Refuse(result.Method, objection);
            }

            double missing = _missingWeight / (Weight + _missingWeight);
            return result.With(
                _missingWeight > 0 && Groups > 0
                    ? Notice.DoubtIf(
                        missing >= Notice.MaterialShare,
                        NoticeCode.WeightWithoutData,
                        $"groups with {Text.Percent(missing)} of the weight have no usable data and are left out; "
                            + "'gpuprev hierarchy' can predict them",
                        ("share", missing)
                    )
                    : null,
                _hasPopulations
                    ? Notice.Remark(
                        NoticeCode.SettingUnused,
                        "the rows' finite populations are not used in a total, "
                            + "so its limits may be wider than they need be"
                    )
                    : null,
                _hasOwnSettings
                    ? Notice.Remark(NoticeCode.SettingUnused, "a row's own level or prior does not apply to a total")
                    : null
            );
        }
    }
}
