namespace GpuPrev.Backends;

/// <summary>
/// Sizes the slices of a launch so that each ends well inside a display driver's watchdog, which on Windows is about
/// two seconds. A slice is a whole number of waves: the threads of one wave run side by side, so fewer would take as
/// long. A kernel's cost per index can jump between launches, so every launch starts from one wave.
/// </summary>
/// <param name="wave">How many threads the device runs at once.</param>
internal sealed class LaunchPacer(int wave)
{
    private const double TargetSeconds = 0.05;
    private const int MostWaves = 16;

    private int _waves = 1;

    /// <summary>A small remainder goes with the last slice, since alone it would leave most of the card idle.</summary>
    public int NextSlice(int remaining) => remaining < (_waves + 0.5) * wave ? remaining : _waves * wave;

    public void Record(double seconds)
    {
        double growth = Math.Min(TargetSeconds / seconds, 2);
        _waves = (int)Math.Clamp(_waves * growth, 1, MostWaves);
    }
}
