using GpuPrev.Designs;
using GpuPrev.Intervals;

namespace GpuPrev.Comparisons;

/// <summary>One measure of two of a design's domains, as simple samples that would be as precise.</summary>
/// <param name="Measure">The measure.</param>
/// <param name="Pair">Null if either domain has no data.</param>
/// <param name="Notices">What is to be said of the domains.</param>
internal sealed record Contrast(Measure Measure, Pair? Pair, NoticeList Notices);

/// <summary>Makes the contrasts of a sample's domains.</summary>
/// <param name="design">The sample.</param>
/// <param name="hasDesign">Whether it is more than a simple random sample, whose counts stand as they are.</param>
/// <param name="sensitivity">The test's.</param>
/// <param name="specificity">The test's.</param>
/// <param name="options">How they will be compared.</param>
internal sealed class Contrasts(
    Design design,
    bool hasDesign,
    Proportion sensitivity,
    Proportion specificity,
    CompareOptions options
)
{
    /// <summary>
    /// In standard errors. Nearer to full pools, most of a posterior lies where the counts cannot tell prevalences apart.
    /// </summary>
    private const double LeastRoom = 3;

    private static readonly Notice FullPools = new(
        NoticeCode.NoUpperLimit,
        Status.Invalid,
        "in one of the groups every pool may hold a case, so its prevalence has no upper limit; 'gpuprev estimate' gives the lower one"
    );

    private readonly EffectiveSizes _sizes = new(1 - options.Level, sensitivity.Value, specificity.Value);
    private readonly Dictionary<int, Domain> _domains = [];

    /// <param name="reference">The number of the reference's domain, or null if nobody is in it.</param>
    /// <param name="other">That of the other group's.</param>
    public Contrast[] Between(int? reference, int other)
    {
        Measure[] measures = Enum.GetValues<Measure>();
        if (reference is not { } first || DomainAt(first).All.Count == 0 || DomainAt(other).All.Count == 0)
        {
            string where = DomainAt(other).All.Count == 0 ? "this group" : "the reference";
            return Array.ConvertAll(measures, measure => new Contrast(
                measure,
                null,
                [Notice.NoneTested($"none tested in {where}")]
            ));
        }

        EffectiveSample ofReference = SampleOf(first);
        EffectiveSample ofOther = SampleOf(other);
        var pair = new Pair(ofReference.Counts, ofOther.Counts, sensitivity, specificity)
        {
            PoolSize = design.PoolSize ?? 1,
        };
        if (Math.Min(pair.RoomBelowFullPools(pair.Reference), pair.RoomBelowFullPools(pair.Other)) < LeastRoom)
        {
            return Array.ConvertAll(measures, measure => new Contrast(measure, null, [FullPools]));
        }

        Overlap? overlap = hasDesign ? design.OverlapOf((first, DomainAt(first)), (other, DomainAt(other))) : null;
        NoticeList notices = OfBoth(ofReference.Notices, ofOther.Notices).With(design.Notices);
        return Array.ConvertAll(measures, measure => new Contrast(measure, Allowing(overlap, pair, measure), notices));
    }

    /// <summary>What is said of only one group names it.</summary>
    public static NoticeList OfBoth(NoticeList reference, NoticeList other) =>
        [
            .. other.Intersect(reference),
            .. other.Except(reference).Select(notice => notice.Prefixed("in this group, ")),
            .. reference.Except(other).Select(notice => notice.Prefixed("in the reference, ")),
        ];

    public Domain DomainAt(int number)
    {
        if (!_domains.TryGetValue(number, out Domain? domain))
        {
            domain = design.Describe(number);
            _domains[number] = domain;
        }

        return domain;
    }

    private Pair Allowing(Overlap? overlap, Pair pair, Measure measure)
    {
        if (overlap is null)
        {
            return pair;
        }

        var dependence = new Dependence(pair, measure, overlap);
        return options.MethodFor(sensitivity, specificity, design.PoolSize) == ComparisonMethod.Score
            ? dependence.ForScore()
            : dependence.ForPosterior(IntervalBatch.TwoSidedQuantile(1 - options.Level));
    }

    private EffectiveSample SampleOf(int number)
    {
        Domain domain = DomainAt(number);
        return hasDesign ? _sizes.Of(domain) : new(new(domain.Positives.Count, domain.All.Count), Notices: []);
    }
}
