using GpuPrev.Estimation;
using GpuPrev.Intervals;

namespace GpuPrev.Planning;

/// <summary>The width that a survey's interval is expected to have, over the counts that it may give.</summary>
internal sealed class SurveyWidth
{
    private const string TooMany = "more than 1e9 would have to be tested";

    private readonly Survey _survey;
    private readonly EstimateOptions _options;
    private readonly Method _method;
    private readonly double _apparent;
    private readonly Dictionary<long, double> _known = [];

    public SurveyWidth(double prevalence, Proportion sensitivity, Proportion specificity, EstimateOptions options)
    {
        Require.Proportion(prevalence, "the prevalence");
        Require.BetterThanChance(sensitivity.Value, specificity.Value);
        Require.That(
            options.ResultsPerSurvey == 1 && options.Side == Side.Both,
            "plan for one two-sided method at a time"
        );
        _survey = new(0, 0, sensitivity, specificity);
        _method = options.Methods?[0] ?? Methods.DefaultFor(_survey, options);
        _options = options with { Methods = [_method] };
        _apparent = Rates.Apparent(prevalence, sensitivity.Value, specificity.Value);
    }

    public SampleSize Size(double width)
    {
        Require.That(width is > 0 and < 1, "the width must lie between 0 and 1");
        bool isUncertain = !(_survey.Sensitivity.IsExact && _survey.Specificity.IsExact);
        bool isIgnored = isUncertain && _method.IgnoresTestUncertainty();
        double floor = Expected(Survey.MostTested, isIgnored ? Method.Bayes : _method);
        string unreachable =
            Text.Of($"the test's own uncertainty keeps the interval about {floor:G3} wide however many are ")
            + "tested: validate the test on more samples, or accept a wider interval";
        if (floor > width && !isIgnored)
        {
            return SampleSize.None(floor, isUncertain ? unreachable : TooMany);
        }

        // Normal-theory widths shrink to nothing in tiny samples, so the search comes down from a size that is ample.
        double youden = _survey.Sensitivity.Value + _survey.Specificity.Value - 1;
        double z = IntervalBatch.TwoSidedQuantile(1 - _options.Level);
        double ample =
            (4 * z * z * _apparent * (1 - _apparent) / Math.Pow(width * youden, 2)) + (4 * z * z / (width * youden));
        bool Suffices(long size) => At(size) <= width;
        if (SizeSearch.Least(Suffices, 1, Survey.MostTested, (long)Math.Min(ample, Survey.MostTested)) is not { } size)
        {
            return SampleSize.None(At(Survey.MostTested), TooMany);
        }

        size = _method == Method.Bayes ? size : SizeSearch.Settle(Suffices, size, -1, 10);
        Notice? doubt = null;
        if (isIgnored)
        {
            string ignored = $"{Text.Name(_method)} leaves out the test's uncertainty, so its interval is too narrow";
            doubt = Notice.Doubt(
                NoticeCode.TestUncertaintyIgnored,
                floor > width ? $"{ignored}; {unreachable}" : ignored
            );
        }
        else if (_method == Method.Wald && size * Math.Min(_apparent, 1 - _apparent) < 10)
        {
            doubt = Notice.Doubt(
                NoticeCode.FewEvents,
                "Wald's interval is too narrow with so few positives or negatives: plan for another method"
            );
        }

        return new(size, At(size)) { Notices = NoticeList.Of(doubt) };
    }

    private static bool IsUnusable(Estimate result) =>
        result.Status.IsUnscored() || result.Status == Status.NotConverged;

    private double At(long size)
    {
        if (!_known.TryGetValue(size, out double width))
        {
            width = Expected(size, _method);
            _known[size] = width;
        }

        return width;
    }

    /// <summary>
    /// Sums over every likely count; where those are many, over runs of equal probability, each at its mean count.
    /// </summary>
    private double Expected(long size, Method method)
    {
        var counts = CountDistribution.Binomial(size, _apparent);
        int most = (method, size) switch
        {
            (Method.Bayes, _) => 40,
            (_, > 1_000_000) => 200,
            _ => 2000,
        };
        long first = counts.Quantile(1e-10);
        long last = counts.Quantile(1 - 1e-10);
        List<(long Count, double Mass)> runs = [];
        double mass = 0;
        double moment = 0;
        for (long count = first; count <= last; count++)
        {
            mass = mass + counts.Mass(count);
            moment = moment + (counts.Mass(count) * count);
            if (last - first < most || mass * most >= 1 || count == last)
            {
                runs.Add(((long)Math.Round(moment / mass), mass));
                mass = 0;
                moment = 0;
            }
        }

        IReadOnlyList<Estimate> results = Prevalence.EstimateAll(
            runs.ConvertAll(run => _survey with { Positive = run.Count, Tested = size }),
            _options with
            {
                Methods = [method],
            }
        );
        Require.That(!results.Any(IsUnusable), results.FirstOrDefault(IsUnusable).Note ?? "");
        return results.Zip(runs).Sum(pair => (pair.First.Upper - pair.First.Lower) * pair.Second.Mass);
    }
}
