using GpuPrev.Kernels.Hamiltonian;
using MathNet.Numerics.Statistics;

namespace GpuPrev.Inference;

/// <summary>
/// Brings the chains to the posterior, and then tunes them. Between windows it pools what they all have seen, to set the
/// model's coordinates, the metric, the step and the trajectories' length.
/// </summary>
internal static class WarmUp
{
    /// <summary>Draws with a longer autocorrelation time are not worth storing, and are thinned.</summary>
    public const double LongestTime = 2.5;

    private const int MostChainsSeen = 256;

    private static readonly int[] TuningWindows = [16, 24, 40];

    /// <returns>The longest autocorrelation time, in trajectories.</returns>
    public static double Run<TDensity>(ChainSet<TDensity> chains, IHamiltonianModel<TDensity> model)
        where TDensity : unmanaged, IDensity
    {
        Approach(chains, model);
        double time = 1;
        foreach (int trajectories in TuningWindows)
        {
            time = Tune(chains, model, trajectories);
        }

        // A hard posterior shows itself by slow mixing, and gets longer windows to learn from.
        for (
            int trajectories = TuningWindows[^1];
            time > LongestTime && trajectories < 200 && !chains.IsSpent;
            trajectories += trajectories / 2
        )
        {
            time = Tune(chains, model, trajectories);
        }

        return time;
    }

    /// <summary>
    /// Short windows, until the density has stopped rising. A chain that falls far behind is replaced by another.
    /// </summary>
    private static void Approach<TDensity>(ChainSet<TDensity> chains, IHamiltonianModel<TDensity> model)
        where TDensity : unmanaged, IDensity
    {
        const int Trajectories = 7;
        const int FewestWindows = 4;
        const int MostWindows = 40;

        // A step that had to be tiny far from the mode would take long to grow again.
        const double LeastStep = 0.05;

        // A log density's standard deviation is about √(dimensions / 2).
        double reach = 20 + (8 * Math.Sqrt(model.Dimensions));
        double highest = double.NegativeInfinity;
        for (int window = 1; window <= MostWindows; window++)
        {
            WindowResult result = Move(chains, Trajectories, gain: 0.6);
            double before = highest;
            highest = result.LogDensities.Where(double.IsFinite).DefaultIfEmpty().Max();
            ILookup<bool, int> byKeepingUp = Enumerable
                .Range(0, chains.Count)
                .ToLookup(chain => result.LogDensities[chain] >= highest - reach);
            int[] keepingUp = [.. byKeepingUp[true].DefaultIfEmpty()];
            foreach (int chain in byKeepingUp[false])
            {
                chains.States[chain] = chains.States[keepingUp[(int)((long)chain * keepingUp.Length / chains.Count)]];
            }

            Learn(chains, model, result, keepingUp);
            chains.Tuning = chains.Tuning with { StepSize = Math.Max(chains.Tuning.StepSize, LeastStep) };
            if (window >= FewestWindows && highest < before + reach && keepingUp.Length > 0.9 * chains.Count)
            {
                return;
            }
        }
    }

    private static double Tune<TDensity>(ChainSet<TDensity> chains, IHamiltonianModel<TDensity> model, int trajectories)
        where TDensity : unmanaged, IDensity
    {
        WindowResult result = Move(chains, trajectories, gain: 0.2);
        double travelled = chains.Tuning.TrajectoryLength;
        double[][][] seen = Learn(chains, model, result, [.. Enumerable.Range(0, chains.Count)]);
        double time = Math.Max(
            LongestTimeOf(Array.ConvertAll(seen, chain => Array.ConvertAll(chain, model.Monitored))),
            1
        );

        // While chains diffuse, their time goes as the inverse square of the length.
        double growth = Math.Clamp(Math.Sqrt(time / model.AimedTime), 0.9, 2.5);
        chains.Tuning = chains.Tuning with
        {
            TrajectoryLength = Math.Clamp(travelled * growth, model.ShortestTrajectory, 100),
        };
        return time;
    }

    private static WindowResult Move<TDensity>(ChainSet<TDensity> chains, int trajectories, double gain)
        where TDensity : unmanaged, IDensity
    {
        int kept = chains.IsWide ? 2 : (trajectories * 2 / 3);
        return chains.Move(new(trajectories - kept, kept, Thinning: 1), gain);
    }

    /// <summary>
    /// Sets the coordinates, the metric and the step from some chains, and returns the draws that it used.
    /// </summary>
    private static double[][][] Learn<TDensity>(
        ChainSet<TDensity> chains,
        IHamiltonianModel<TDensity> model,
        WindowResult result,
        int[] keepingUp
    )
        where TDensity : unmanaged, IDensity
    {
        const double LongestStep = 1.2;
        int stride = Math.Max(keepingUp.Length / MostChainsSeen, 1);
        double[][][] seen =
        [
            .. keepingUp.Where((_, place) => place % stride == 0).Select(chain => result.Draws.Path(chain)),
        ];
        chains.Curvature = model.Adapt([.. seen.SelectMany(chain => chain)]);
        chains.Tuning = chains.Tuning with
        {
            StepSize = Math.Min(keepingUp.Select(chain => result.StepSizes[chain]).GeometricMean(), LongestStep),
        };
        return seen;
    }

    /// <summary>The longest of the figures' autocorrelation times, if each were a first-order autoregression.</summary>
    private static double LongestTimeOf(double[][][] watched)
    {
        double TimeOf(int figure)
        {
            double variance = watched.SelectMany(chain => chain, (_, draw) => draw[figure]).Variance();
            IEnumerable<double> Jumps(double[][] chain) =>
                chain.Zip(chain.Skip(1), (before, after) => after[figure] - before[figure]);
            double squareJump = watched.SelectMany(Jumps).Average(jump => jump * jump);
            return variance > 0 ? Math.Min((4 * variance / squareJump) - 1, 1000) : 1;
        }

        return Enumerable.Range(0, watched[0][0].Length).Max(TimeOf);
    }
}
