using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>Lang and Reiczigel (2014): Wald's limits on adjusted counts, shifted for the skew of Se and Sp.</summary>
internal readonly struct LangReiczigelKernel(IntervalColumns columns) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T z = columns.Read<T, TMemory>(memory, NormalQuantile, index);
        T tested = columns.Read<T, TMemory>(memory, Tested, index) + (z * z);
        T apparent = (columns.Read<T, TMemory>(memory, Positive, index) + (z * z * 0.5)) / tested;
        T sensitivity = Adjust<T, TMemory>(memory, Sensitivity, index, out T sensitivityVariance);
        T specificity = Adjust<T, TMemory>(memory, Specificity, index, out T specificityVariance);
        T corrected = RoganGladen.Correct(apparent, sensitivity, specificity);
        T centre = corrected + (z * z * 2.0 * ((corrected * sensitivityVariance) - ((1.0 - corrected) * specificityVariance)));
        T margin = z * RoganGladen.StandardError(apparent, tested, corrected, sensitivityVariance, specificityVariance, sensitivity + specificity - 1.0);
        columns.WriteTrueLimits(memory, index, centre - margin, centre + margin);
    }

    /// <summary>Adds one hit and one miss to a validation study. A prior is taken as it stands.</summary>
    [MethodImpl(Inline)]
    private T Adjust<T, TMemory>(TMemory memory, int column, int index, out T variance)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T value = columns.Read<T, TMemory>(memory, column, index), size = columns.Read<T, TMemory>(memory, column + 1, index);
        T adjusted = T.Select(size > 0.0, T.MultiplyAdd(value, size, 1.0) / (size + 2.0), value);
        variance = T.Select(size > 0.0, adjusted * (1.0 - adjusted) / (size + 2.0), columns.Read<T, TMemory>(memory, column + 2, index));
        return adjusted;
    }
}
