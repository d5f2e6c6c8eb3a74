using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Pools;

/// <summary>A lane's rows in a <see cref="FirthLayout"/>.</summary>
internal struct PoolRows<T>
    where T : unmanaged, ILane<T>
{
    public StridedArray Fields;
    public int Terms;
    public Fraction<T> TruePositive;
    public Fraction<T> FalsePositive;

    [MethodImpl(Inline)]
    public static PoolRows<T> At<TMemory>(TMemory memory, int tileStarts, int index)
        where TMemory : struct, IMemory
    {
        int tile = tileStarts + (index >> FirthLayout.TileRowsLog2);
        int start = memory.Integers(tile);
        int fields = (memory.Integers(tile + 1) - start) >> FirthLayout.TileRowsLog2;
        PoolRows<T> rows;
        rows.Fields = new(start + (index & (FirthLayout.TileRows - 1)), FirthLayout.TileRows);
        rows.Terms = (fields - FirthLayout.Terms) / PoolTerm.Length;
        T sensitivity = rows.Fields.Load<T, TMemory>(memory, FirthLayout.Sensitivity);
        T specificity = rows.Fields.Load<T, TMemory>(memory, FirthLayout.Specificity);
        rows.TruePositive = new(sensitivity, 1.0 - sensitivity);
        rows.FalsePositive = new(1.0 - specificity, specificity);
        return rows;
    }

    [MethodImpl(Inline)]
    public readonly T Size<TMemory>(TMemory memory, int term)
        where TMemory : struct, IMemory =>
        Fields.Load<T, TMemory>(memory, FirthLayout.Terms + (term * PoolTerm.Length) + PoolTerm.Size);

    [MethodImpl(Inline)]
    public readonly T Count<TMemory>(TMemory memory, int term)
        where TMemory : struct, IMemory =>
        Fields.Load<T, TMemory>(memory, FirthLayout.Terms + (term * PoolTerm.Length) + PoolTerm.Count);

    [MethodImpl(Stage)]
    public readonly T LogLikelihood<TMemory>(TMemory memory, T hazard)
        where TMemory : struct, IMemory
    {
        T sum = 0.0;
        for (int term = 0; term < Terms; term++)
        {
            sum += PoolTerm.LogLikelihood(
                Count(memory, term),
                Size(memory, term) * hazard,
                TruePositive,
                FalsePositive
            );
        }

        return sum;
    }
}
