using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Independence Metropolis-Hastings on the shared parameters. No proposal depends on a chain's state, so the kernels
/// weigh thousands at once, and the chains are then walked through the weights. The proposal is fixed before any step
/// is kept.
/// </summary>
internal sealed class SharedChains
{
    private const int Chains = Draws.UsualChains;
    private const int WarmUpSteps = 32;
    private const int MostStepsAtOnce = 8192;
    private const int MostRemembered = 20_000;

    private readonly Target _target;
    private readonly AdaptiveProposal _adaptation;
    private readonly SearchBox[] _boxes;
    private readonly List<SharedPoint>[] _paths = [.. Enumerable.Range(0, Chains).Select(_ => new List<SharedPoint>())];
    private readonly (Candidate Candidate, double LogWeight)[] _states = new (Candidate, double)[Chains];
    private readonly List<Candidate?> _remembered = [];
    private readonly long[] _visits;
    private double _logWeightSum;
    private long _proposals;

    private SharedChains(Target target, AdaptiveProposal adaptation, SearchBox[] boxes)
    {
        _target = target;
        _adaptation = adaptation;
        _boxes = boxes;
        _visits = new long[boxes.Length];
    }

    public AdaptiveProposal Adaptation => _adaptation;

    /// <summary>The log of the mean weight, which estimates the marginal likelihood.</summary>
    public double LogEvidence => _logWeightSum - Math.Log(_proposals);

    /// <summary>
    /// Whether the chains have all but passed over a box in which its own search found mass. R-hat cannot see a
    /// mode that no chain is in. A search's figure is rough, so only a threefold shortfall counts.
    /// </summary>
    public bool HasMissedAMode
    {
        get
        {
            const double SmallestMode = 0.01;
            double steps = _visits.Sum();
            IEnumerable<double> searchedShares = _adaptation.SearchedLogEvidence.Select(logMass =>
                Math.Exp(logMass - LogEvidence)
            );
            return searchedShares
                .Zip(_visits, (share, visits) => share > SmallestMode && visits / steps < share / 3)
                .Contains(true);
        }
    }

    /// <summary>Finds the posterior, and fits a proposal to it. Null if no point has any mass.</summary>
    public static SharedChains? Start(Target target, SearchBox[] boxes) =>
        AdaptiveProposal.Find(target, boxes) is { } adaptation ? new(target, adaptation, boxes) : null;

    public SharedPoint At(int chain, int step) => _paths[chain][step];

    /// <summary>Learns from the steps so far, and discards them.</summary>
    public void Readapt()
    {
        _adaptation.Learn(ImportanceSample.Of(_remembered), parts: 6);
        _remembered.Clear();
        Array.ForEach(_paths, path => path.Clear());
        Array.Clear(_visits);
    }

    public void ExtendTo(int steps)
    {
        if (_paths[0].Count == 0)
        {
            WarmUp();
        }

        while (_paths[0].Count < steps)
        {
            Walk(Math.Min(steps - _paths[0].Count, MostStepsAtOnce), keepsSteps: true);
        }
    }

    /// <summary>
    /// The chains start in different boxes. One that starts in a mode which the proposal misses stays there, and
    /// R-hat shows it.
    /// </summary>
    private void WarmUp()
    {
        Candidate[] starts = _adaptation.DrawStarts();
        for (int chain = 0; chain < Chains; chain++)
        {
            Candidate start = starts[chain % starts.Length];
            _states[chain] = (start, start.LogPosterior - _adaptation.Proposal.LogDensity(start));
        }

        _logWeightSum = double.NegativeInfinity;
        _proposals = 0;
        Walk(WarmUpSteps, keepsSteps: false);
    }

    /// <summary>A proposal is accepted with probability min(1, its weight / the current weight).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(int steps, bool keepsSteps)
    {
        Candidate?[] proposed = _target.Propose(_adaptation.Proposal, steps * Chains);
        for (int place = 0; place < proposed.Length; place++)
        {
            int chain = place % Chains;
            if (
                proposed[place] is { } candidate
                && Math.Log(_target.Random.Uniform()) < candidate.LogWeight - _states[chain].LogWeight
            )
            {
                _states[chain] = (candidate, candidate.LogWeight);
            }

            if (keepsSteps)
            {
                Keep(chain, _states[chain].Candidate);
            }
        }

        Remember(proposed);
    }

    private void Keep(int chain, Candidate state)
    {
        _paths[chain].Add(state.Point);
        for (int box = 0; box < _boxes.Length; box++)
        {
            _visits[box] += _boxes[box].Contains(state.Plain) ? 1 : 0;
        }
    }

    private void Remember(Candidate?[] proposed)
    {
        double logSum = ImportanceSample.Of(proposed).LogEvidence + Math.Log(proposed.Length);
        double top = Math.Max(Math.Max(_logWeightSum, logSum), -1e300);
        _logWeightSum = top + Math.Log(Math.Exp(_logWeightSum - top) + Math.Exp(logSum - top));
        _proposals += proposed.Length;
        _remembered.AddRange(proposed.Take(MostRemembered - _remembered.Count));
    }
}
