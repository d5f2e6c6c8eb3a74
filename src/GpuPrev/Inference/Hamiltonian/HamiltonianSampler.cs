using GpuPrev.Backends;
using GpuPrev.Kernels.Hamiltonian;

namespace GpuPrev.Inference;

/// <summary>Warms chains up, and then draws from them. Nothing adapts while draws are kept.</summary>
internal sealed class HamiltonianSampler<TDensity, TResult> : ISampler<TResult>
    where TDensity : unmanaged, IDensity
{
    private const int MostRounds = 10;

    /// <summary>Fewer would not measure the autocorrelation time well.</summary>
    private const int FewestDraws = 4096;

    /// <summary>A large model has many rows, the worst of which would often call for a second round.</summary>
    private const int FewestDrawsOfMany = 5120;

    /// <summary>An estimate of the effective draws errs by about a tenth, and the worst of many is taken.</summary>
    private const double Margin = 1.4;

    /// <summary>
    /// A trajectory often ends as far from the centre as it began, so variances mix more slowly than means. Among thousands of
    /// quantities, one then fails its R-hat by chance in a short run. Up to this R-hat, the run just goes on.
    /// </summary>
    private const double HighestChanceRHat = 1.03;

    private readonly ChainSet<TDensity> _chains;
    private readonly DrawsReader<TResult> _read;
    private readonly int _wantedDraws;
    private readonly IHamiltonianModel<TDensity> _model;

    /// <summary>The autocorrelation time, in trajectories.</summary>
    private double _time;
    private int _thinning;
    private int _rounds;
    private Draws? _kept;

    /// <summary>How much the draws so far are to be thinned, to match the next ones.</summary>
    private int _thinningOfKept = 1;

    /// <param name="executor">Where to run.</param>
    /// <param name="model">The model.</param>
    /// <param name="options">The seed, and the effective draws that are wanted.</param>
    /// <param name="read">Makes the result.</param>
    /// <param name="progress">Is told how many trajectories each chain has run.</param>
    public HamiltonianSampler(
        Executor executor,
        IHamiltonianModel<TDensity> model,
        ISamplingOptions options,
        DrawsReader<TResult> read,
        Action<long>? progress = null
    )
    {
        _chains = new(executor, model, options.EffectiveDraws, options.Seed, progress);
        _read = read;
        _wantedDraws = options.EffectiveDraws;
        _model = model;
        _time = WarmUp.Run(_chains, model);
        _thinning = ThinningFor(_time);
        _chains.Branch();
    }

    public Sampled<TResult> Sample()
    {
        int had = _kept is null ? 0 : _kept.Steps / _thinningOfKept;
        int steps = StepsFor(_time / _thinning, had) - had;
        int discarded =
            had > 0 ? 0
            : _chains.IsWide ? 8
            : _chains.HaveBranched ? 2
            : 0;
        int affordable = (int)Math.Min(Math.Ceiling(_chains.Allowance / (discarded + steps)), _thinning);
        _thinning = Math.Max(affordable, 1);

        WindowResult run = _chains.Move(
            new(discarded * _thinning, steps, _thinning) { FirstOutput = _model.FirstResult },
            gain: 0
        );
        Draws drawn = _model.Restated(run.Draws);
        _kept?.Continue(_thinningOfKept, drawn);
        _kept ??= drawn;
        _thinningOfKept = 1;
        _rounds++;

        (TResult result, Mixing mixing) = _read(_chains.HaveBranched ? _kept.Gathered() : _kept);
        return new(result, mixing, _wantedDraws, run.Divergences);
    }

    public bool PlanMore(Sampled<TResult> last)
    {
        double keptTime = (double)_kept!.Chains * _kept.Steps / last.Mixing.FewestEffective;
        if (_rounds == MostRounds || _chains.IsSpent || double.IsNaN(keptTime))
        {
            return false;
        }

        _time = Math.Max(keptTime * _thinning, _time);
        if (last.Divergences > 0 || !(last.Mixing.HighestRHat < HighestChanceRHat))
        {
            // These draws may be biased, so they are dropped.
            _chains.Tuning = _chains.Tuning with
            {
                StepSize = _chains.Tuning.StepSize * (last.Divergences > 0 ? 0.55 : 1),
            };
            _time *= last.Mixing.AreMixed ? 1 : 1.5;
            _thinning = ThinningFor(_time);
            _kept = null;
        }
        else if (!last.Mixing.AreMixed || (!_chains.IsWide && keptTime > WarmUp.LongestTime))
        {
            _thinningOfKept = Math.Max(ThinningFor(keptTime), 2);
            _thinning *= _thinningOfKept;
        }

        return true;
    }

    /// <summary>
    /// Long chains are thinned until few of the draws that they store are wasted, and short ones to about independence.
    /// </summary>
    private int ThinningFor(double time) => (int)Math.Ceiling(time / (_chains.IsWide ? 1 : 0.75 * WarmUp.LongestTime));

    /// <summary>How many draws each chain should have, which is more than it had.</summary>
    private int StepsFor(double keptTime, int had)
    {
        double draws = Math.Max(
            Margin * _wantedDraws * Math.Max(keptTime, 1),
            _chains.IsWide ? 0
                : _chains.HaveBranched ? FewestDrawsOfMany
                : FewestDraws
        );
        double steps = Math.Max(draws / _chains.Count, had + 1);
        return _chains.IsWide || _chains.HaveBranched ? (int)Math.Ceiling(steps) : Draws.WholeSteps(steps);
    }
}
