namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// The false-positive rate cannot lie much above the lowest group's share of positives. If the groups pile up at zero,
/// it is about as likely to lie within each power of ten below that edge. Here it is measured as asinh(its distance
/// from the edge, in the edge's standard errors). The false-negative rate has a like edge.
/// </summary>
/// <param name="space">The plain coordinates.</param>
/// <param name="accuracy">Se or Sp.</param>
/// <param name="edge">The edge of its error rate.</param>
internal sealed class EdgeParameterisation(SharedSpace space, Parameter accuracy, ObservedLogit edge) : Parameterisation
{
    /// <summary>The edge of the false-positive rate.</summary>
    public static ObservedLogit LowestPositive(Counts[] groups) =>
        Lowest(groups.Select(group => ObservedLogit.Of(group.Positive, group.Negative)));

    public static IEnumerable<Parameterisation> AllOf(SharedSpace space, Counts[] groups)
    {
        (Parameter Accuracy, ObservedLogit Edge)[] edges =
        [
            (Parameter.Specificity, LowestPositive(groups)),
            (Parameter.Sensitivity, Lowest(groups.Select(group => ObservedLogit.Of(group.Negative, group.Positive)))),
        ];
        return from each in edges
            where space.IsUncertain(each.Accuracy) && each.Edge.IsSharp
            select new EdgeParameterisation(space, each.Accuracy, each.Edge);
    }

    public override Position Locate(double[] plain, in SharedPoint point)
    {
        Share errorRate = (accuracy == Parameter.Sensitivity ? point.Sensitivity : point.Specificity).Mirrored;
        double distance = (edge.Value - errorRate.Logit) / edge.Error;
        double[] coordinates = [.. plain];
        coordinates[space.PlaceOf(accuracy)] = Math.Asinh(distance);
        double slope = space.SlopeOf(accuracy, plain) / (errorRate.Variance * edge.Error * double.Hypot(1, distance));
        return new(coordinates, Math.Log(slope));
    }

    public override double[] ToPlain(double[] coordinates)
    {
        int place = space.PlaceOf(accuracy);
        Share errorRate = Share.FromLogit(edge.Value - (edge.Error * Math.Sinh(coordinates[place])));
        double[] plain = [.. coordinates];
        plain[place] = space.CoordinateOf(accuracy, errorRate.Mirrored);
        return plain;
    }

    private static ObservedLogit Lowest(IEnumerable<ObservedLogit> shares) =>
        shares.DefaultIfEmpty(new(0, 1)).MinBy(share => share.Value + (2 * share.Error));
}
