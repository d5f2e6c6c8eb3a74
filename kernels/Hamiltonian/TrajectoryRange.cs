namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>What one launch of the chains is to do.</summary>
internal struct TrajectoryRange
{
    /// <summary>The number of its first trajectory among all of the run's, which names the random streams.</summary>
    public int First;
    public int Trajectories;

    /// <summary>The mean number of leapfrog steps in each.</summary>
    public int LeapfrogSteps;

    /// <summary>
    /// The trajectory that gives draw 0. Each draw is the last of <see cref="Thinning"/> trajectories.
    /// </summary>
    public int FirstKept;
    public int Thinning;
}
