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

    /// <summary>A draw leaves out the outputs before this one.</summary>
    public int FirstOutput;

    /// <summary>How many elements each chain has for its draws.</summary>
    public int DrawsLength;

    /// <summary>The number of the launch's first chain among all of the run's, which names the streams too.</summary>
    public int FirstChain;

    /// <summary>The trajectory before which the host set the positions. Later ones know their gradient already.</summary>
    public int FirstOfWindow;
}
