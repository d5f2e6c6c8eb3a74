namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// A box in the plain coordinates that stands for one way to explain the data. The same counts can come from a bell of
/// prevalences above the false-positive rate, or from groups that are nearly all free and a worse test. A search that
/// may go anywhere finds one such mode and stays there, so each box is searched on its own.
/// </summary>
internal sealed class Territory(string name, params Territory.Bound[] bounds)
{
    /// <summary>The shape psi mu (1 - mu) below which the groups pile up at an end.</summary>
    private const double PilingShape = 0.7;

    public static Territory Everywhere { get; } = new("everywhere");

    public string Name => name;

    /// <summary>Boxes that do not overlap and together cover the space.</summary>
    public static Territory[] Divide(SharedSpace space)
    {
        var piled = new Bound(SharedSpace.ShapePlace, Math.Log(PilingShape), IsUpper: true);
        List<Territory> territories = [];
        Bound[] mostInfected = [];
        if (space.IsUncertain(Parameter.Infected))
        {
            var fewInfected = new Bound(space.PlaceOf(Parameter.Infected), 0, IsUpper: true);
            territories.Add(new("few infected", fewInfected));
            mostInfected = [fewInfected.Opposite];
        }

        territories.Add(new("bell", [piled.Opposite, .. mostInfected]));
        if (space.IsUncertain(Parameter.Mu))
        {
            var lowMu = new Bound(space.PlaceOf(Parameter.Mu), 0, IsUpper: true);
            territories.Add(new("piled at zero", [piled, lowMu, .. mostInfected]));
            territories.Add(new("piled at one", [piled, lowMu.Opposite, .. mostInfected]));
        }
        else
        {
            territories.Add(new("piled", [piled, .. mostInfected]));
        }

        return [.. territories];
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

    /// <summary>
    /// One face of a box: the coordinate at <paramref name="Place"/> lies below the limit, or else at or above it.
    /// </summary>
    internal readonly record struct Bound(int Place, double Limit, bool IsUpper)
    {
        public Bound Opposite => this with { IsUpper = !IsUpper };
    }
}
