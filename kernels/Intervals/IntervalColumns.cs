namespace GpuPrev.Kernels.Intervals;

/// <summary>The columns of doubles that the interval kernels share, each <c>Stride</c> rows long.</summary>
internal readonly struct IntervalColumns(int stride)
{
    public const int Positive = 0;
    public const int Tested = 1;

    /// <summary>One less the level: the two tails together.</summary>
    public const int Alpha = 2;

    /// <summary>The normal quantile of 1 - alpha / 2.</summary>
    public const int NormalQuantile = 3;

    // A study size is that of the validation study, or 0 for none.
    public const int Sensitivity = 4;
    public const int SensitivityStudySize = 5;
    public const int SensitivityVariance = 6;
    public const int Specificity = 7;
    public const int SpecificityStudySize = 8;
    public const int SpecificityVariance = 9;
    public const int Inputs = 10;

    /// <summary>The limits of the true prevalence, before clipping.</summary>
    public const int Lower = 10;
    public const int Upper = 11;
    public const int Count = 12;

    public readonly int Stride = stride;

    [MethodImpl(Inline)]
    public T Read<T, TMemory>(TMemory memory, int column, int row)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => T.Load(memory, (column * Stride) + row);

    [MethodImpl(Inline)]
    public void WriteTrueLimits<T, TMemory>(TMemory memory, int row, T lower, T upper)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T.Store(memory, (Lower * Stride) + row, lower);
        T.Store(memory, (Upper * Stride) + row, upper);
    }

    [MethodImpl(Inline)]
    public void WriteApparentLimits<T, TMemory>(TMemory memory, int row, T lower, T upper)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T sensitivity = Read<T, TMemory>(memory, Sensitivity, row);
        T specificity = Read<T, TMemory>(memory, Specificity, row);
        WriteTrueLimits(
            memory,
            row,
            RoganGladen.Correct(lower, sensitivity, specificity),
            RoganGladen.Correct(upper, sensitivity, specificity)
        );
    }
}
