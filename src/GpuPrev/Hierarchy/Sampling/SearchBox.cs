namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// A box in the plain coordinates that stands for one way to explain the data. The same counts can come from a bell of
/// prevalences above the false-positive rate, or from groups that are nearly all free and a worse test. A search that
/// may go anywhere finds one such mode and stays there, so each box is searched on its own.
/// </summary>
internal sealed class SearchBox(string name, params SearchBox.Bound[] bounds)
{
    /// <summary>The shape psi mu (1 - mu) below which the groups pile up at an end.</summary>
    private const double PilingShape = 0.7;

    public static SearchBox Everywhere { get; } = new("everywhere");

    public string Name => name;

    /// <summary>Whether every group must be infected here, although the model lets groups be free.</summary>
    public bool HasNoFreeGroup { get; private init; }

    /// <summary>Boxes that do not overlap and together cover the space.</summary>
    public static SearchBox[] Divide(SharedSpace space, Counts[] groups)
    {
        List<SearchBox> boxes = [];
        List<Bound> rest = [];
        if (NoGroupFree(space, groups) is { } noneFree)
        {
            foreach ((string shape, Bound[] faces) in Shapes(space))
            {
                boxes.Add(new("none free, " + shape, [.. faces, noneFree]) { HasNoFreeGroup = true });
            }

            rest.Add(noneFree.Opposite);
        }

        if (space.IsUncertain(Parameter.Infected))
        {
            var fewInfected = new Bound(space.PlaceOf(Parameter.Infected), 0, IsUpper: true);
            boxes.Add(new("few infected", [fewInfected, .. rest]));
            rest.Add(fewInfected.Opposite);
        }

        foreach ((string shape, Bound[] faces) in Shapes(space))
        {
            boxes.Add(new(shape, [.. faces, .. rest]));
        }

        return [.. boxes];
    }

    public bool Contains(double[] plain)
    {
        foreach (Bound bound in bounds)
        {
            if (plain[bound.Place] < bound.Limit != bound.IsUpper)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Where a search starts: the prior, a little widened, with its centre moved half a spread into the box if it is
    /// not there.
    /// </summary>
    public Ellipsoid Start(SharedSpace space)
    {
        const double Widening = 1.5;
        (double[] centre, double[] spread) = space.Outline();
        foreach (Bound bound in bounds)
        {
            double margin = spread[bound.Place] / 2;
            centre[bound.Place] = bound.IsUpper
                ? Math.Min(centre[bound.Place], bound.Limit - margin)
                : Math.Max(centre[bound.Place], bound.Limit + margin);
        }

        return Ellipsoid.Upright(centre, Array.ConvertAll(spread, each => Widening * each * each));
    }

    private static IEnumerable<(string Name, Bound[] Faces)> Shapes(SharedSpace space)
    {
        var piled = new Bound(SharedSpace.ShapePlace, Math.Log(PilingShape), IsUpper: true);
        yield return ("bell", [piled.Opposite]);
        if (space.IsUncertain(Parameter.Mu))
        {
            var lowMu = new Bound(space.PlaceOf(Parameter.Mu), 0, IsUpper: true);
            yield return ("piled at zero", [piled, lowMu]);
            yield return ("piled at one", [piled, lowMu.Opposite]);
        }
        else
        {
            yield return ("piled", [piled]);
        }
    }

    /// <summary>
    /// Where false positives are too rare to account for even the lowest group. If groups may be free, "they are all
    /// free" fits at any mu and psi. That plateau would hold every search, and hide the narrow peak at which large
    /// groups are infected alike. Null where there is no such plateau, or no room beside it.
    /// </summary>
    private static Bound? NoGroupFree(SharedSpace space, Counts[] groups)
    {
        const double Errors = 5;
        ObservedLogit edge = EdgeParameterisation.LowestPositive(groups);
        bool mayBeFree = space.PriorOf(Parameter.Infected).Low < 1;
        if (!mayBeFree || !space.IsUncertain(Parameter.Specificity) || !edge.IsSharp)
        {
            return null;
        }

        Share specificity = Share.FromLogit(edge.Value - (Errors * edge.Error)).Mirrored;
        double limit = space.CoordinateOf(Parameter.Specificity, specificity);
        return double.IsFinite(limit) ? new(space.PlaceOf(Parameter.Specificity), limit, IsUpper: false) : null;
    }

    /// <summary>
    /// One face of a box: the coordinate at <paramref name="Place"/> lies below the limit, or else at or above it.
    /// </summary>
    internal readonly record struct Bound(int Place, double Limit, bool IsUpper)
    {
        public Bound Opposite => this with { IsUpper = !IsUpper };
    }
}
