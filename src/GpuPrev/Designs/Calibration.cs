namespace GpuPrev.Designs;

/// <summary>
/// Weights a sample to censuses by raking (Deming and Stephan, 1940). With one census, the first round is exact, and is
/// post-stratification.
/// </summary>
internal sealed class Calibration
{
    private const int MostRounds = 2000;
    private const double Exact = 1e-11;

    /// <summary>Rounded tables can leave margins this far apart, as a share, and no further.</summary>
    private const double Rounding = 0.002;

    /// <summary>Censuses of slightly different dates can differ this much in their totals.</summary>
    public const double MostDisagreement = 0.01;

    private readonly Margin[] _margins;

    /// <summary>Each category's weight before calibration, and each margin's sums of those.</summary>
    private readonly double[] _weights;
    private readonly double[][] _levelWeights;

    /// <exception cref="ArgumentException">The censuses do not fit the sample, or each other.</exception>
    public Calibration(Sample sample, IReadOnlyList<Census> censuses, Action<Notice> tell)
    {
        var categories = new Persons[sample.Categories.Count];
        foreach (SampleCell cell in sample.Cells)
        {
            categories[cell.Place.Category] += cell.All;
        }

        string[] CellsIn(int census) => [.. sample.Categories.Select(cells => cells[census])];
        _margins = [.. censuses.Select((census, number) => new Margin(census, CellsIn(number), sample, tell))];
        _weights = Array.ConvertAll(categories, category => category.Weight);
        _levelWeights = Array.ConvertAll(_margins, margin => margin.Sum(_weights));
        CheckTotals(tell);
        (Factors, (double Gap, string Where) worst) = Rake(_weights);
        CheckFit(worst, tell);
    }

    /// <summary>What the weights in each category are multiplied by.</summary>
    public double[] Factors { get; }

    /// <summary>The factors that calibrate other weights of the same categories, such as a replicate's.</summary>
    public double[] FactorsFor(double[] weights) => Rake(weights).Factors;

    /// <summary>
    /// The regression of a variable on the margins' levels, under the design's weights (Deville and Särndal, 1992). It
    /// is fitted one margin at a time, until none has anything left to explain. A small level is not fitted: it
    /// would explain away its few persons' own variation, and the variance would be far too small.
    /// </summary>
    /// <param name="sums">The variable's weighted sum in each category.</param>
    /// <param name="fitted">Gets the fitted value for each category where it is not zero.</param>
    public void Regress(SparseSums sums, SparseSums fitted)
    {
        if (_margins.Length == 1)
        {
            foreach (int category in sums.Places.Where(category => !_margins[0].IsSmall[_margins[0].LevelOf(category)]))
            {
                fitted.Add(category, sums[category] / _weights[category]);
            }

            return;
        }

        double[] residuals = new double[_weights.Length];
        sums.Places.ForEach(category => residuals[category] = sums[category]);
        double scale = sums.Places.Sum(category => Math.Abs(sums[category]));
        double explained = scale;
        for (int round = 0; round < MostRounds && explained > Exact * scale; round++)
        {
            explained = Enumerable.Range(0, _margins.Length).Sum(margin => RemoveMeans(margin, residuals));
        }

        for (int category = 0; category < residuals.Length; category++)
        {
            fitted.Add(category, (sums[category] - residuals[category]) / _weights[category]);
        }
    }

    /// <returns>How much there was to remove.</returns>
    private double RemoveMeans(int margin, double[] residuals)
    {
        double[] sums =
        [
            .. _margins[margin].Sum(residuals).Zip(_margins[margin].IsSmall, (sum, isSmall) => isSmall ? 0 : sum),
        ];
        for (int category = 0; category < residuals.Length; category++)
        {
            int level = _margins[margin].LevelOf(category);
            residuals[category] -= _weights[category] * sums[level] / _levelWeights[margin][level];
        }

        return sums.Sum(Math.Abs);
    }

    private void CheckTotals(Action<Notice> tell)
    {
        Margin[] ofCounts = Array.FindAll(_margins, margin => !margin.HoldsShares);
        foreach (Margin other in ofCounts.Skip(1))
        {
            double gap = Math.Abs((other.Whole / ofCounts[0].Whole) - 1);
            string totals = Text.Of(
                $"{ofCounts[0].Name} adds up to {ofCounts[0].Whole:G10}, and {other.Name} to {other.Whole:G10}"
            );
            Require.That(
                gap <= MostDisagreement,
                $"the margins disagree: {totals}; each must count the same population once"
            );
            if (gap > Exact)
            {
                tell(Notice.Remark(NoticeCode.CensusMismatch, $"{totals}; only their shares are used", ("gap", gap)));
            }
        }
    }

    private (double[] Factors, (double Gap, string Where) Worst) Rake(double[] original)
    {
        double[] weights = [.. original];
        (double Gap, string Where) worst = (Gap: 1, "");
        for (int round = 0; round < MostRounds && worst.Gap > Exact; round++)
        {
            worst = _margins.Select(margin => Fit(margin, weights)).MaxBy(miss => miss.Gap);
        }

        return ([.. weights.Zip(original, (raked, before) => before == 0 ? 1 : raked / before)], worst);
    }

    private static void CheckFit((double Gap, string Where) worst, Action<Notice> tell)
    {
        string miss = $"the weights still miss {worst.Where} by {Text.Percent(worst.Gap)}";
        Require.That(
            worst.Gap <= Rounding,
            $"raking does not converge: {miss}. The margins contradict each other, "
                + "or the sample lacks combinations of their labels that they need; merge cells, "
                + "or leave a margin out"
        );
        if (worst.Gap > 1e-6)
        {
            tell(
                Notice.Remark(NoticeCode.CensusMismatch, $"raking did not quite converge: {miss}", ("gap", worst.Gap))
            );
        }
    }

    /// <summary>Scales the weights to one margin's shares, and returns how far off they were.</summary>
    private (double Gap, string Where) Fit(Margin margin, double[] weights)
    {
        // A replicate may leave a level with no weight, and is then fitted to the others.
        (double Wanted, double Sum)[] levels = [.. margin.Populations.Zip(margin.Sum(weights))];
        double scale = _margins[0].Populations.Sum() / levels.Where(each => each.Sum > 0).Sum(each => each.Wanted);
        double[] ratios = Array.ConvertAll(levels, each => each.Sum > 0 ? scale * each.Wanted / each.Sum : 1);
        for (int category = 0; category < weights.Length; category++)
        {
            weights[category] *= ratios[margin.LevelOf(category)];
        }

        (int level, double ratio) = ratios.Index().MaxBy(each => Math.Abs(each.Item - 1));
        return (Math.Abs(ratio - 1), $"'{margin.Labels[level]}' of {margin.Name}");
    }
}
