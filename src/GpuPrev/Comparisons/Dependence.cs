using GpuPrev.Designs;

namespace GpuPrev.Comparisons;

/// <summary>
/// Groups in the same clusters rise and fall together, which a comparison gains from. This turns two such groups into
/// simple samples in which one measure has the variance that it has in the design.
/// </summary>
internal sealed class Dependence
{
    /// <summary>Groups that go together this closely are probably the same persons, within larger clusters.</summary>
    private const double LeastCorrelationOfPanel = 0.5;

    private readonly Pair _pair;

    private readonly Overlap _overlap;

    /// <summary>
    /// Near its estimate, the measure moves as the other's share less this many times the reference's.
    /// </summary>
    private readonly double _slope;

    /// <param name="pair">The groups at their effective sizes.</param>
    /// <param name="measure">The measure.</param>
    /// <param name="overlap">What the design says of them.</param>
    public Dependence(Pair pair, Measure measure, Overlap overlap)
    {
        _pair = pair;

        _overlap = overlap;
        _slope = measure == Measure.Ratio ? pair.Clipped(pair.Other) / pair.Clipped(pair.Reference) : 1;
        _slope *= pair.Steepness(pair.Reference) / pair.Steepness(pair.Other);
    }

    /// <summary>A ratio of zero or infinity rests on one group alone.</summary>
    private bool NeedsBothGroups => _slope > 0 && double.IsFinite(_slope);

    private double IndependentVariance => _pair.Other.Variance + (_slope * _slope * _pair.Reference.Variance);

    private double Variance =>
        IndependentVariance
        - (2 * _slope * _overlap.Correlation * Math.Sqrt(_pair.Reference.Variance * _pair.Other.Variance));

    /// <summary>
    /// For score limits: pairs if the groups are the same persons, and otherwise independent samples.
    /// </summary>
    public Pair ForScore() => AsPairs() ?? Scaled(Variance);

    /// <summary>
    /// For a posterior, which takes independent samples. A variance from a few persons who changed their result is
    /// often far too small, so z² / 2 changes are added in each direction, as in Agresti and Min (2005).
    /// </summary>
    public Pair ForPosterior(double normalQuantile)
    {
        double ofOneChange = (1 + (_slope * _slope)) / 2 / (_overlap.Persons * _overlap.Persons);
        return Scaled(Variance + (AsPairs() is null ? 0 : normalQuantile * normalQuantile * ofOneChange));
    }

    /// <summary>
    /// The table of pairs with the groups' shares, and with this variance. Null if they are not like pairs.
    /// </summary>
    private Pair? AsPairs()
    {
        bool mayBePanel = _overlap.AreSamePersons || _overlap.Correlation >= LeastCorrelationOfPanel;
        if (!mayBePanel || !NeedsBothGroups || _overlap.Persons < 2)
        {
            return null;
        }

        // For n pairs, (n - 1) variance = unrelated - 2 slope (both - reference · other).
        (double reference, double other) = (_pair.Reference.Share, _pair.Other.Share);
        double unrelated = (other * (1 - other)) + (_slope * _slope * reference * (1 - reference));
        double covariance = (unrelated - ((_overlap.Persons - 1) * Variance)) / (2 * _slope);
        if (!_overlap.AreSamePersons && covariance <= 0)
        {
            return null;
        }

        // If even the most changes give too little variance, fewer pairs give the rest.
        double fewestBoth = Math.Max(reference + other - 1, 0);
        double mostOfOnePair = unrelated - (2 * _slope * (fewestBoth - (reference * other)));
        double pairs = Variance > 0 ? Math.Min(_overlap.Persons, 1 + (mostOfOnePair / Variance)) : _overlap.Persons;
        return _pair with
        {
            Reference = new(reference * pairs, pairs),
            Other = new(other * pairs, pairs),
            BothShare = Math.Min(Math.Max((reference * other) + covariance, fewestBoth), Math.Min(reference, other)),
        };
    }

    /// <summary>Both sizes are multiplied by the variance that independent groups would give, over this one.</summary>
    private Pair Scaled(double variance)
    {
        double loss = variance / IndependentVariance;
        if (!NeedsBothGroups || !(Math.Abs(loss - 1) > 1e-9) || double.IsInfinity(loss))
        {
            return _pair;
        }

        double credible = EffectiveSizes.CredibleGain(Math.Min(_pair.Reference.Rarer, _pair.Other.Rarer));
        double gain = 1 / Math.Max(loss, 1 / credible);
        EffectiveCounts Scale(EffectiveCounts group)
        {
            double factor = Math.Clamp(gain, 1 / group.Tested, Survey.MostTested / group.Tested);
            return new(group.Positive * factor, group.Tested * factor);
        }

        return _pair with
        {
            Reference = Scale(_pair.Reference),
            Other = Scale(_pair.Other),
        };
    }
}
