namespace GpuPrev.Designs;

/// <summary>Refuses an impossible design, and says what is doubtful about a possible one.</summary>
internal static class DesignReview
{
    /// <summary>A weight this many times the mean is worth a look.</summary>
    private const double ExtremeWeight = 8;

    /// <summary>So is a calibration that moves some weights this many times more than it does the whole.</summary>
    private const double ExtremeFactor = 5;

    /// <summary>
    /// Satterthwaite's (Σ v)² / Σ v², where a cluster's part v in the variance goes as its weight squared.
    /// </summary>
    public static double EffectiveClusters(IReadOnlyCollection<double> weights) =>
        Math.Pow(weights.Sum(weight => weight * weight), 2) / weights.Sum(weight => Math.Pow(weight, 4));

    /// <summary>
    /// Null unless the clusters that count are fewer than some number, and far fewer than the degrees of freedom say.
    /// </summary>
    public static string? Dominance(double effectiveClusters, long degreesOfFreedom, int fewest) =>
        effectiveClusters < Math.Min(fewest, degreesOfFreedom / 3.0)
            ? Text.Of(
                $"about {effectiveClusters:0} heavy clusters decide the variance, so the limits may be too narrow"
            )
            : null;

    public static void CheckStrata(Sample sample, Action<string> warn)
    {
        string units = sample.IsClustered ? "cluster" : "person";
        if (sample.Strata.Find(stratum => !(stratum.DrawnShare <= 1)) is { } overdrawn)
        {
            throw new ArgumentException(
                Text.Of($"{Name([overdrawn])} has {overdrawn.Drawn} {units}s in the sample, but only {overdrawn.Size} ")
                    + $"by its finite-population correction, which must count {units}s or be the share that was drawn"
            );
        }

        if (sample.Strata.FindAll(stratum => stratum.IsLonely) is [_, ..] lonely)
        {
            warn(
                $"only one {units} was drawn in {Name(lonely)}. It is compared with the whole sample, which tends to "
                    + "overstate the variance; merging it with a like stratum is better"
            );
        }
    }

    public static void CheckWeights(Sample sample, Calibration? calibration, Action<string> warn)
    {
        Persons before = default;
        Persons after = default;
        double heaviest = 0;
        double[] units = new double[sample.Units];
        foreach (SampleCell cell in sample.Cells)
        {
            double factor = calibration?.Factors[cell.Place.Category] ?? 1;
            before += cell.All;
            units[cell.Place.Unit] += cell.All.Weight * factor;
            after += cell.All.Times(factor);
            heaviest = Math.Max(heaviest, cell.Heaviest * factor);
        }

        double timesMean = heaviest * after.Count / after.Weight;
        if (timesMean > ExtremeWeight || after.KishSize < after.Count / 3)
        {
            warn(
                Text.Of($"the weights are extreme: the largest is {timesMean:0.#} times their mean, and they make ")
                    + Text.Of(
                        $"{after.Count:0} persons worth about {after.KishSize:0}; check them, and consider trimming"
                    )
            );
        }

        if (
            sample.IsClustered
            && Dominance(EffectiveClusters(units), sample.Units - sample.Strata.Count, fewest: 10) is { } dominance
        )
        {
            warn(dominance);
        }

        double[] moves = [.. calibration?.Factors.Select(factor => factor * before.Weight / after.Weight) ?? [1.0]];
        if (moves.Max() > ExtremeFactor || moves.Min() < 1 / ExtremeFactor)
        {
            warn(
                Text.Of(
                    $"the sample is far from the census: its weights were multiplied by {moves.Min():G2} to {moves.Max():G3} times their common factor"
                )
            );
        }
    }

    private static string Name(List<Stratum> strata) =>
        strata is [{ Name: "" }]
            ? "the population"
            : $"{(strata.Count == 1 ? "stratum" : "strata")} "
                + $"{Text.Some([.. strata.Select(each => $"'{each.Name}'")], most: 5)}";
}
