namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>
/// A matrix M for which M M' is near the posterior's covariance, so that a momentum of standard normals suits every
/// direction. It is an arrowhead matrix: the first coordinates are independent given the rest, which are few and
/// dense.
/// </summary>
/// @first Where its numbers are.
/// @separate How many coordinates are of the first kind.
/// @dense How many of the second.
internal readonly struct Metric(int first, int separate, int dense)
{
    /// <summary>The separate coordinates' standard deviations, given the dense ones.</summary>
    public int Deviations => first;

    /// <summary>For each dense coordinate, each separate one's slope on it.</summary>
    public int Slopes => Deviations + separate;

    /// <summary>An upper triangular root of the dense ones' covariance, row by row.</summary>
    public int Root => Slopes + (separate * dense);

    public int End => Root + (dense * dense);

    /// <summary>Adds step · M' gradient to the momentum.</summary>
    [MethodImpl(Stage)]
    public void Kick<T, TMemory>(TMemory memory, ChainArrays chain, T step)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray gradient = chain.Gradient;
        StridedArray momentum = chain.Momentum;
        StridedArray carried = chain.Velocity;
        AddScaled(memory, momentum, gradient, step);
        for (int place = 0; place < dense; place++)
        {
            T ofSeparate = gradient.LongDot<T, TMemory>(memory, separate, Slopes + (place * separate));
            carried.Store(memory, place, gradient.Load<T, TMemory>(memory, separate + place) + ofSeparate);
            momentum.Add(
                memory,
                separate + place,
                step,
                carried.Dot<T, TMemory>(memory, 0, place + 1, Root + place, dense)
            );
        }
    }

    /// <summary>Adds step · M momentum to the position.</summary>
    [MethodImpl(Stage)]
    public void Drift<T, TMemory>(TMemory memory, ChainArrays chain, T step)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray position = chain.Position;
        StridedArray momentum = chain.Momentum;
        AddScaled(memory, position, momentum, step);
        for (int place = 0; place < dense; place++)
        {
            T velocity = momentum.Dot<T, TMemory>(
                memory,
                separate + place,
                dense - place,
                Root + (place * dense) + place,
                1
            );
            position.Add(memory, separate + place, step, velocity);
            position.AddMultiples(memory, separate, step * velocity, Slopes + (place * separate));
        }
    }

    /// <summary>For each separate coordinate, adds step times its deviation times an amount.</summary>
    [MethodImpl(Stage)]
    private void AddScaled<T, TMemory>(TMemory memory, StridedArray sums, StridedArray amounts, T step)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int count = separate;
        int deviations = Deviations;
        for (int place = 0; place < count; place++)
        {
            sums.Add(
                memory,
                place,
                step * T.Broadcast(memory, deviations + place),
                amounts.Load<T, TMemory>(memory, place)
            );
        }
    }
}
