using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Inference;

/// <summary>What the sampler's host code needs of a model. A draw is the density's outputs at one point.</summary>
internal interface IHamiltonianModel<TDensity>
    where TDensity : unmanaged, IDensity
{
    TDensity Density { get; }

    Backends.Precision Precision { get; }

    int Dimensions { get; }

    int Outputs { get; }

    /// <summary>The outputs before this one only say where a chain is, and are not kept.</summary>
    int FirstResult => 0;

    /// <summary>The trajectories grow until the autocorrelation time is about this.</summary>
    double AimedTime => 1.3;

    /// <summary>A quarter of a turn, which gives a normal posterior independent draws.</summary>
    double ShortestTrajectory => 1.6;

    int ScratchLength { get; }

    /// <summary>Roughly the multiplications in one gradient.</summary>
    long Work { get; }

    /// <summary>
    /// The density's data, from the start of each buffer. The first four integers are left for the sampler.
    /// </summary>
    double[] Reals { get; }

    /// <inheritdoc cref="Reals"/>
    int[] Integers { get; }

    /// <summary>A draw at which chains may begin. Each call gives another.</summary>
    double[] Start(KeyedRandom random);

    /// <summary>Learns from some draws. It may change its coordinates, and with them its data.</summary>
    /// <returns>The posterior's curvature in those coordinates.</returns>
    Curvature Adapt(IReadOnlyList<double[]> draws);

    /// <summary>The coordinates of a draw.</summary>
    double[] PositionOf(double[] draw);

    /// <summary>The figures of a draw by whose mixing the trajectories' length is set.</summary>
    double[] Monitored(double[] draw);

    /// <summary>Turns the kept outputs of some draws into those of the model as it was stated. It may spoil them.</summary>
    Draws Restated(Draws kept) => kept;
}
