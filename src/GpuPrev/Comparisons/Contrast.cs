using GpuPrev.Designs;

namespace GpuPrev.Comparisons;

/// <summary>
/// One measure of two of a design's domains, as a pair of independent samples that would be as precise.
/// </summary>
/// <param name="Measure">The measure.</param>
/// <param name="Pair">Null if either domain has no data.</param>
/// <param name="Note">What is to be said of the domains.</param>
internal sealed record Contrast(Measure Measure, Pair? Pair, string? Note);

/// <summary>Makes the contrasts of a sample's domains.</summary>
/// <param name="design">The sample.</param>
/// <param name="sizes">
/// Its domains' effective sizes; null if it is a simple random sample, whose counts stand as they are.
/// </param>
/// <param name="sensitivity">The test's.</param>
/// <param name="specificity">The test's.</param>
internal sealed class Contrasts(Design design, EffectiveSizes? sizes, Proportion sensitivity, Proportion specificity)
{
    private readonly Dictionary<int, Domain> _domains = [];

    /// <param name="reference">The number of the reference's domain, or null if nobody is in it.</param>
    /// <param name="other">That of the other group's.</param>
    public Contrast[] Between(int? reference, int other)
    {
        Measure[] measures = Enum.GetValues<Measure>();
        if (reference is not { } first || DomainAt(first).All.Count == 0 || DomainAt(other).All.Count == 0)
        {
            string note = DomainAt(other).All.Count == 0 ? "none tested in this group" : "none tested in the reference";
            return Array.ConvertAll(measures, measure => new Contrast(measure, null, note));
        }

        EffectiveSample ofReference = SampleOf(first);
        EffectiveSample ofOther = SampleOf(other);
        var pair = new Pair(ofReference.Counts, ofOther.Counts, sensitivity, specificity);
        double correlation = sizes is null ? 0 : design.Correlation((first, DomainAt(first)), (other, DomainAt(other)));
        string? notes = Text.JoinNotes(
            Said("this group", ofOther.Note),
            Said("the reference", ofReference.Note),
            design.Caution
        );
        return Array.ConvertAll(measures, measure => new Contrast(
            measure,
            Decorrelated(pair, measure, correlation),
            notes
        ));
    }

    public Domain DomainAt(int number)
    {
        if (!_domains.TryGetValue(number, out Domain? domain))
        {
            domain = design.Describe(number);
            _domains[number] = domain;
        }

        return domain;
    }

    private static string? Said(string whose, string? note) => note is null ? null : $"{whose} ({note})";

    /// <summary>
    /// Groups in the same clusters rise and fall together, which a comparison gains from. Both sizes are multiplied by
    /// the variance that the measure would have if they were independent, over the one that it has.
    /// </summary>
    private static Pair Decorrelated(Pair pair, Measure measure, double correlation)
    {
        static double Error(EffectiveCounts group) =>
            Math.Sqrt(group.Positive * (group.Tested - group.Positive) / Math.Pow(group.Tested, 3));
        static double Rarer(EffectiveCounts group) => Math.Min(group.Positive, group.Tested - group.Positive);

        // A ratio's errors count relative to the prevalences.
        double reference = Error(pair.Reference) * (measure == Measure.Ratio ? pair.Clipped(pair.Other) : 1);
        double other = Error(pair.Other) * (measure == Measure.Ratio ? pair.Clipped(pair.Reference) : 1);
        double sharedPart = 2 * correlation * reference * other / ((reference * reference) + (other * other));
        if (!(Math.Abs(sharedPart) > 1e-9))
        {
            return pair;
        }

        double credible = EffectiveSizes.CredibleGain(Math.Min(Rarer(pair.Reference), Rarer(pair.Other)));
        double gain = 1 / Math.Max(1 - sharedPart, 1 / credible);
        EffectiveCounts Scaled(EffectiveCounts group)
        {
            double factor = Math.Clamp(gain, 1 / group.Tested, Survey.MostTested / group.Tested);
            return new(group.Positive * factor, group.Tested * factor);
        }

        return pair with
        {
            Reference = Scaled(pair.Reference),
            Other = Scaled(pair.Other),
        };
    }

    private EffectiveSample SampleOf(int number)
    {
        Domain domain = DomainAt(number);
        return sizes?.Of(domain) ?? new(new(domain.Positives.Count, domain.All.Count), Note: null);
    }
}
