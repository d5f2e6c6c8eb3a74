using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// The posterior of the shared parameters, up to its constant. It draws candidates from a proposal, and weighs them.
/// </summary>
/// <param name="space">The parameters and their priors.</param>
/// <param name="parameterisations">The coordinates in which a proposal may lie.</param>
/// <param name="logLikelihoods">The likelihood of many points at once.</param>
/// <param name="random">The stream.</param>
internal sealed class Target(
    SharedSpace space,
    Parameterisation[] parameterisations,
    Func<SharedPoint[], double[]> logLikelihoods,
    KeyedRandom random
)
{
    /// <summary>The kernels write the log of zero as -1e30.</summary>
    private const double LargestLog = 1e25;

    public SharedSpace Space => space;

    public KeyedRandom Random => random;

    /// <summary>The number of the parameterisation that is centred on the infected groups, or -1.</summary>
    public int ParameterisationOfInfected =>
        Array.FindIndex(parameterisations, parameterisation => parameterisation.IsCentredOnInfected);

    /// <summary>
    /// Exactly <paramref name="count"/> draws in their order, with null for each at which the model has no mass.
    /// </summary>
    public Candidate?[] Propose(MixtureProposal proposal, int count)
    {
        var proposed = new Candidate?[count];
        for (int place = 0; place < count; place++)
        {
            proposed[place] = Draw(proposal, SearchBox.Everywhere);
        }

        Weigh(proposal, [.. proposed.OfType<Candidate>()]);
        return Array.ConvertAll(proposed, candidate => IsPossible(candidate) ? candidate : null);
    }

    /// <summary>
    /// Draws until <paramref name="count"/> candidates lie in a box, or until that has proved too rare. Only
    /// those are weighed.
    /// </summary>
    public ImportanceSample SampleWithin(SearchBox box, MixtureProposal proposal, int count)
    {
        const int MostDrawsEach = 24;
        List<Candidate> inside = [];
        int draws = 0;
        for (; inside.Count < count && draws < MostDrawsEach * count; draws++)
        {
            if (Draw(proposal, box) is { } candidate)
            {
                inside.Add(candidate);
            }
        }

        Weigh(proposal, [.. inside]);
        return new([.. inside.Where(IsPossible)], draws);
    }

    private static bool IsPossible(Candidate? candidate) => candidate?.LogWeight is > -LargestLog and < LargestLog;

    /// <summary>A candidate with its prior in place of its posterior, or null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Candidate? Draw(MixtureProposal proposal, SearchBox box)
    {
        (int parameterisation, double[] coordinates) = proposal.Draw(random);
        double[] plain = parameterisations[parameterisation].ToPlain(coordinates);
        SharedPoint point = space.Point(plain);
        if (!(point.Youden > 0 && box.Contains(plain)))
        {
            return null;
        }

        double logPrior = space.LogPrior(plain, point);
        double checksum = logPrior;
        var positions = new Position[parameterisations.Length];
        for (int each = 0; each < parameterisations.Length; each++)
        {
            positions[each] = parameterisations[each].Locate(plain, point);
            checksum += positions[each].LogJacobian + positions[each].Coordinates[SharedSpace.ShapePlace];
        }

        return double.IsFinite(checksum) ? new(point, positions) { LogPosterior = logPrior } : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weigh(MixtureProposal proposal, Candidate[] candidates)
    {
        double[] logs = logLikelihoods(Array.ConvertAll(candidates, candidate => candidate.Point));
        for (int place = 0; place < candidates.Length; place++)
        {
            Candidate candidate = candidates[place];
            candidate.LogPosterior += logs[place];
            candidate.LogWeight = candidate.LogPosterior - proposal.LogDensity(candidate);
        }
    }
}
