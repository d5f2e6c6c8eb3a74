namespace GpuPrev.Hierarchy.Sampling;

/// <summary>A proposed value of the shared parameters.</summary>
/// <param name="point">The parameters.</param>
/// <param name="positions">Where it lies in each parameterisation, the plain one first.</param>
internal sealed class Candidate(SharedPoint point, Position[] positions)
{
    public SharedPoint Point => point;

    public Position[] Positions => positions;

    public double[] Plain => positions[0].Coordinates;

    /// <summary>Prior times likelihood, as a density of the plain coordinates.</summary>
    public double LogPosterior { get; set; }

    /// <summary>Its importance weight: the posterior over the proposal that drew it.</summary>
    public double LogWeight { get; set; }
}

/// <summary>A candidate that stands for <paramref name="Weight"/> independent draws from the posterior.</summary>
internal readonly record struct WeightedCandidate(Candidate Candidate, double Weight);
