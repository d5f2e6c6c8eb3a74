using GpuPrev.Reports;

namespace GpuPrev.Web;

internal enum BeliefKind
{
    Unknown,
    Number,
    Study,
    Opinion,
}

/// <summary>What the user has said of a proportion. Shares are in percent, and only those of its kind count.</summary>
internal sealed record Belief(BeliefKind Kind)
{
    /// <summary>The number; or for an opinion, the most likely value.</summary>
    public double Value { get; init; }

    public long Correct { get; init; }

    public long Total { get; init; }

    /// <summary>
    /// An opinion's second statement: it lies on the same side of this as the most likely value does.
    /// </summary>
    public double Bound { get; init; }

    public double Certainty { get; init; }

    /// <summary>
    /// The proportion as the tool would read it from its notation, so that a command gives the same numbers.
    /// </summary>
    /// <param name="mayBeExact">Otherwise a number is the mean of the vaguest Beta that has no spike.</param>
    /// <exception cref="ArgumentException">No proportion fits.</exception>
    public Proportion ToProportion(bool mayBeExact)
    {
        double value = Math.Round(Value / 100, 12);
        Require.That(
            Kind is BeliefKind.Unknown or BeliefKind.Study || value is >= 0 and <= 1,
            "a percentage must be from 0 to 100"
        );
        Require.That(
            Kind != BeliefKind.Number || mayBeExact || value is > 0 and < 1,
            "a guess must be above 0% and below 100%"
        );
        Require.That(Kind != BeliefKind.Opinion || Bound != Value, "move the limit away from the most likely value");
        Proportion proportion = Kind switch
        {
            BeliefKind.Unknown => Proportion.Flat,
            BeliefKind.Number when mayBeExact => value,
            BeliefKind.Number => Proportion.Beta(Math.Max(value / (1 - value), 1), Math.Max((1 - value) / value, 1)),
            BeliefKind.Study => Proportion.FromCounts(Correct, Total),
            _ => Elicit
                .FromMode(value, new(Bound / 100, Bound > Value ? Certainty / 100 : 1 - (Certainty / 100)))
                .Prior,
        };
        return Proportion.Parse(proportion.ToString());
    }

    /// <summary>What it comes to, in words.</summary>
    public static string Describe(Proportion proportion) =>
        proportion.StudySize > 0 ? Opening.About(proportion) : Opening.InWords(proportion);
}
