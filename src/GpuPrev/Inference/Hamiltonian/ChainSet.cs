using System.Numerics;
using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Inference;

/// <summary>All the chains of one run: where they are, and how they move.</summary>
internal sealed class ChainSet<TDensity>
    where TDensity : unmanaged, IDensity
{
    /// <summary>The gradients of each chain, for each wanted draw, after which a run gives up.</summary>
    private const double MostGradientsPerDraw = 150;

    /// <summary>
    /// A small model may go on until each chain has done this many multiplications, which takes some seconds.
    /// </summary>
    private const double LeastWork = 1e10;

    /// <summary>A CPU warms up this many chains.</summary>
    private const int FewChains = 16;

    /// <summary>
    /// They branch into this many, which fill the vectors of 16 threads, if the model is large enough to repay that.
    /// </summary>
    private const int ManyChains = 128;

    private const long LeastWorkToBranch = 10_000;

    private readonly ChainRunner<TDensity> _runner;
    private readonly bool _mayBranch;
    private double _mostGradients;
    private double _gradients;

    public ChainSet(
        Executor executor,
        IHamiltonianModel<TDensity> model,
        int wantedDraws,
        long seed,
        Action<long>? progress
    )
    {
        const int UsualDraws = 2000;
        IsWide = executor.IsWide;
        _mayBranch = !IsWide && model.Work >= LeastWorkToBranch;
        _mostGradients = Math.Max(
            MostGradientsPerDraw * (IsWide ? UsualDraws : Math.Max(wantedDraws, UsualDraws)),
            LeastWork / model.Work
        );
        int[] key = new int[4];
        StreamKey.Write(seed, [(int)StreamUse.HamiltonianChains], key);
        int chains = ChainsFor(executor, model, wantedDraws);
        _runner = new(executor, model, key, _mayBranch ? ManyChains : chains, progress);

        // R-hat compares eight sets of neighbouring chains. Each set has a start of its own, as nested R-hat needs
        // (Margossian and others, 2024).
        var random = new KeyedRandom(seed, (int)StreamUse.HamiltonianStarts);
        double[][] starts = [.. Enumerable.Range(0, Draws.UsualChains).Select(_ => model.Start(random))];
        States = [.. Enumerable.Range(0, chains).Select(chain => starts[chain * starts.Length / chains])];
        Curvature = model.Adapt(starts);
    }

    /// <summary>Whether they are many and short, rather than few and long.</summary>
    public bool IsWide { get; }

    public int Count => States.Length;

    /// <summary>Each chain's last draw.</summary>
    public double[][] States { get; private set; }

    public Curvature Curvature { get; set; }

    public Tuning Tuning { get; set; } = new(StepSize: 0.3, TrajectoryLength: 1.6, Acceptance: 0.85);

    /// <summary>How many more trajectories they may run.</summary>
    public double Allowance => (_mostGradients - _gradients) / Tuning.LeapfrogSteps;

    public bool IsSpent => Allowance < 1;

    /// <summary>Whether each is one of several that went on from one warmed-up chain.</summary>
    public bool HaveBranched { get; private set; }

    /// <summary>Follows the warm-up.</summary>
    public void Branch()
    {
        const int Branches = ManyChains / FewChains;
        if (_mayBranch)
        {
            States = [.. States.SelectMany(state => Enumerable.Repeat(state, Branches))];
            _mostGradients = _gradients + ((_mostGradients - _gradients) / Branches);
            HaveBranched = true;
        }
    }

    /// <param name="window">How far they go.</param>
    /// <param name="gain">How quickly each adapts its step, or 0.</param>
    public WindowResult Move(Window window, double gain)
    {
        WindowResult result = _runner.Run(States, Curvature, Tuning, window, gain);
        States = result.Ends;

        _gradients += (double)window.Trajectories * Tuning.LeapfrogSteps;
        return result;
    }

    /// <summary>
    /// A card gets about two chains for each wanted draw, if it has the memory, and needs few draws of each.
    /// </summary>
    private static int ChainsFor(Executor executor, IHamiltonianModel<TDensity> model, int wantedDraws)
    {
        const int FewestWide = Draws.UsualChains * Draws.StepUnit;
        long chainBytes = sizeof(double) * ((10L * model.Outputs) + model.ScratchLength);
        long most = Math.Clamp(Math.Min(3L * wantedDraws, executor.BatchBytes / chainBytes), FewestWide, 1 << 17);
        return executor.IsWide ? 1 << BitOperations.Log2((ulong)most) : FewChains;
    }
}
