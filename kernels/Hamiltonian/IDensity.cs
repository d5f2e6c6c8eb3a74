namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>A posterior for <see cref="HamiltonianKernel{TDensity}"/>: all that the sampler knows of a model.</summary>
internal interface IDensity
{
    /// <summary>
    /// Reads a chain's position, and writes its gradient and the outputs that a draw is to keep. Returns the log
    /// density, up to a constant, if <paramref name="wantsValue"/> is set; only the ends of a trajectory need it.
    /// </summary>
    T Evaluate<T, TMemory>(TMemory memory, ChainArrays chain, bool wantsValue)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory;
}
