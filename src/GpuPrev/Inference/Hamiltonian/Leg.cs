namespace GpuPrev.Inference;

/// <summary>A part of the chains' run, in which nothing changes but perhaps each chain's step.</summary>
/// <param name="Discarded">How many trajectories come before the first draw's.</param>
/// <param name="Draws">How many draws each chain keeps.</param>
/// <param name="Thinning">How many trajectories each draw takes.</param>
internal readonly record struct Leg(int Discarded, int Draws, int Thinning)
{
    /// <summary>The draws leave out the outputs before this one.</summary>
    public int FirstOutput { get; init; }

    public int Trajectories => Discarded + (Draws * Thinning);
}

/// <summary>How the chains move.</summary>
/// <param name="Step">The leapfrog's step, in the metric's standard deviations.</param>
/// <param name="Length">A trajectory's mean length, likewise.</param>
/// <param name="Acceptance">The rate towards which the step adapts.</param>
internal readonly record struct Gait(double Step, double Length, double Acceptance)
{
    private const int MostLeaps = 512;

    public int Leaps => (int)Math.Clamp(Math.Round(Length / Step), 2, MostLeaps);
}

/// <summary>What a leg gave.</summary>
/// <param name="Draws">The outputs that were asked for, without names.</param>
/// <param name="Ends">Each chain's last draw, whole.</param>
/// <param name="Steps">Each chain's step at the end.</param>
/// <param name="LogDensities">Each chain's log density there.</param>
/// <param name="Divergences">How many trajectories diverged in all.</param>
internal sealed record LegResult(Draws Draws, double[][] Ends, double[] Steps, double[] LogDensities, long Divergences);
