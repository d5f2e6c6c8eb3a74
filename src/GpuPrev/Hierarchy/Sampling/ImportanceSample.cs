using System.Runtime.CompilerServices;

namespace GpuPrev.Hierarchy.Sampling;

/// <summary>The weighed candidates of one round of proposals.</summary>
/// <param name="candidates">Those with any weight.</param>
/// <param name="draws">How many were drawn, counting those with none.</param>
internal sealed class ImportanceSample(Candidate[] candidates, int draws)
{
    public int Count => candidates.Length;

    public double HighestLogWeight { get; } =
        candidates.Select(candidate => candidate.LogWeight).DefaultIfEmpty(double.NegativeInfinity).Max();

    /// <summary>The log of the mean weight, which estimates the posterior's unnormalised mass.</summary>
    public double LogEvidence => HighestLogWeight + Math.Log(RelativeWeights(1).Sum() / draws);

    /// <summary>The share of the draws that count as independent draws from the posterior.</summary>
    public double Efficiency => EffectiveCount(1) / draws;

    public static ImportanceSample Of(IReadOnlyCollection<Candidate?> proposed) =>
        new([.. proposed.OfType<Candidate>()], proposed.Count);

    public ImportanceSample Within(SearchBox box) =>
        new(Array.FindAll(candidates, candidate => box.Contains(candidate.Plain)), draws);

    /// <summary>
    /// The largest power, up to 1, to which the weights can be raised and still be worth <paramref name="wanted"/>
    /// draws.
    /// </summary>
    public double LargestPower(double wanted)
    {
        if (EffectiveCount(1) >= wanted)
        {
            return 1;
        }

        double lowLog = -30;
        double highLog = 0;
        for (int halving = 0; halving < 9; halving++)
        {
            double middle = (lowLog + highLog) / 2;
            bool suffices = EffectiveCount(Math.Exp(middle)) >= wanted;
            (lowLog, highLog) = suffices ? (middle, highLog) : (lowLog, middle);
        }

        return Math.Exp(lowLog);
    }

    /// <summary>
    /// The candidates with their weights raised to a power, and scaled to sum to the draws that they are worth.
    /// </summary>
    public WeightedCandidate[] Tempered(double power) => Scaled(RelativeWeights(power));

    /// <summary>
    /// The candidates as a proposal should learn from them. Weights are cut off at √count times their mean (Ionides,
    /// 2008), so that a stray one marks its spot without silencing the rest. If too few draws are left even so, the
    /// weights are tempered.
    /// </summary>
    public WeightedCandidate[] ToLearnFrom(double wanted)
    {
        double[] weights = RelativeWeights(1);
        double ceiling = weights.Sum() / Math.Sqrt(Count);
        double[] truncated = Array.ConvertAll(weights, weight => Math.Min(weight, ceiling));
        return EffectiveCount(truncated) >= Math.Min(wanted, Count / 8.0)
            ? Scaled(truncated)
            : Tempered(LargestPower(Math.Min(wanted, Count / 4.0)));
    }

    /// <summary>Kish's (Σ w)² / Σ w².</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double EffectiveCount(double[] weights)
    {
        double sum = 0;
        double squares = 0;
        foreach (double weight in weights)
        {
            sum += weight;
            squares += weight * weight;
        }

        return sum > 0 ? sum * sum / squares : 0;
    }

    private double EffectiveCount(double power) => EffectiveCount(RelativeWeights(power));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] RelativeWeights(double power)
    {
        double[] weights = new double[Count];
        for (int place = 0; place < Count; place++)
        {
            weights[place] = Math.Exp(power * (candidates[place].LogWeight - HighestLogWeight));
        }

        return weights;
    }

    private WeightedCandidate[] Scaled(double[] weights)
    {
        const double Negligible = 0.005;
        double scale = EffectiveCount(weights) / weights.Sum();
        IEnumerable<WeightedCandidate> all = candidates.Select(
            (candidate, place) => new WeightedCandidate(candidate, scale * weights[place])
        );
        return [.. all.Where(each => each.Weight > Negligible)];
    }
}
