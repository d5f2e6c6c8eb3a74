namespace GpuPrev.Hierarchy.Sampling;

/// <summary>How long each chain runs, and which of its steps are kept.</summary>
/// <param name="KeptSteps">A multiple of <see cref="Draws.StepUnit"/>.</param>
/// <param name="Thinning">One step in this many is kept.</param>
/// <param name="MostSteps">The cap on a chain's steps.</param>
internal readonly record struct ChainPlan(int KeptSteps, int Thinning, double MostSteps)
{
    /// <summary>
    /// Each kept step costs a draw of every group, so steps with a longer autocorrelation time than this are thinned.
    /// </summary>
    public const double LongestTime = 10.0 / 3;

    private const int FewestSteps = 8 * Draws.StepUnit;

    public int Steps => KeptSteps * Thinning;

    public bool IsCapped => Steps >= MostSteps;

    /// <summary>A short first run, since the proposal may prove to need more work.</summary>
    public static ChainPlan First(HierarchyOptions options, double wantedDraws, double efficiency)
    {
        const int MostFirstSteps = 2048;
        double mostProposals = options.MostProposals ?? Math.Clamp(150.0 * options.EffectiveDraws, 400_000, 8_000_000);
        double steps = wantedDraws / Math.Clamp(efficiency, 0.5, 1) / Draws.UsualChains;
        return new(WholeUnits(Math.Min(steps, MostFirstSteps)), Thinning: 1, mostProposals / Draws.UsualChains);
    }

    /// <summary>For chains that start again with a better proposal.</summary>
    public ChainPlan Restarted() =>
        this with
        {
            KeptSteps = WholeUnits(Math.Min(1.5 * Steps, MostSteps)),
            Thinning = 1,
        };

    /// <summary>Thinning spares the groups draws that would add little.</summary>
    /// <param name="shortfall">The effective draws that are wanted, over those in hand.</param>
    /// <param name="time">The kept steps' autocorrelation time.</param>
    public ChainPlan Longer(double shortfall, double time)
    {
        int wantedThinning = time > LongestTime ? (int)Math.Ceiling(Thinning * time / 2) : Thinning;
        int thinning = Math.Min(wantedThinning, (int)(MostSteps / FewestSteps) + 1);
        double leastGrowth = thinning > Thinning ? 1 : 1.15;
        double steps = Math.Min(Steps * Math.Clamp(1.1 * shortfall, leastGrowth, 8), MostSteps);
        return this with { KeptSteps = WholeUnits(steps / thinning), Thinning = thinning };
    }

    private static int WholeUnits(double steps) => Math.Max(Draws.WholeSteps(steps), FewestSteps);
}
