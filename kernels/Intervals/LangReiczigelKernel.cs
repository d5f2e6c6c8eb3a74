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

        T sensitivityVariance = columns.Read<T, TMemory>(memory, SensitivityVariance, index);
        T specificityVariance = columns.Read<T, TMemory>(memory, SpecificityVariance, index);
        T sensitivity = Adjust(
            columns.Read<T, TMemory>(memory, Sensitivity, index),
            columns.Read<T, TMemory>(memory, SensitivityStudySize, index),
            ref sensitivityVariance
        );
        T specificity = Adjust(
            columns.Read<T, TMemory>(memory, Specificity, index),
            columns.Read<T, TMemory>(memory, SpecificityStudySize, index),
            ref specificityVariance
        );
        T corrected = RoganGladen.Correct(apparent, sensitivity, specificity);

        // The shift is 2 z² (p var(Se) - (1 - p) var(Sp)).
        T skew = (corrected * sensitivityVariance) - ((1.0 - corrected) * specificityVariance);
        T centre = corrected + (z * z * 2.0 * skew);
        T youden = sensitivity + specificity - 1.0;
        T margin =
            z
            * RoganGladen.StandardError(apparent, tested, corrected, sensitivityVariance, specificityVariance, youden);
        columns.WriteTrueLimits(memory, index, centre - margin, centre + margin);
    }

    /// <summary>Adds one hit and one miss to a validation study. A prior is taken as it stands.</summary>
    [MethodImpl(Inline)]
    private static T Adjust<T>(T value, T studySize, ref T variance)
        where T : unmanaged, ILane<T>
    {
        T hasStudy = studySize > 0.0;
        T adjusted = T.Select(hasStudy, T.MultiplyAdd(value, studySize, 1.0) / (studySize + 2.0), value);
        variance = T.Select(hasStudy, adjusted * (1.0 - adjusted) / (studySize + 2.0), variance);
        return adjusted;
    }
}
