using System.Diagnostics;
using GpuPrev.Backends;

namespace GpuPrev.StandIn;

/// <summary>All that a job asked of a card, and the time that it spent on the host.</summary>
internal sealed class JobProfile
{
    /// <summary>A profiling library keeps its counts in static memory.</summary>
    private static readonly Lock OneAtATime = new();

    private TimeSpan _inLaunches;

    public List<LaunchProfile> Launches { get; } = [];

    public int Copies { get; private set; }

    public long CopiedBytes { get; private set; }

    /// <summary>Measured, on one thread. It includes a copy of each buffer, as a driver makes one too.</summary>
    public double HostSeconds { get; private set; }

    /// <param name="job">Runs with the options that it is given.</param>
    public static JobProfile Of(Action<RunOptions> job)
    {
        var profile = new JobProfile();
        var card = new Device(Backend.Cuda, 0, "profiler", Problem: null, () => new ProfilingExecutor(profile));
        lock (OneAtATime)
        {
            long began = Stopwatch.GetTimestamp();
            job(
                new()
                {
                    Backend = Backend.Cuda,
                    Threads = 1,
                    FindDevices = () => [card],
                }
            );
            profile.HostSeconds = (Stopwatch.GetElapsedTime(began) - profile._inLaunches).TotalSeconds;
        }

        return profile;
    }

    /// <summary>
    /// As <see cref="UnitCost"/> has them: the two figures that give the model's times on both a card whose doubles are
    /// quick, and one whose doubles are slow.
    /// </summary>
    public (double Slots, double Doubles) CardCosts()
    {
        (CardRates quick, CardRates slow) = (ModelCard.A100.Rates, ModelCard.Rtx4090.Rates);
        (double onQuick, double onSlow) = (ModelCard.A100.KernelSeconds(this), ModelCard.Rtx4090.KernelSeconds(this));

        // Each time is slots / singles + doubles / doubles.
        double excess = (onSlow * slow.Singles) - (onQuick * quick.Singles);
        double doubles = Math.Max(excess / ((slow.Singles / slow.Doubles) - (quick.Singles / quick.Doubles)), 0);
        return (Math.Max(onQuick - (doubles / quick.Doubles), 0) * quick.Singles, doubles);
    }

    public void AddCopy(long bytes)
    {
        Copies++;
        CopiedBytes += bytes;
    }

    public void AddLaunch(LaunchProfile launch, TimeSpan took)
    {
        Launches.Add(launch);
        _inLaunches += took;
    }
}
