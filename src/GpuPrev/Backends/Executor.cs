using System.Buffers;
using System.Runtime.CompilerServices;
using GpuPrev.Kernels;

namespace GpuPrev.Backends;

[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "Naming",
    "CA1720",
    Justification = "These are the names of the precisions."
)]
internal enum Precision
{
    Double,
    Single,
}

/// <summary>
/// Three buffers and a way to run kernels on them: all that a back end is. One thread uses it at a time.
/// </summary>
internal abstract class Executor : IDisposable
{
    protected const int DoubleBuffer = 0;
    protected const int SingleBuffer = 1;
    protected const int IntegerBuffer = 2;

    private long _shrinkage = 1;

    public CancellationToken Cancellation { get; set; }

    /// <summary>Whether it wants thousands of short chains, as a GPU does, rather than a few long ones.</summary>
    public abstract bool IsWide { get; }

    /// <summary>How much memory one batch should take.</summary>
    public abstract long BatchBytes { get; }

    /// <summary>How many threads of the host share its launches, and may share the work round them.</summary>
    public virtual int Threads => 1;

    /// <summary>
    /// How many neighbours, of so many indices of an <see cref="IPairedKernel"/>, run as one: a vector or two on a CPU, and
    /// all of them on a GPU.
    /// </summary>
    public virtual int Lanes(Precision precision, int count) => count;

    /// <summary>Rounds an index range up to a whole number of the widest lanes.</summary>
    public static int Pad(int count) => (count + 15) & ~15;

    /// <summary>Makes room. What the buffers held before is lost.</summary>
    /// <exception cref="DeviceMemoryException">There is not enough.</exception>
    public abstract void Reserve(int doubles, int singles, int integers);

    /// <summary>Copies into the buffer of doubles, floats or integers.</summary>
    public abstract void Write<TElement>(int offset, ReadOnlySpan<TElement> values)
        where TElement : unmanaged;

    public abstract void Read<TElement>(int offset, Span<TElement> values)
        where TElement : unmanaged;

    public abstract void Launch<TKernel>(TKernel kernel, int count, Precision precision = Precision.Double)
        where TKernel : unmanaged, IKernel;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadReals(Precision precision, int offset, Span<double> values)
    {
        if (precision == Precision.Double)
        {
            Read(offset, values);
            return;
        }

        float[] singles = ArrayPool<float>.Shared.Rent(values.Length);
        Read(offset, singles.AsSpan(0, values.Length));
        for (int position = 0; position < values.Length; position++)
        {
            values[position] = singles[position];
        }

        ArrayPool<float>.Shared.Return(singles);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteReals(Precision precision, int offset, ReadOnlySpan<double> values)
    {
        if (precision == Precision.Double)
        {
            Write(offset, values);
            return;
        }

        float[] singles = ArrayPool<float>.Shared.Rent(values.Length);
        for (int position = 0; position < values.Length; position++)
        {
            singles[position] = (float)values[position];
        }

        Write<float>(offset, singles.AsSpan(0, values.Length));
        ArrayPool<float>.Shared.Return(singles);
    }

    /// <summary>As <see cref="Reserve"/>, for a kernel whose reals all have one precision.</summary>
    public void ReserveReals(Precision precision, int reals, int integers) =>
        Reserve(precision == Precision.Double ? reals : 0, precision == Precision.Double ? 0 : reals, integers);

    /// <summary>
    /// Calls <paramref name="run"/> with the start and length of each batch, and halves the batches from here on when
    /// memory runs out.
    /// </summary>
    public void InBatches(int count, long itemBytes, Action<int, int> run)
    {
        for (int start = 0; start < count; )
        {
            int length = (int)Math.Clamp(BatchBytes / _shrinkage / itemBytes, 1, count - start);
            try
            {
                run(start, length);
                start += length;
            }
            catch (DeviceMemoryException) when (length > 1)
            {
                _shrinkage = Math.Max(_shrinkage * 2, BatchBytes / itemBytes / (length / 2));
            }
        }
    }

    /// <summary>
    /// Does some independent pieces of the host's work. They may read and write its buffers, but launch nothing.
    /// </summary>
    public void ForEach(int count, Action<int> work)
    {
        if (Threads > 1 && count > 1)
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = Threads }, work);
            return;
        }

        for (int piece = 0; piece < count; piece++)
        {
            work(piece);
        }
    }

    public abstract void Dispose();

    /// <summary>The number of the buffer that holds a type of element.</summary>
    protected static int BufferOf<TElement>()
        where TElement : unmanaged =>
        default(TElement) switch
        {
            double => DoubleBuffer,
            float => SingleBuffer,
            _ => IntegerBuffer,
        };
}

internal sealed class DeviceMemoryException(string message, Exception? cause = null) : BackendException(message, cause);

/// <summary>The back end or device that the caller named is not there, or cannot be used.</summary>
internal sealed class DeviceAbsentException(string message) : BackendException(message);
