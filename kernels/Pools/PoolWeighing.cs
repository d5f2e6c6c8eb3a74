using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// The last stage of <see cref="Weighing{T}"/> for unequal pools. Their record has a flat factor for the apparent
/// prevalence, which only serves as a coordinate, so the whole likelihood is added here.
/// </summary>
internal static class PoolWeighing<T>
    where T : unmanaged, ILane<T>
{
    [MethodImpl(Stage)]
    public static void Weigh<TMemory>(TMemory memory, ref Proposal<T> local, int table, int terms)
        where TMemory : struct, IMemory
    {
        SettleTest(memory, ref local, table);
        for (int term = 0; term < terms; term++)
        {
            int place = table + ChainTable.Length + (term * PoolTerm.Length);
            T size = T.Broadcast(memory, place + PoolTerm.Size);
            T count = T.Broadcast(memory, place + PoolTerm.Count);
            if (T.Any(count > 0.0))
            {
                AddPositives(memory, ref local, size, count);
            }
            else
            {
                AddNegatives(memory, ref local, size, -count);
            }
        }
    }

    /// <summary>
    /// Leaves Se in the first variable and the false-positive rate in the second, whatever the parameterisation.
    /// </summary>
    [MethodImpl(Stage)]
    private static void SettleTest<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        var sensitivity = Factor<T>.Read(memory, table + ChainTable.Inputs + Record.Sensitivity);
        var falsePositive = Factor<T>.Read(memory, table + ChainTable.Inputs + Record.FalsePositive);
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.First.Proportion = Fraction<T>.Select(
                point.Parameterisation.SolvesSensitivity,
                sensitivity.Place(point.Solved),
                point.First.Proportion
            );
            point.Second.Proportion = Fraction<T>.Select(
                point.Parameterisation.SolvesFalsePositive,
                falsePositive.Place(point.Solved),
                point.Second.Proportion
            );
            point.Hazard = Pooling.Hazard(new Fraction<T>(point.Prevalence, 1.0 - point.Prevalence));
        }
    }

    [MethodImpl(Stage)]
    private static void AddPositives<TMemory>(TMemory memory, ref Proposal<T> local, T size, T pools)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.LogWeight += PoolTerm.OfPositives(
                pools,
                size * point.Hazard,
                point.First.Proportion,
                point.Second.Proportion
            );
        }
    }

    [MethodImpl(Stage)]
    private static void AddNegatives<TMemory>(TMemory memory, ref Proposal<T> local, T size, T pools)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            point.LogWeight += PoolTerm.OfNegatives(
                pools,
                size * point.Hazard,
                point.First.Proportion,
                point.Second.Proportion
            );
        }
    }
}
