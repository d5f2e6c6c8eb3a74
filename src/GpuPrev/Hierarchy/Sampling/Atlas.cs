namespace GpuPrev.Hierarchy.Sampling;

/// <summary>What is known of the posterior in each territory, and the proposal that follows from it.</summary>
internal sealed class Atlas
{
    private const int RefiningDraws = 1536;
    private const int MostRefinements = 4;
    private const double GoodEfficiency = 0.65;

    /// <summary>A territory with less of the mass than this is left to the others' tails.</summary>
    private const double NegligibleMass = 1e-6;

    /// <summary>Any other gets at least this share of the proposals, in case its mass is underrated.</summary>
    private const double LeastShare = 0.015;

    private readonly Target _target;
    private readonly Province[] _provinces;

    private Atlas(Target target, Province[] provinces)
    {
        _target = target;
        _provinces = provinces;
        Proposal = Combine();
    }

    public MixtureProposal Proposal { get; private set; }

    /// <summary>The share of the last round's draws that importance sampling would count as effective.</summary>
    public double Efficiency { get; private set; }

    /// <summary>
    /// The log of each territory's unnormalised mass, as the search that was confined to it found. No chain has had a
    /// part in these.
    /// </summary>
    public IEnumerable<double> ScoutedLogEvidence => _provinces.Select(province => province.ScoutedLogEvidence);

    /// <summary>
    /// Searches the whole space, then each territory that this search did not end in, and refines the proposal. Null if
    /// no point has any mass.
    /// </summary>
    public static Atlas? Survey(Target target, Territory[] territories)
    {
        if (Scout.Search(target, Territory.Everywhere, double.NegativeInfinity) is not { } overall)
        {
            return null;
        }

        Province Explore(Territory territory)
        {
            ImportanceSample found = overall.Within(territory);
            bool isExplored = found.LogEvidence > overall.LogEvidence + Math.Log(0.6);
            return new(
                target,
                territory,
                isExplored ? found : Scout.Search(target, territory, overall.LogEvidence) ?? found
            );
        }

        var atlas = new Atlas(target, Array.ConvertAll(territories, Explore));
        atlas.Refine();
        return atlas;
    }

    /// <summary>A draw from the posterior within each territory that has mass.</summary>
    public Candidate[] DrawStarts() => [.. Inhabited().Select(each => each.Province.DrawStart())];

    /// <summary>
    /// Refits the proposal, with up to <paramref name="parts"/> components for each territory and chart.
    /// </summary>
    public void Learn(ImportanceSample sample, int parts)
    {
        foreach (Province province in _provinces)
        {
            province.Add(sample.Within(province.Territory));
        }

        foreach ((Province province, double mass) in Inhabited())
        {
            province.Refit(mass > 0.01 ? parts : 1);
        }

        Proposal = Combine();
    }

    /// <summary>
    /// The proposal as it would be had one territory been overlooked. It lets the diagnostics be tested.
    /// </summary>
    public void Overlook(string name)
    {
        IEnumerable<(Province Province, double Mass)> others = Inhabited()
            .Where(each => each.Province.Territory.Name != name);
        Proposal = new([.. others.SelectMany(each => each.Province.Proposal.AsPart(each.Mass))]);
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
        new([.. Inhabited().SelectMany(each => each.Province.Proposal.AsPart(each.Mass + LeastShare))]);

    /// <summary>The provinces that matter, each with its share of the mass.</summary>
    private IEnumerable<(Province Province, double Mass)> Inhabited()
    {
        Province[] mapped = Array.FindAll(_provinces, province => province.IsMapped);
        double top = mapped.Max(province => province.LogEvidence);
        double[] masses = Array.ConvertAll(mapped, province => Math.Exp(province.LogEvidence - top));
        double total = masses.Sum();
        return mapped.Zip(masses.Select(mass => mass / total)).Where(each => each.Second > NegligibleMass);
    }
}
