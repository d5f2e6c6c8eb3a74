using GpuPrev.Backends;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using Lane = GpuPrev.Kernels.Lanes.SingleLane;

namespace GpuPrev.Tests.Gpu;

/// <summary>
/// Runs the single-precision kernels with a logarithm and an exponential that are as wrong as a GPU's may be.
/// </summary>
internal sealed class PerturbedWorkbench : WatchedWorkbench
{
    protected override void Run<TKernel>(TKernel kernel, int start, int end, Precision precision)
    {
        if (precision == Precision.Single)
        {
            Loop<TKernel, PerturbedLane>(kernel, start, end);
        }
        else
        {
            base.Run(kernel, start, end, precision);
        }
    }
}

/// <summary>
/// CUDA's bounds for the instructions behind __logf and __expf: 2^-21.41 absolute on [0.5, 2] and 3 ulp elsewhere; 2 +
/// |1.173 x| ulp. The whole error is applied, with a sign that holds over stretches of the argument, so that it cannot
/// average out.
/// </summary>
internal readonly record struct PerturbedLane(Lane Inner) : ILane<PerturbedLane>
{
    private const double Ulp = 1.0 / (1 << 23);

    public static int Count => 1;

    public static bool IsDouble => false;

    public static PerturbedLane Positions => 0.0;

    public static implicit operator PerturbedLane(double value) => new((Lane)value);

    public static PerturbedLane Log(PerturbedLane value)
    {
        double x = First(value);
        double exact = Math.Log(x);
        return exact + (Sign(x) * (x is >= 0.5 and <= 2 ? 3.59e-7 : 3 * Ulp * exact));
    }

    public static PerturbedLane Exp(PerturbedLane value)
    {
        double x = Math.Clamp(First(value), -80, 80);
        return Math.Exp(x) * (1 + (Sign(x) * (2 + Math.Floor(Math.Abs(1.173 * x))) * Ulp));
    }

    public static PerturbedLane operator +(PerturbedLane left, PerturbedLane right) => new(left.Inner + right.Inner);

    public static PerturbedLane operator -(PerturbedLane left, PerturbedLane right) => new(left.Inner - right.Inner);

    public static PerturbedLane operator *(PerturbedLane left, PerturbedLane right) => new(left.Inner * right.Inner);

    public static PerturbedLane operator /(PerturbedLane left, PerturbedLane right) => new(left.Inner / right.Inner);

    public static PerturbedLane operator <(PerturbedLane left, PerturbedLane right) => new(left.Inner < right.Inner);

    public static PerturbedLane operator >(PerturbedLane left, PerturbedLane right) => new(left.Inner > right.Inner);

    public static PerturbedLane operator <=(PerturbedLane left, PerturbedLane right) => new(left.Inner <= right.Inner);

    public static PerturbedLane operator >=(PerturbedLane left, PerturbedLane right) => new(left.Inner >= right.Inner);

    public static PerturbedLane operator &(PerturbedLane left, PerturbedLane right) => new(left.Inner & right.Inner);

    public static PerturbedLane operator |(PerturbedLane left, PerturbedLane right) => new(left.Inner | right.Inner);

    public static PerturbedLane operator ^(PerturbedLane left, PerturbedLane right) => new(left.Inner ^ right.Inner);

    public static PerturbedLane operator -(PerturbedLane value) => new(-value.Inner);

    public static PerturbedLane operator <<(PerturbedLane value, int count) => new(value.Inner << count);

    public static PerturbedLane operator >>>(PerturbedLane value, int count) => new(value.Inner >>> count);

    public static PerturbedLane AndNot(PerturbedLane mask, PerturbedLane excluded) =>
        new(Lane.AndNot(mask.Inner, excluded.Inner));

    public static PerturbedLane Select(PerturbedLane mask, PerturbedLane whenTrue, PerturbedLane whenFalse) =>
        new(Lane.Select(mask.Inner, whenTrue.Inner, whenFalse.Inner));

    public static PerturbedLane MultiplyAdd(PerturbedLane left, PerturbedLane right, PerturbedLane addend) =>
        new(Lane.MultiplyAdd(left.Inner, right.Inner, addend.Inner));

    public static PerturbedLane Min(PerturbedLane left, PerturbedLane right) => new(Lane.Min(left.Inner, right.Inner));

    public static PerturbedLane Max(PerturbedLane left, PerturbedLane right) => new(Lane.Max(left.Inner, right.Inner));

    public static PerturbedLane Abs(PerturbedLane value) => new(Lane.Abs(value.Inner));

    public static PerturbedLane Sqrt(PerturbedLane value) => new(Lane.Sqrt(value.Inner));

    public static PerturbedLane Floor(PerturbedLane value) => new(Lane.Floor(value.Inner));

    public static PerturbedLane AddBits(PerturbedLane left, PerturbedLane right) =>
        new(Lane.AddBits(left.Inner, right.Inner));

    public static bool Any(PerturbedLane mask) => Lane.Any(mask.Inner);

    public static PerturbedLane FromBits(ulong bits) => new(Lane.FromBits(bits));

    public static PerturbedLane WordsFrom(int first) => new(Lane.WordsFrom(first));

    public static PerturbedLane RotateWord(
        PerturbedLane word,
        [System.Diagnostics.CodeAnalysis.ConstantExpected] byte count
    ) => new(Lane.RotateWord(word.Inner, count));

    public static PerturbedLane Load<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Lane.Load(memory, offset));

    public static PerturbedLane Broadcast<TMemory>(TMemory memory, int offset)
        where TMemory : struct, IMemory => new(Lane.Broadcast(memory, offset));

    public static void Store<TMemory>(TMemory memory, int offset, PerturbedLane value)
        where TMemory : struct, IMemory => Lane.Store(memory, offset, value.Inner);

    public static PerturbedLane Lookup<TMemory>(TMemory memory, int table, PerturbedLane entry)
        where TMemory : struct, IMemory => new(Lane.Lookup(memory, table, entry.Inner));

    public static void Tally<TMemory>(TMemory memory, int histogram, PerturbedLane bin)
        where TMemory : struct, IMemory => Lane.Tally(memory, histogram, bin.Inner);

    public static double First(PerturbedLane value) => Lane.First(value.Inner);

    private static int Sign(double x) => ((BitConverter.SingleToInt32Bits((float)x) >> 16) & 2) - 1;
}
