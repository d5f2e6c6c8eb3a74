namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>
/// A matrix M for which M M' is near the posterior's covariance, so that a momentum of standard normals suits every
/// direction. It is an arrowhead matrix: the first coordinates are independent given the rest, which are few and
/// dense.
/// </summary>
/// <param name="first">Where its numbers are.</param>
/// <param name="separate">How many coordinates are of the first kind.</param>
/// <param name="dense">How many of the second.</param>
internal readonly struct Metric(int first, int separate, int dense)
{
    /// <summary>The separate coordinates' standard deviations, given the dense ones.</summary>
    public int Deviations => first;

    /// <summary>For each separate coordinate, its slope on each dense one.</summary>
    public int Slopes => Deviations + separate;

    /// <summary>An upper triangular root of the dense ones' covariance, row by row.</summary>
    public int Root => Slopes + (separate * dense);

    public int End => Root + (dense * dense);

    /// <summary>Adds step · M' gradient to the momentum, and spoils the gradient.</summary>
    [MethodImpl(Stage)]
    public void Kick<T, TMemory>(TMemory memory, ChainArrays chain, T step)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int place = 0; place < separate; place++)
        {
            chain.Momentum.Add(
                memory,
                place,
                step * T.Broadcast(memory, Deviations + place),
                chain.Gradient.Load<T, TMemory>(memory, place)
            );
        }

        for (int place = 0; place < dense; place++)
        {
            chain.Gradient.Add<T, TMemory>(
                memory,
                separate + place,
                1.0,
                chain.Gradient.Dot<T, TMemory>(memory, 0, separate, Slopes + place, dense)
            );
            chain.Momentum.Add(
                memory,
                separate + place,
                step,
                chain.Gradient.Dot<T, TMemory>(memory, separate, place + 1, Root + place, dense)
            );
        }
    }

    /// <summary>Adds step · M momentum to the position. The gradient's array holds the velocity meanwhile.</summary>
    [MethodImpl(Stage)]
    public void Drift<T, TMemory>(TMemory memory, ChainArrays chain, T step)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray velocities = chain.Gradient;
        for (int place = 0; place < dense; place++)
        {
            T velocity = chain.Momentum.Dot<T, TMemory>(
                memory,
                separate + place,
                dense - place,
                Root + (place * dense) + place,
                1
            );
            velocities.Store(memory, separate + place, velocity);
            chain.Position.Add(memory, separate + place, step, velocity);
        }

        for (int place = 0; place < separate; place++)
        {
            T carried = velocities.Dot<T, TMemory>(memory, separate, dense, Slopes + (place * dense), 1);
            T velocity = T.MultiplyAdd(
                T.Broadcast(memory, Deviations + place),
                chain.Momentum.Load<T, TMemory>(memory, place),
                carried
            );
            chain.Position.Add(memory, place, step, velocity);
        }
    }
}
