namespace GpuPrev.Hierarchy.Sampling;

/// <summary>What is known of the posterior in each box, and the proposal that follows from it.</summary>
internal sealed class AdaptiveProposal
{
    private const int RefiningDraws = 1536;
    private const int MostRefinements = 4;
    private const double GoodEfficiency = 0.65;

    /// <summary>A box with less of the mass than this is left to the others' tails.</summary>
    private const double NegligibleMass = 1e-6;

    /// <summary>Any other gets at least this share of the proposals, in case its mass is underrated.</summary>
    private const double LeastShare = 0.015;

    private readonly Target _target;
    private readonly LocalProposal[] _locals;

    private AdaptiveProposal(Target target, LocalProposal[] locals)
    {
        _target = target;
        _locals = locals;
        Proposal = Combine();
    }

    public MixtureProposal Proposal { get; private set; }

    /// <summary>The share of the last round's draws that importance sampling would count as effective.</summary>
    public double Efficiency { get; private set; }

    /// <summary>
    /// The log of each box's unnormalised mass, as the search that was confined to it found. No chain has had a
    /// part in these.
    /// </summary>
    public IEnumerable<double> SearchedLogEvidence => _locals.Select(local => local.SearchedLogEvidence);

    /// <summary>
    /// Searches the whole space, then each box that this search did not end in, and refines the proposal. Null if
    /// no point has any mass.
    /// </summary>
    public static AdaptiveProposal? Find(Target target, SearchBox[] boxes)
    {
        if (TemperedSearch.Search(target, SearchBox.Everywhere, double.NegativeInfinity) is not { } overall)
        {
            return null;
        }

        LocalProposal SearchWithin(SearchBox box)
        {
            ImportanceSample found = overall.Within(box);
            bool isSearched = found.LogEvidence > overall.LogEvidence + Math.Log(0.6);
            return new(
                target,
                box,
                isSearched ? found : TemperedSearch.Search(target, box, overall.LogEvidence) ?? found
            );
        }

        var adaptation = new AdaptiveProposal(target, Array.ConvertAll(boxes, SearchWithin));
        adaptation.Refine();
        return adaptation;
    }

    /// <summary>A draw from the posterior within each box that has mass.</summary>
    public Candidate[] DrawStarts() => [.. WithMass().Select(each => each.Local.DrawStart())];

    /// <summary>
    /// Refits the proposal, with up to <paramref name="parts"/> components for each box and parameterisation.
    /// </summary>
    public void Learn(ImportanceSample sample, int parts)
    {
        foreach (LocalProposal local in _locals)
        {
            local.Add(sample.Within(local.Box));
        }

        foreach ((LocalProposal local, double mass) in WithMass())
        {
            local.Refit(mass > 0.01 ? parts : 1);
        }

        Proposal = Combine();
    }

    /// <summary>
    /// The proposal as it would be had one box been overlooked. It lets the diagnostics be tested.
    /// </summary>
    public void Overlook(string name)
    {
        IEnumerable<(LocalProposal Local, double Mass)> others = WithMass().Where(each => each.Local.Box.Name != name);
        Proposal = new([.. others.SelectMany(each => each.Local.Proposal.AsPart(each.Mass))]);
    }

    private void Refine()
    {
        for (int round = 0; round < MostRefinements; round++)
        {
            var sample = ImportanceSample.Of(_target.Propose(Proposal, RefiningDraws));
            Efficiency = sample.Efficiency;
            if (Efficiency > GoodEfficiency)
            {
                return;
            }

            Learn(sample, parts: 2 + round);
        }
    }

    private MixtureProposal Combine() =>
        new([.. WithMass().SelectMany(each => each.Local.Proposal.AsPart(each.Mass + LeastShare))]);

    /// <summary>The local proposals that matter, each with its share of the mass.</summary>
    private IEnumerable<(LocalProposal Local, double Mass)> WithMass()
    {
        LocalProposal[] fitted = Array.FindAll(_locals, local => local.HasEnoughDraws);
        double top = fitted.Max(local => local.LogEvidence);
        double[] masses = Array.ConvertAll(fitted, local => Math.Exp(local.LogEvidence - top));
        double total = masses.Sum();
        return fitted.Zip(masses.Select(mass => mass / total)).Where(each => each.Second > NegligibleMass);
    }
}
