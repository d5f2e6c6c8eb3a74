namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Finds the posterior's mass within one territory. It moves a proposal from the prior towards the posterior, round by
/// round, raising the weights to the largest power that leaves enough candidates to fit the next one.
/// </summary>
internal static class Scout
{
    private const int RoundCandidates = 384;
    private const int MostRounds = 60;

    /// <summary>The effective draws from which a proposal can be fitted.</summary>
    public static double EnoughDraws(SharedSpace space) => 12.0 * space.Dimensions;

    /// <summary>
    /// The last round, or null if the territory holds nothing to rival a mass of exp(<paramref name="logRival"/>).
    /// </summary>
    public static ImportanceSample? Search(Target target, Territory territory, double logRival)
    {
        double enough = EnoughDraws(target.Space);
        var proposal = new MixtureProposal(new Component(Chart: 0, Share: 1, territory.Start(target.Space)));
        for (int round = 1; ; round++)
        {
            ImportanceSample sample = target.SampleWithin(territory, proposal, RoundCandidates);
            if (sample.Count <= enough)
            {
                return null;
            }

            double power = sample.LargestPower(enough);
            if (IsHopeless(sample, power, logRival))
            {
                return null;
            }

            if (power == 1 || round == MostRounds)
            {
                return sample;
            }

            // Near its goal, a search stalls if the posterior is too bent for one ellipsoid.
            WeightedCandidate[] tempered = sample.Tempered(power);
            proposal = power > 0.2 && round > 3 ? MixtureFit.Fine(tempered, parts: 2) : MixtureFit.Rough(tempered);
        }
    }

    /// <summary>
    /// The best log weights are spread over about 1 / power, so the peak is at most a few times that above the highest.
    /// </summary>
    private static bool IsHopeless(ImportanceSample sample, double power, double logRival)
    {
        const double Reach = 10;
        const double LogNegligible = -12;
        return sample.HighestLogWeight + (Reach / power) < logRival + LogNegligible;
    }
}
