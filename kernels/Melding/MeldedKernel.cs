using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Melding;

/// <summary>
/// A lower melded limit (Bayer, Fay and Graubard, 2023), by quadrature. With P, S and F the confidence distributions of
/// the apparent prevalence, Se and 1 - Sp, it is the t at which P ≤ t S + (1 - t) F has the tail's probability. An
/// upper limit is the lower one of the negatives, taken from 1. One index per limit.
/// </summary>
internal readonly struct MeldedKernel(MeldedColumns columns) : IVectorKernel
{
    public const int Nodes = 24;

    /// <summary>The mass that each distribution leaves out is below the tail's by the exponential of this.</summary>
    private const double ExtraDepth = 12;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T tail = columns.Read<T, TMemory>(memory, MeldedColumns.Tail, index);
        T z = columns.Read<T, TMemory>(memory, MeldedColumns.NormalQuantile, index);
        T depth = ExtraDepth - Functions.Log(tail);
        Term<T> apparent = columns.ReadTerm(memory, MeldedColumns.Apparent, index, depth);
        Term<T> sensitivity = columns.ReadTerm(memory, MeldedColumns.Sensitivity, index, depth);
        Term<T> falsePositive = columns.ReadTerm(memory, MeldedColumns.FalsePositive, index, depth);

        var search = new LimitSearch<T>(apparent, sensitivity, falsePositive, tail, z);
        while (search.Continues)
        {
            Fraction<T> prevalence = search.Prevalence;
            var withHealthy = new Convolution<T, Below<T>>(
                new(apparent),
                falsePositive.Times(prevalence.Complement),
                columns.Rule
            );
            var withAll = new Convolution<T, Convolution<T, Below<T>>>(
                withHealthy,
                sensitivity.Times(prevalence.Value),
                columns.Rule
            );
            search.Step(withAll.At(memory, 0.0, search.Open));
        }

        T.Store(memory, (MeldedColumns.Limit * columns.Stride) + index, search.Prevalence.Value);
    }
}
