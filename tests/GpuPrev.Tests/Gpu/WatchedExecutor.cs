using GpuPrev.Backends;

namespace GpuPrev.Tests.Gpu;

/// <summary>
/// Stands in for a GPU: many short chains on the host's lanes, with hooks to watch it or make it fail.
/// </summary>
internal class WatchedExecutor() : CpuExecutor(WidestBits)
{
    public Action<long> OnReserve { get; init; }

    public Action<(Type Kernel, Precision Precision)> OnLaunch { get; init; }

    public override bool IsWide => true;

    public override long BatchBytes => 64L << 20;

    /// <summary>A device's fresh memory holds anything, so this holds NaN and -1.</summary>
    public override void Reserve(int doubles, int singles, int integers)
    {
        OnReserve?.Invoke((8L * doubles) + (4L * singles) + (4L * integers));
        base.Reserve(doubles, singles, integers);
        Buffer<double>()[..doubles].Fill(double.NaN);
        Buffer<float>()[..singles].Fill(float.NaN);
        Buffer<int>()[..integers].Fill(-1);
    }

    public override void Launch<TKernel>(TKernel kernel, int count, Precision precision = Precision.Double)
    {
        OnLaunch?.Invoke((typeof(TKernel), precision));
        base.Launch(kernel, count, precision);
    }
}
