namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Draws the shared parameters. A region that may be free has a second set of chains, and the two are mixed by their
/// evidence.
/// </summary>
internal sealed class SharedSampler
{
    private const int Chains = Draws.UsualChains;

    private readonly HierarchyOptions _options;
    private readonly double[] _identity;
    private readonly SharedChains _infected;
    private readonly SharedChains? _free;

    public SharedSampler(HierarchyProblem problem, GroupBatches batches)
    {
        _options = problem.Options;
        _identity = problem.Identity;
        var space = new SharedSpace(_options, problem.Tally);
        var posterior = new Target(
            space,
            Parameterisation.AllFor(space, problem.Distinct),
            batches.LogLikelihoods,
            Stream(StreamUse.InfectedRegion)
        );
        SharedChains? infected = SharedChains.Start(posterior, SearchBox.Divide(space, problem.Distinct));
        Require.That(
            infected is not null,
            "these counts are impossible under the priors, or the priors leave almost no chance that Se + Sp exceeds 1"
        );
        _infected = infected;
        OverlookIfAsked();
        if (_options.RegionFree > 0)
        {
            // Only the test matters in a free region, so the other parameters get stand-ins that are easy to sample.
            HierarchyOptions testAlone = _options with { Mu = 0.5, Psi = new(10, 1), Infected = 1 };
            var target = new Target(
                new(testAlone, problem.Tally),
                [new Parameterisation()],
                batches.FreeLogLikelihoods,
                Stream(StreamUse.FreeRegion)
            );
            _free = SharedChains.Start(target, [SearchBox.Everywhere]);
        }
    }

    /// <summary>Roughly the effective draws that one step gives.</summary>
    public double Efficiency => _infected.Adaptation.Efficiency;

    public bool HasMissedAMode => _infected.HasMissedAMode;

    /// <summary>Improves the proposal from the steps so far, and starts the chains again.</summary>
    public void Readapt()
    {
        _infected.Readapt();
        OverlookIfAsked();
    }

    /// <summary>The kept steps of each chain, one chain after another.</summary>
    public SharedDraw[] Draw(ChainPlan plan)
    {
        _infected.ExtendTo(plan.Steps);
        _free?.ExtendTo(plan.Steps);
        double freeProbability = FreeProbability();
        KeyedRandom random = Stream(StreamUse.ChoiceOfRegion);
        var draws = new SharedDraw[Chains * plan.KeptSteps];
        for (int place = 0; place < draws.Length; place++)
        {
            (int chain, int kept) = Math.DivRem(place, plan.KeptSteps);
            int step = kept * plan.Thinning;
            SharedPoint point = _infected.At(chain, step);
            bool isFree = _free is not null && random.Uniform() < freeProbability;
            draws[place] = new(isFree ? WithTestOf(_free!.At(chain, step), point) : point, isFree);
        }

        return draws;
    }

    private static SharedPoint WithTestOf(SharedPoint source, SharedPoint point) =>
        point with
        {
            Sensitivity = source.Sensitivity,
            Specificity = source.Specificity,
        };

    /// <summary>Posterior odds are prior odds times the ratio of the evidence.</summary>
    private double FreeProbability()
    {
        if (_free is null)
        {
            return 0;
        }

        double logPriorOdds = Math.Log(_options.RegionFree / (1 - _options.RegionFree));
        return Share.FromLogit(logPriorOdds + _free.LogEvidence - _infected.LogEvidence).Value;
    }

    private KeyedRandom Stream(StreamUse use) => new(_options.Seed, [(int)use, .. _identity]);

    private void OverlookIfAsked()
    {
        if (_options.OverlookedBox is { } name)
        {
            _infected.Adaptation.Overlook(name);
        }
    }
}
