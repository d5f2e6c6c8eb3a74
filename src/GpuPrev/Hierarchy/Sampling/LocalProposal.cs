namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// The candidates that have fallen in one box, the mass that they show, and a proposal fitted to them.
/// </summary>
internal sealed class LocalProposal
{
    /// <summary>The effective draws that support one more component in each parameterisation, for each dimension.</summary>
    private const double DrawsPerPart = 30;

    private readonly Target _target;
    private readonly List<WeightedCandidate> _pool = [];
    private MixtureProposal? _proposal;
    private int _rounds;

    public LocalProposal(Target target, SearchBox box, ImportanceSample searched)
    {
        _target = target;
        Box = box;
        SearchedLogEvidence = searched.LogEvidence;
        Add(searched);
    }

    public SearchBox Box { get; }

    public double SearchedLogEvidence { get; }

    /// <summary>The log of the unnormalised mass: the mean of every round's estimate.</summary>
    public double LogEvidence { get; private set; } = double.NegativeInfinity;

    /// <summary>Whether enough candidates have fallen here to fit a proposal.</summary>
    public bool HasEnoughDraws => PoolWeight > 2 * _target.Space.Dimensions;

    public MixtureProposal Proposal => _proposal ??= MixtureFit.Rough(_pool);

    private double PoolWeight => _pool.Sum(each => each.Weight);

    /// <summary>Every round's candidates count, each round by the draws that it is worth.</summary>
    public void Add(ImportanceSample sample)
    {
        if (sample.Count == 0)
        {
            return;
        }

        double logEvidence = sample.LogEvidence;
        double top = Math.Max(LogEvidence, logEvidence);
        double sum = (_rounds * Math.Exp(LogEvidence - top)) + Math.Exp(logEvidence - top);
        _rounds++;
        LogEvidence = top + Math.Log(sum / _rounds);
        _pool.AddRange(sample.ToLearnFrom(TemperedSearch.EnoughDraws(_target.Space)));
    }

    public void Refit(int mostParts)
    {
        int supported = (int)(PoolWeight / (DrawsPerPart * _target.Space.Dimensions));
        _proposal = MixtureFit.Fine(_pool, Math.Clamp(supported, 1, mostParts));
    }

    public Candidate DrawStart() => _pool[_target.Random.Pick([.. _pool.Select(each => each.Weight)])].Candidate;
}
