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

    public static Notice? OfLackingReplicates(ReplicatedDomain? domain) =>
        domain is not { Lacking: > 0 }
            ? null
            : Notice.Doubt(
                NoticeCode.ThinDomain,
                $"too narrow: {domain.Lacking} of the replicates give this domain no weight, so it lies in very few clusters; merge it with other groups",
                ("replicates", domain.Lacking)
            );

    /// <summary>
    /// The weighted variance of the places' shares of positives, less what chance gives. A place of one pool shows nothing.
    /// </summary>
    public static double Heterogeneity(IEnumerable<SampleCell> cells)
    {
        (Persons All, double Share)[] places =
        [
            .. cells
                .Where(cell => cell.All.Count > 1)
                .Select(cell => (cell.All, cell.Positives.Weight / cell.All.Weight)),
        ];
        double weight = places.Sum(place => place.All.Weight);
        double mean = places.Sum(place => place.All.Weight * place.Share) / weight;
        double Excess((Persons All, double Share) place) =>
            Math.Pow(place.Share - mean, 2) - (place.Share * (1 - place.Share) / (place.All.Count - 1));

        return places.Length < 2 ? 0 : places.Sum(place => place.All.Weight * Excess(place)) / weight;
    }

    /// <summary>The weights themselves show what kind they are, and a wrong kind can change a variance tenfold.</summary>
    public static void CheckReplicates(Replication replication, Action<Notice> tell)
    {
        Require.That(
            replication.MeanFactor is > 0.5 and < 2,
            $"the replicate weights are on average {replication.MeanFactor:G3} times the weights, and should be about as large; "
                + $"if they are multipliers, multiply each by the weight, and otherwise check {Setting("replicates")} and {Setting("weight")}"
        );
        Require.That(
            double.IsFinite(replication.ImpliedScale),
            $"the replicate weights all equal the weight; check {Setting("replicates")}"
        );
        bool Fits(double scale) => scale / replication.ImpliedScale is > 0.6 and < 1.6;
        if (replication.StatedScale is not null || Fits(replication.Scale))
        {
            return;
        }

        string[] fitting =
        [
            .. Enum.GetValues<ReplicateType>()
                .Where(kind => kind != ReplicateType.Fay && Fits(replication.ScaleOf(kind)))
                .Select(Text.Name),
        ];
        double fay = 1 - (1 / Math.Sqrt(replication.Count * replication.ImpliedScale));
        string[] likely = fay is > 0.1 and < 0.95
            ? [.. fitting, Text.Of($"fay with a coefficient of {fay:0.0#}")]
            : fitting;
        double ratio = replication.Scale / replication.ImpliedScale;
        tell(
            Notice.Doubt(
                NoticeCode.ReplicatesMisfit,
                $"the {replication.Count} replicate weights do not look like {Text.Name(replication.Type)}, and the variance may be {ratio:G2} times what it should be"
                    + $"{(likely.Length > 0 ? $"; they look like {string.Join(" or ", likely)}" : "")}: check the survey's guide; "
                    + $"if it is right as it is: {Setting("replicate-scale", Text.Of($"{replication.Scale:G10}"))}",
                ("ratio", ratio)
            )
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

        foreach (SampleCell cell in sample.Cells.Where(cell => cell.Place.IsInside))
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
