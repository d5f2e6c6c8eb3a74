namespace GpuPrev.Hierarchy.Sampling;

/// <summary>A point in one parameterisation, with the log of the Jacobian of those coordinates over the plain ones.</summary>
internal readonly record struct Position(double[] Coordinates, double LogJacobian);

/// <summary>
/// A set of coordinates for the shared parameters. The posterior has thin, curved ridges in the plain coordinates,
/// which this class leaves as they are. Each other parameterisation makes one kind of ridge straight, so that an ellipsoid can
/// follow it.
/// </summary>
internal class Parameterisation
{
    /// <summary>The plain parameterisation, and then every other that could help.</summary>
    public static Parameterisation[] AllFor(SharedSpace space, Counts[] groups) =>
        [new(), .. MomentParameterisation.AllOf(space, groups), .. EdgeParameterisation.AllOf(space, groups)];

    /// <summary>Whether mu's coordinate is near 0 ± 1 wherever the highest groups are infected alike.</summary>
    public virtual bool IsCentredOnInfected => false;

    public virtual Position Locate(double[] plain, in SharedPoint point) => new(plain, 0);

    /// <summary>The plain coordinates. They hold NaN if these stand for values that the priors rule out.</summary>
    public virtual double[] ToPlain(double[] coordinates) => coordinates;
}

/// <summary>The logit of an observed share, and its standard error.</summary>
internal readonly record struct ObservedLogit(double Value, double Error)
{
    /// <summary>A share with a larger error makes no ridge or edge that the plainer parameterisations cannot follow.</summary>
    public bool IsSharp => Error < 0.05;

    /// <summary>Half a count on each side keeps both finite.</summary>
    public static ObservedLogit Of(double positive, double negative) =>
        new(Math.Log((positive + 0.5) / (negative + 0.5)), Math.Sqrt((1 / (positive + 0.5)) + (1 / (negative + 0.5))));
}
