using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Backends;

/// <summary>Runs kernels on the host's vector lanes. Every width gives the same bits.</summary>
/// <param name="vectorBits">128, 256 or 512.</param>
/// <param name="threads">
/// How many threads share one launch. Jobs of many rows use one, and an executor per thread.
/// </param>
internal unsafe class CpuExecutor(int vectorBits, int threads = 1) : Executor
{
    private readonly nint[] _buffers = new nint[3];
    private readonly long[] _lengths = new long[3];

    public static int WidestBits
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            return Vector256.IsHardwareAccelerated ? 256 : 128;
        }
    }

    public override bool IsWide => false;

    /// <summary>About half of a core's second-level cache, for each thread.</summary>
    public override long BatchBytes => threads * (512L << 10);

    public override int Threads => threads;

    private bool HasPairs => vectorBits == 256 && Avx2.IsSupported;

    /// <summary>Vectors are paired only where that leaves no thread idle.</summary>
    public override int Lanes(Precision precision, int count)
    {
        int inVector = InVector(precision);
        bool arePaired = HasPairs && count >= 2 * inVector * threads;
        return IsWide ? count : Math.Min(arePaired ? 2 * inVector : inVector, count);
    }

    public override void Reserve(int doubles, int singles, int integers)
    {
        Grow(DoubleBuffer, 8L * doubles);
        Grow(SingleBuffer, 4L * singles);
        Grow(IntegerBuffer, 4L * integers);
    }

    public override void Write<TElement>(int offset, ReadOnlySpan<TElement> values) =>
        values.CopyTo(Buffer<TElement>()[offset..]);

    public override void Read<TElement>(int offset, Span<TElement> values) =>
        Buffer<TElement>().Slice(offset, values.Length).CopyTo(values);

    public override void Launch<TKernel>(TKernel kernel, int count, Precision precision = Precision.Double)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (threads == 1 || count < 2)
        {
            Run(kernel, 0, count, precision);
        }
        else
        {
            LaunchShared(kernel, count, precision);
        }
    }

    public override void Dispose()
    {
        for (int buffer = 0; buffer < _buffers.Length; buffer++)
        {
            Free(buffer);
        }
    }

    protected virtual void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
        where TKernel : unmanaged, IKernel
    {
        bool isDouble = precision == Precision.Double;
        switch (typeof(IVectorKernel).IsAssignableFrom(typeof(TKernel)) ? vectorBits : 0)
        {
            case 512 when isDouble:
                Loop<TKernel, Lanes512<double>>(kernel, start, end);
                break;
            case 512:
                Loop<TKernel, Lanes512<float>>(kernel, start, end);
                break;
            case 256 when isDouble && RunsInPairs(kernel, end - start, precision):
                Loop<TKernel, LanePair<double>>(kernel, start, end);
                break;
            case 256 when !isDouble && RunsInPairs(kernel, end - start, precision):
                Loop<TKernel, LanePair<float>>(kernel, start, end);
                break;
            case 256 when isDouble:
                Loop<TKernel, Lanes256<double>>(kernel, start, end);
                break;
            case 256:
                Loop<TKernel, Lanes256<float>>(kernel, start, end);
                break;
            case 128 when isDouble:
                Loop<TKernel, Lanes128<double>>(kernel, start, end);
                break;
            case 128:
                Loop<TKernel, Lanes128<float>>(kernel, start, end);
                break;
            case 0 when isDouble:
                Loop<TKernel, DoubleLane>(kernel, start, end);
                break;
            default:
                Loop<TKernel, SingleLane>(kernel, start, end);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    protected void Loop<TKernel, T>(TKernel kernel, int start, int end)
        where TKernel : unmanaged, IKernel
        where T : unmanaged, ILane<T>
    {
        byte* scratch = stackalloc byte[HostMemory.TileBytes + 64];
        nint alignedScratch = ((nint)scratch + 63) & ~63;
        var pointers = new HostMemory.Pointers(
            _buffers[DoubleBuffer],
            _buffers[SingleBuffer],
            _buffers[IntegerBuffer],
            alignedScratch
        );
        var memory = new HostMemory(&pointers);
        for (int index = start; index < end; index += T.Count)
        {
            kernel.Run<T, HostMemory>(memory, index);
        }
    }

    protected Span<TElement> Buffer<TElement>()
        where TElement : unmanaged
    {
        int buffer = BufferOf<TElement>();
        return new((void*)_buffers[buffer], (int)(_lengths[buffer] / sizeof(TElement)));
    }

    protected bool RunsInPairs<TKernel>(TKernel kernel, int count, Precision precision)
    {
        int inPair = 2 * InVector(precision);
        return HasPairs && kernel is IPairedKernel paired && paired.SideBySide >= inPair && count % inPair == 0;
    }

    private int InVector(Precision precision) => vectorBits / (precision == Precision.Double ? 64 : 32);

    private void LaunchShared<TKernel>(TKernel kernel, int count, Precision precision)
        where TKernel : unmanaged, IKernel
    {
        int part = Math.Max(count / (8 * threads), 1);
        // Whole cache lines, so that no two threads write to one; or whole vectors, where lines would leave a thread idle.
        int perLine = precision == Precision.Double ? 8 : 16;
        int unit =
            count >= perLine * threads || RunsInPairs(kernel, count, precision)
                ? perLine
                : Math.Min(InVector(precision), perLine);
        part = kernel is IVectorKernel ? (part + unit - 1) / unit * unit : part;
        ForEach((count + part - 1) / part, each =>
            Run(kernel, each * part, Math.Min((each + 1) * part, count), precision)
        );
    }

    private void Grow(int buffer, long bytes)
    {
        if (bytes > _lengths[buffer])
        {
            Free(buffer);
            _buffers[buffer] = (nint)NativeMemory.AlignedAlloc((nuint)bytes, 64);
            _lengths[buffer] = bytes;
        }
    }

    private void Free(int buffer)
    {
        NativeMemory.AlignedFree((void*)_buffers[buffer]);
        _buffers[buffer] = 0;
        _lengths[buffer] = 0;
    }
}

/// <summary>The host's buffers. It is one pointer wide so that it travels in a register.</summary>
internal readonly unsafe struct HostMemory(HostMemory.Pointers* pointers) : IMemory
{
    public const int TileBytes = Length * 24 * 64;
    private const int Length = 16;

    public int TileLength => Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double Doubles(int offset) => ref ((double*)pointers->Doubles)[offset];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref float Singles(int offset) => ref ((float*)pointers->Singles)[offset];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int Integers(int offset) => ref ((int*)pointers->Integers)[offset];

    /// <summary>Not atomic: the kernels that add run on one thread per executor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int offset, int amount) => Integers(offset) += amount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref TItem Tile<TItem>(ref TItem local, int position)
        where TItem : unmanaged
    {
        if (sizeof(TItem) * Length > TileBytes)
        {
            throw new InvalidOperationException("The tile's item has outgrown its scratch.");
        }

        return ref ((TItem*)pointers->Tile)[position];
    }

    public readonly record struct Pointers(nint Doubles, nint Singles, nint Integers, nint Tile);
}
