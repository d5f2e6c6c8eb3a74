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

    /// <summary>Null unless a domain has persons in strata where nobody has a result.</summary>
    public static Notice? OfLostStrata(Sample sample, int domain)
    {
        List<Stratum> lost = sample.Strata.FindAll(stratum => stratum.IsLost && stratum.Unanswered.ContainsKey(domain));
        if (lost.Count == 0)
        {
            return null;
        }

        Persons Unanswered(IEnumerable<Stratum> strata) =>
            strata.Aggregate(default(Persons), (sum, stratum) => sum + stratum.Unanswered.GetValueOrDefault(domain));
        Persons missing = Unanswered(lost);
        Persons drawn = sample
            .Cells.Where(cell => cell.Place.Domain == domain)
            .Aggregate(Unanswered(sample.Strata), (sum, cell) => sum + cell.All);
        string share =
            missing.Weight > 0
                ? $"{Text.Percent(missing.Weight / drawn.Weight)} of the weight"
                : $"{Text.Percent(missing.Count / drawn.Count)} of the persons";
        return Notice.Doubt(
            NoticeCode.StratumWithoutResults,
            $"nobody has a result in {Name(lost)}, with {share}, so this rests on the other strata alone: "
                + "supply the results, or remove those rows and report it for the rest",
            ("strata", lost.Count),
            ("persons", missing.Count)
        );
    }

    public static void CheckStrata(Sample sample, Action<Notice> tell)
    {
        string units = sample.IsClustered ? "cluster" : "person";
        // Among counts of units, a 1 is a count too, and not the share that was drawn.
        bool hasCounts = sample.Strata.Exists(stratum => stratum.Size > 1 && double.IsFinite(stratum.Size));
        bool IsOverdrawn(Stratum stratum) =>
            stratum.Drawn > stratum.Size && (stratum.Size > 1 || (stratum.Size == 1 && hasCounts));
        if (sample.Strata.Find(IsOverdrawn) is { } overdrawn)
        {
            throw new ArgumentException(
                Text.Of($"{Name([overdrawn])} has {overdrawn.Drawn} {units}s in the sample, but only {overdrawn.Size} ")
                    + $"by its finite-population correction, which must count {units}s or be the share that was drawn"
            );
        }

        if (sample.Strata.FindAll(stratum => stratum.IsLonely) is [_, ..] lonely)
        {
            tell(
                Notice.Remark(
                    NoticeCode.LonelyStratum,
                    $"only one {units} was drawn in {Name(lonely)}. It is compared with the whole sample, which tends to "
                        + $"overstate the variance; merging it with a similar stratum is better",
                    ("strata", lonely.Count)
                )
            );
        }
    }

    public static void CheckWeights(Sample sample, Calibration? calibration, Action<Notice> tell)
    {
        Persons before = default;
        Persons after = default;
        double heaviest = 0;

        foreach (SampleCell cell in sample.Cells)
        {
            double factor = calibration?.Factors[cell.Place.Category] ?? 1;
            before += cell.All;

            after += cell.All.Times(factor);
            heaviest = Math.Max(heaviest, cell.Heaviest * factor);
        }

        double timesMean = heaviest * after.Count / after.Weight;
        if (timesMean > ExtremeWeight || after.KishSize < after.Count / 3)
        {
            string largest = Text.Of($"the largest is {timesMean:0.#} times their mean");
            string worth = Text.Of($"they make {after.Count:0} persons worth about {after.KishSize:0}");
            tell(
                Notice.Remark(
                    NoticeCode.ExtremeWeights,
                    $"the weights are extreme: {largest}, and {worth}; check them, and consider trimming",
                    ("largest_over_mean", timesMean),
                    ("kish_size", after.KishSize)
                )
            );
        }

        double[] moves = [.. calibration?.Factors.Select(factor => factor * before.Weight / after.Weight) ?? [1.0]];
        if (moves.Max() > ExtremeFactor || moves.Min() < 1 / ExtremeFactor)
        {
            string range = Text.Of($"{moves.Min():G2} to {moves.Max():G3}");
            tell(
                Notice.Remark(
                    NoticeCode.CensusMismatch,
                    $"the sample is far from the census: its weights were multiplied by {range} times their common factor",
                    ("least_factor", moves.Min()),
                    ("greatest_factor", moves.Max())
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
