using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>How long each chain runs, and which of its steps are kept.</summary>
/// <param name="KeptSteps">A whole number of batches.</param>
/// <param name="Thinning">One step in this many is kept.</param>
/// <param name="MostSteps">The cap on a chain's steps.</param>
internal readonly record struct ChainPlan(int KeptSteps, int Thinning, double MostSteps)
{
    /// <summary>
    /// Kept steps with a longer autocorrelation time than this make batch means understate the error.
    /// </summary>
    public const double LongestTime = 1.25 * SeriesKernel.BatchLength / Diagnostics.ShortestBatchInTimes;

    private const int FewestSteps = 8 * SeriesKernel.BatchLength;

    public int Steps => KeptSteps * Thinning;

    public bool IsCapped => Steps >= MostSteps;

    /// <summary>A short first run, since the proposal may prove to need more work.</summary>
    public static ChainPlan First(HierarchyOptions options, double wantedDraws, double efficiency)
    {
        const int MostFirstSteps = 2048;
        double mostProposals = options.MostProposals ?? Math.Clamp(150.0 * options.EffectiveDraws, 400_000, 8_000_000);
        double steps = wantedDraws / Math.Clamp(efficiency, 0.5, 1) / SeriesKernel.Chains;
        return new(WholeBatches(Math.Min(steps, MostFirstSteps)), Thinning: 1, mostProposals / SeriesKernel.Chains);
    }

    /// <summary>For chains that start again with a better proposal.</summary>
    public ChainPlan Restarted() =>
        this with
        {
            KeptSteps = WholeBatches(Math.Min(1.5 * Steps, MostSteps)),
            Thinning = 1,
        };

    /// <summary>Thinning keeps the batches long enough, and spares the groups draws that would add little.</summary>
    /// <param name="shortfall">The effective draws that are wanted, over those in hand.</param>
    /// <param name="time">The kept steps' autocorrelation time.</param>
    public ChainPlan Longer(double shortfall, double time)
    {
        int wantedThinning = time > LongestTime ? (int)Math.Ceiling(Thinning * time / 2) : Thinning;
        int thinning = Math.Min(wantedThinning, (int)(MostSteps / FewestSteps) + 1);
        double leastGrowth = thinning > Thinning ? 1 : 1.15;
        double steps = Math.Min(Steps * Math.Clamp(1.1 * shortfall, leastGrowth, 8), MostSteps);
        return this with { KeptSteps = WholeBatches(steps / thinning), Thinning = thinning };
    }

    private static int WholeBatches(double steps) =>
        Math.Max((int)Math.Ceiling(steps / SeriesKernel.BatchLength) * SeriesKernel.BatchLength, FewestSteps);
}
