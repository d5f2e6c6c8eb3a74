namespace GpuPrev.Kernels.Melding;

/// <summary>
/// The columns of doubles for <see cref="MeldedKernel"/>, each <c>Stride</c> limits long, and its rule after them.
/// </summary>
internal readonly struct MeldedColumns(int stride)
{
    /// <summary>The mass below the limit.</summary>
    public const int Tail = 0;

    /// <summary>The normal quantile of one less that mass.</summary>
    public const int NormalQuantile = 1;

    // Three confidence distributions, each of the four fields below.
    public const int Apparent = 2;
    public const int Sensitivity = Apparent + Fields;
    public const int FalsePositive = Sensitivity + Fields;

    /// <summary>The result.</summary>
    public const int Limit = FalsePositive + Fields;

    public const int A = 0;
    public const int B = 1;
    public const int Offset = 2;
    public const int Scale = 3;
    private const int Fields = 4;

    public readonly int Stride = stride;

    public int Rule => (Limit + 1) * Stride;

    public int Length => Rule + (2 * MeldedKernel.Nodes);

    [MethodImpl(Inline)]
    public T Read<T, TMemory>(TMemory memory, int column, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => T.Load(memory, (column * Stride) + index);

    [MethodImpl(Stage)]
    public Term<T> ReadTerm<T, TMemory>(TMemory memory, int column, int index, T depth)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory =>
        Term<T>.Of(
            Read<T, TMemory>(memory, column + A, index),
            Read<T, TMemory>(memory, column + B, index),
            Read<T, TMemory>(memory, column + Offset, index),
            Read<T, TMemory>(memory, column + Scale, index),
            depth
        );
}
