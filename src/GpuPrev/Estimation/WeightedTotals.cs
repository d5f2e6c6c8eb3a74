namespace GpuPrev.Estimation;

/// <summary>
/// Weighted totals without a hierarchy. Prevalence is linear in apparent prevalence, so the weighted apparent prevalence is scored once,
/// as a survey of the size that has its variance (Korn and Graubard, 1998). The test's error is then counted once, and in full.
/// </summary>
internal sealed class WeightedTotals
{
    private readonly Sums _overall = new();
    private readonly OrderedDictionary<string, Sums> _strata = [];

    public static void CheckWeight(double weight) => Require.That(weight >= 0 && double.IsFinite(weight), "every group needs a weight of zero or more");

    /// <summary>A survey that cannot be scored still counts towards the weight that the total fails to cover.</summary>
    public void Add(in Survey survey, double weight, string? stratum)
    {
        CheckWeight(weight);
        _overall.Add(survey, weight);
        if (stratum is not null)
        {
            (_strata.TryGetValue(stratum, out Sums? sums) ? sums : _strata[stratum] = new()).Add(survey, weight);
        }
    }

    public List<Total> Estimate(EstimateOptions options, CancellationToken cancellation)
    {
        (string? Stratum, Sums Sums)[] all = [(null, _overall), .. _strata.Select(each => (each.Key, each.Value))];
        IReadOnlyList<Estimate> results = Prevalence.EstimateAll([.. all.Select(each => each.Sums.ToSurvey())], options, null, cancellation);
        return [.. results.Select((result, position) =>
        {
            (string? stratum, Sums sums) = all[position / options.ResultsPerSurvey];
            return new Total(stratum, sums.Groups, sums.Weight, sums.Qualify(result));
        })];
    }

    private sealed class Sums
    {
        private Survey _first;
        private bool _mixesTests;
        private double _missingWeight;
        private double _apparent;
        private double _variance;
        private double _inverseSize;

        public int Groups { get; private set; }

        public double Weight { get; private set; }

        public void Add(in Survey survey, double weight)
        {
            if (weight == 0 || Screening.RefuseCounts(survey.Positive, survey.Tested, default) is not null)
            {
                _missingWeight += weight;
                return;
            }

            _first = Groups++ == 0 ? survey : _first;
            _mixesTests |= !Equals(survey.Sensitivity, _first.Sensitivity) || !Equals(survey.Specificity, _first.Specificity);
            double apparent = (double)survey.Positive / survey.Tested;
            Weight += weight;
            _apparent += weight * apparent;
            _variance += weight * weight * apparent * (1 - apparent) / survey.Tested;
            _inverseSize += weight * weight / survey.Tested;
        }

        /// <summary>The size is the smaller of the observed variance's and Kish's, which holds when a heavy, small sample happens to have no positives.</summary>
        public Survey ToSurvey()
        {
            if (Groups == 0 || _mixesTests)
            {
                return new(0, 0, _first.Sensitivity, _first.Specificity);
            }

            double apparent = _apparent / Weight, size = Weight * Weight / _inverseSize;
            size = Math.Min(_variance > 0 ? Math.Min(size, _apparent * (Weight - _apparent) / _variance) : size, Survey.MostTested);

            // Counts are whole, so the rarer one is rounded and the size is mended to keep the proportion.
            double rare = Math.Min(apparent, 1 - apparent), count = Math.Floor((rare * size) + 1e-6);
            (count, size) = count > 0 ? (count, Math.Round(count / rare)) : (Math.Round(rare * size), Math.Max(Math.Round(size), 1));
            return new((long)(apparent <= 0.5 ? count : size - count), (long)size, _first.Sensitivity, _first.Specificity);
        }

        public Estimate Qualify(Estimate result)
        {
            if (_mixesTests)
            {
                return GpuPrev.Estimate.Unscored(result.Method, Status.Invalid, "the groups were tested with different tests; total each test's groups apart");
            }

            bool ignoresTest = Groups > 0 && result.Method.IgnoresTestUncertainty() && !(_first.Sensitivity.IsExact && _first.Specificity.IsExact);
            string?[] notes =
            [
                result.Note,
                ignoresTest ? "too narrow: this method leaves out the test's uncertainty, which dominates a total" : null,
                _missingWeight > 0 && Groups > 0 ? Text.Of($"groups with {100 * _missingWeight / (Weight + _missingWeight):G3}% of the weight have no usable data and are left out") : null,
            ];
            return result with { Note = string.Join("; ", notes.OfType<string>()) is { Length: > 0 } note ? note : null };
        }
    }
}
