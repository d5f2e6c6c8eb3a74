namespace GpuPrev.Hierarchy.Sampling;

/// <summary>
/// Finds the posterior's mass within one box. It moves a proposal from the prior towards the posterior, round by
/// round, raising the weights to the largest power that leaves enough candidates to fit the next one.
/// </summary>
internal static class TemperedSearch
{
    private const int RoundCandidates = 384;
    private const int MostRounds = 60;

    /// <summary>The effective draws from which a proposal can be fitted.</summary>
    public static double EnoughDraws(SharedSpace space) => 12.0 * space.Dimensions;

    /// <summary>
    /// The last round, or null if the box holds nothing to rival a mass of exp(<paramref name="logRival"/>).
    /// </summary>
    public static ImportanceSample? Search(Target target, SearchBox box, double logRival)
    {
        double enough = EnoughDraws(target.Space);
        var proposal = new MixtureProposal(new Component(Parameterisation: 0, Share: 1, box.Start(target.Space)));
        for (int round = 1; ; round++)
        {
            ImportanceSample sample = target.SampleWithin(box, proposal, RoundCandidates);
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

            if (round == 1 && box.HasNoFreeGroup && target.ParameterisationOfInfected >= 0)
            {
                proposal = OnRidgeOfInfected(target, sample);
                continue;
            }

            // Near its goal, a search stalls if the posterior is too curved for one ellipsoid.
            WeightedCandidate[] tempered = sample.Tempered(power);
            proposal = power > 0.2 && round > 3 ? MixtureFit.Fine(tempered, parts: 2) : MixtureFit.Rough(tempered);
        }
    }

    /// <summary>
    /// The first round's spread, with mu moved to where the counts put it. That ridge is too narrow to be found by
    /// chance before the search has settled on the box's edge, where the groups are all but free.
    /// </summary>
    private static MixtureProposal OnRidgeOfInfected(Target target, ImportanceSample first)
    {
        const double Spread = 1.5;
        int parameterisation = target.ParameterisationOfInfected;
        int place = target.Space.PlaceOf(Parameter.Mu);
        double[][] points =
        [
            .. first.Tempered(0).Select(each => each.Candidate.Positions[parameterisation].Coordinates.ToArray()),
        ];
        for (int point = 0; point < points.Length; point++)
        {
            points[point][place] = point % 2 == 0 ? Spread : -Spread;
        }

        double[] weights = Array.ConvertAll(points, _ => 1.0);
        return new(new Component(parameterisation, Share: 1, Ellipsoid.Fit(points, weights)));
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
