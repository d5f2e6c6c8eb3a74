using static GpuPrev.Kernels.Intervals.IntervalColumns;

namespace GpuPrev.Kernels.Intervals;

/// <summary>The Rogan-Gladen estimate plus and minus z standard errors.</summary>
internal readonly struct WaldKernel(IntervalColumns columns) : IVectorKernel
{
    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T tested = columns.Read<T, TMemory>(memory, Tested, index);
        T apparent = columns.Read<T, TMemory>(memory, Positive, index) / tested;
        T sensitivity = columns.Read<T, TMemory>(memory, Sensitivity, index);
        T specificity = columns.Read<T, TMemory>(memory, Specificity, index);
        T corrected = RoganGladen.Correct(apparent, sensitivity, specificity);
        T margin =
            columns.Read<T, TMemory>(memory, NormalQuantile, index)
            * RoganGladen.StandardError(
                apparent,
                tested,
                corrected,
                columns.Read<T, TMemory>(memory, SensitivityVariance, index),
                columns.Read<T, TMemory>(memory, SpecificityVariance, index),
                sensitivity + specificity - 1.0
            );
        columns.WriteTrueLimits(memory, index, corrected - margin, corrected + margin);
    }
}
