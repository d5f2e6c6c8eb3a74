namespace GpuPrev.Inference;

/// <summary>A part of the chains' run, in which nothing changes but perhaps each chain's step.</summary>
/// <param name="Discarded">How many trajectories come before the first draw's.</param>
/// <param name="Draws">How many draws each chain keeps.</param>
/// <param name="Thinning">How many trajectories each draw takes.</param>
internal readonly record struct Window(int Discarded, int Draws, int Thinning)
{
    /// <summary>The draws leave out the outputs before this one.</summary>
    public int FirstOutput { get; init; }

    public int Trajectories => Discarded + (Draws * Thinning);
}

/// <summary>How the chains move.</summary>
/// <param name="StepSize">The leapfrog's step, in the metric's standard deviations.</param>
/// <param name="TrajectoryLength">A trajectory's mean length, likewise.</param>
/// <param name="Acceptance">The rate towards which the step adapts.</param>
internal readonly record struct Tuning(double StepSize, double TrajectoryLength, double Acceptance)
{
    private const int MostLeapfrogSteps = 512;

    public int LeapfrogSteps => (int)Math.Clamp(Math.Round(TrajectoryLength / StepSize), 2, MostLeapfrogSteps);
}

/// <summary>What a window gave.</summary>
/// <param name="Draws">The outputs that were asked for, without names.</param>
/// <param name="Ends">Each chain's last draw, whole.</param>
/// <param name="StepSizes">Each chain's step at the end.</param>
/// <param name="LogDensities">Each chain's log density there.</param>
/// <param name="Divergences">How many trajectories diverged in all.</param>
internal sealed record WindowResult(
    Draws Draws,
    double[][] Ends,
    double[] StepSizes,
    double[] LogDensities,
    long Divergences
);
