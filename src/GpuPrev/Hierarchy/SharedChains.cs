using System.Runtime.CompilerServices;
using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Posterior;

namespace GpuPrev.Hierarchy;

/// <summary>
/// Independence Metropolis-Hastings on the shared parameters. No proposal depends on a chain's state, so the kernels weigh
/// thousands at once, and the chains are then walked through the weights. The proposal is fixed before any step is kept.
/// </summary>
/// <param name="space">The parameters and their priors.</param>
/// <param name="logLikelihood">The likelihood of many points at once.</param>
/// <param name="random">The stream.</param>
internal sealed class SharedChains(SharedSpace space, Func<SharedPoint[], double[]> logLikelihood, KeyedRandom random)
{
    private const int Chains = SeriesKernel.Chains;
    private const int WarmUpSteps = 32;
    private const int SearchPoints = 384;
    private const int RefiningPoints = 1536;
    private const int MostRounds = 100;

    private readonly List<SharedPoint>[] _paths = [.. Enumerable.Range(0, Chains).Select(_ => new List<SharedPoint>())];
    private readonly Candidate?[] _current = new Candidate?[Chains];
    private readonly List<(Candidate Point, double Weight)> _pool = [];
    private readonly List<Candidate?> _recent = [];
    private MixtureProposal _proposal = MixtureProposal.FromPrior(space);
    private double _logWeightSum = double.NegativeInfinity;
    private long _weights;

    /// <summary>The share of the last round's points that importance sampling would count as effective.</summary>
    public double Efficiency { get; private set; }

    /// <summary>The log of the mean weight, which estimates the marginal likelihood.</summary>
    public double LogEvidence => _logWeightSum - Math.Log(_weights);

    /// <summary>Moves the proposal from the prior to the posterior. Weights are raised to the largest power that leaves enough points to fit.</summary>
    /// <returns>False when no point has any likelihood.</returns>
    public bool Adapt()
    {
        for (int round = 0, refinements = 0, power = 0; round < MostRounds && refinements < 4; round++)
        {
            Candidate[] points = [.. Propose(power == 1 ? RefiningPoints : SearchPoints, 0).OfType<Candidate>()];
            double wanted = 12.0 * space.Dimensions;
            if (points.Length < 1.5 * wanted)
            {
                points = [.. points, .. Propose(16 * SearchPoints, 0).OfType<Candidate>()];
            }

            if (points.Length <= wanted)
            {
                return false;
            }

            double[] weights = Weights(points, 1);
            Efficiency = weights.Sum() / (power == 1 ? RefiningPoints : SearchPoints);
            if (power == 1 && Efficiency > 0.7)
            {
                break;
            }

            if (power == 1 && weights.Sum() >= wanted)
            {
                Refit(points, 3);
                refinements++;
                continue;
            }

            power = weights.Sum() >= wanted ? 1 : 0;
            _proposal = MixtureProposal.Fit(space, points, power == 1 ? weights : Tempered(points, wanted), 1, random);
        }

        return true;
    }

    /// <summary>Learns from the steps so far, and discards them.</summary>
    public void Readapt()
    {
        Refit([.. _recent.OfType<Candidate>()], 6);
        _recent.Clear();
        Array.ForEach(_paths, path => path.Clear());
        Array.Clear(_current);
        (_logWeightSum, _weights) = (double.NegativeInfinity, 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ExtendTo(int steps)
    {
        while (_paths[0].Count < steps)
        {
            int warmUp = _weights == 0 ? WarmUpSteps : 0, more = warmUp + Math.Min(steps - _paths[0].Count, 8192), starts = warmUp > 0 ? Chains : 0;
            Candidate?[] proposed = Propose(more * Chains, starts);
            for (int position = 0; position < proposed.Length; position++)
            {
                (int step, int chain) = Math.DivRem(position, Chains);
                if (proposed[position] is { } point && (_current[chain] is not { } current || Math.Log(random.Uniform()) < point.LogWeight - current.LogWeight))
                {
                    _current[chain] = point;
                }

                if (step >= warmUp)
                {
                    _paths[chain].Add((_current[chain] ?? Array.Find(_current, other => other is not null))?.Point ?? default);
                }
            }

            Record(proposed[starts..]);
        }
    }

    public SharedPoint At(int chain, int step) => _paths[chain][step];

    /// <summary>Weights to a power, scaled to sum to their effective number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Weights(Candidate[] points, double power)
    {
        double top = points.Max(point => point.LogWeight), sum = 0, squares = 0;
        double[] weights = new double[points.Length];
        for (int point = 0; point < points.Length; point++)
        {
            sum += weights[point] = Math.Exp(power * (points[point].LogWeight - top));
            squares += weights[point] * weights[point];
        }

        return Array.ConvertAll(weights, weight => weight * sum / squares);
    }

    private static double[] Tempered(Candidate[] points, double wanted)
    {
        double low = -30, high = 0;
        for (int step = 0; step < 9; step++)
        {
            (low, high) = Weights(points, Math.Exp((low + high) / 2)).Sum() >= wanted ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        return Weights(points, Math.Exp(low));
    }

    private void Record(Candidate?[] proposed)
    {
        double top = Math.Max(_logWeightSum, proposed.Max(point => point?.LogWeight) ?? -1e300);
        _logWeightSum = top + Math.Log(Math.Exp(_logWeightSum - top) + proposed.Sum(point => point is null ? 0 : Math.Exp(point.LogWeight - top)));
        _weights += proposed.Length;
        _recent.AddRange(proposed.Take(Math.Max(30_000 - _recent.Count, 0)));
    }

    /// <summary>Every round's points count, each round by its effective number.</summary>
    private void Refit(Candidate[] points, int parts)
    {
        if (points.Length > 0)
        {
            double[] weights = Weights(points, 1);
            weights = weights.Sum() < 12.0 * space.Dimensions ? Tempered(points, 12.0 * space.Dimensions) : weights;
            _pool.AddRange(points.Zip(weights).Where(each => each.Second > 0.005));
            _proposal = MixtureProposal.Fit(space, [.. _pool.Select(each => each.Point)], [.. _pool.Select(each => each.Weight)], parts, random);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate?[] Propose(int count, int dispersed)
    {
        var proposed = new Candidate?[count];
        var possible = new List<SharedPoint>(count);
        for (int position = 0; position < count; position++)
        {
            if ((proposed[position] = _proposal.Draw(random, position < dispersed)) is { } candidate)
            {
                possible.Add(candidate.Point);
            }
        }

        double[] logs = logLikelihood([.. possible]);
        for (int position = 0, next = 0; position < count; position++)
        {
            if (proposed[position] is { } candidate)
            {
                candidate.LogWeight += space.LogPrior(candidate.Plain) + logs[next++];
                proposed[position] = candidate.LogWeight is > -1e25 and < 1e25 ? candidate : null;
            }
        }

        return proposed;
    }
}
