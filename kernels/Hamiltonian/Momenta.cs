using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>A chain's momentum, which is standard normal.</summary>
internal static class Momenta
{
    /// <summary>Draws it afresh by Marsaglia's polar method, and returns its energy.</summary>
    [MethodImpl(Stage)]
    public static T Refresh<T, TMemory>(TMemory memory, ChainArrays chain, ref RandomStream<T> random)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        for (int place = 0; place < chain.Dimensions; place += 2)
        {
            T across = 1.0;
            T up = 1.0;
            T square = 2.0;
            for (T isOutside = square > 1.0; T.Any(isOutside); isOutside = square >= 1.0)
            {
                across = T.Select(isOutside, T.MultiplyAdd(random.NextUniform(isOutside), 2.0, -1.0), across);
                up = T.Select(isOutside, T.MultiplyAdd(random.NextUniform(isOutside), 2.0, -1.0), up);
                square = (across * across) + (up * up);
            }

            T scale = T.Sqrt(T.Max(T.Log(square) * -2.0 / square, 0.0));
            chain.Momentum.Store(memory, place, across * scale);
            if (place + 1 < chain.Dimensions)
            {
                chain.Momentum.Store(memory, place + 1, up * scale);
            }
        }

        return Energy<T, TMemory>(memory, chain);
    }

    [MethodImpl(Stage)]
    public static T Energy<T, TMemory>(TMemory memory, ChainArrays chain)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T squares = 0.0;
        for (int place = 0; place < chain.Dimensions; place++)
        {
            T momentum = chain.Momentum.Load<T, TMemory>(memory, place);
            squares = T.MultiplyAdd(momentum, momentum, squares);
        }

        return squares * 0.5;
    }
}
