using GpuPrev.Kernels.Hamiltonian;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// The posterior of several tests without a gold standard (Hui and Walter, 1980; Joseph, Gyorkos and Coupal, 1995).
/// Each variable has one coordinate and one figure.
/// </summary>
internal readonly struct MultitestDensity(MultitestLayout layout) : IDensity
{
    [MethodImpl(Stage)]
    public T Evaluate<T, TMemory>(TMemory memory, ChainArrays chain, bool wantsValue)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if (wantsValue)
        {
            chain.Position.CopyTo<T, TMemory>(memory, chain.Output, chain.Dimensions);
        }

        T logDensity = 0.0;
        for (int test = 0; test < layout.Tests; test++)
        {
            logDensity += TestVariables<T>.Forward(memory, layout, chain, test, wantsValue);
        }

        for (int health = 0; health < Classes; health++)
        {
            for (int pair = 0; pair < layout.Pairs; pair++)
            {
                logDensity += DependentPair<T>.Forward(memory, layout, chain, pair, health, wantsValue);
            }

            Patterns<T>.Multiply(memory, layout, chain, health);
        }

        if (layout.SharesPrior)
        {
            logDensity += SharedBeta<T>.Weigh(memory, layout, chain, wantsValue);
        }
        else
        {
            for (int population = 0; population < layout.Populations; population++)
            {
                logDensity += Patterns<T>.WeighAlone(memory, layout, chain, population, wantsValue);
            }
        }

        for (int health = 0; health < Classes; health++)
        {
            Patterns<T>.Gather(memory, layout, chain, health);
            for (int pair = 0; pair < layout.Pairs; pair++)
            {
                DependentPair<T>.Backward(memory, layout, chain, pair, health);
            }
        }

        for (int test = 0; test < layout.Tests; test++)
        {
            TestVariables<T>.Backward(memory, layout, chain, test);
        }

        return logDensity;
    }
}
