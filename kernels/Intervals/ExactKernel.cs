using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>
/// The inversion of an exact binomial test, for the lower limit only: the upper one is its mirror image.
/// </summary>
internal interface IExactLimit
{
    /// <summary>
    /// The logit of the least p whose p-value exceeds <paramref name="alpha"/>, for a count above zero.
    /// </summary>
    static abstract T LowerLogit<T>(in BinomialTail<T> observed, T alpha, T normalQuantile)
        where T : unmanaged, ILane<T>;
}

/// <summary>Both limits of an exact method, mapped through Rogan-Gladen (Reiczigel and others, 2010).</summary>
internal readonly struct ExactKernel<TLimit>(IntervalColumns columns) : IPairedKernel
    where TLimit : struct, IExactLimit
{
    /// <summary>Only a small fraction of a count has a limit below this, where the search stops short.</summary>
    private const double Negligible = 1e-120;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T positive = columns.Read<T, TMemory>(memory, Positive, index);
        T tested = columns.Read<T, TMemory>(memory, Tested, index);
        T alpha = columns.Read<T, TMemory>(memory, Alpha, index);
        T z = columns.Read<T, TMemory>(memory, NormalQuantile, index);
        T lower = 0.0;
        T upper = 1.0;
        for (int side = 0; side < 2; side++)
        {
            T count = side == 0 ? positive : tested - positive;
            var observed = new BinomialTail<T>(T.Select(count > 0.0, count, 1.0), tested);
            var limit = Fraction<T>.FromLogit(TLimit.LowerLogit(observed, alpha, z));
            if (side == 0)
            {
                lower = T.Select((count > 0.0) & (limit.Value > Negligible), limit.Value, 0.0);
            }
            else
            {
                upper = T.Select(count > 0.0, limit.Complement, 1.0);
            }
        }

        columns.WriteApparentLimits(memory, index, lower, upper);
    }
}
