namespace GpuPrev.Backends;

/// <summary>
/// Sizes the slices of a launch so that each ends well inside a display driver's watchdog, which on Windows is about
/// two seconds. A kernel's cost per index can jump between launches, so every launch starts from a slice that is safe
/// at the highest cost.
/// </summary>
/// <param name="residentThreads">How many threads the device runs at once.</param>
internal sealed class LaunchPacer(int residentThreads)
{
    private const double TargetSeconds = 0.05;

    /// <summary>One wave of threads. No thread does more than a few thousand steps.</summary>
    public int Slice { get; private set; } = Math.Max(residentThreads, 1024);

    public void Record(double seconds) =>
        Slice =
            (int)
                Math.Clamp(
                    Slice * Math.Min(TargetSeconds / Math.Max(seconds, 1e-9), 2),
                    1024,
                    Math.Max(residentThreads, 1024) * 16.0
                ) & ~255;
}
