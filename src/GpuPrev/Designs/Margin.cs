namespace GpuPrev.Designs;

/// <summary>One census, matched to a sample's categories. Its cells that have a sample are its levels.</summary>
internal sealed class Margin
{
    /// <summary>A cell's own mean takes one part in this many from its units' variance, which is too much.</summary>
    public const int FewUnits = 10;

    private readonly int[] _levelOf;

    /// <param name="census">The census.</param>
    /// <param name="cellOfCategory">Each category's cell in it.</param>
    /// <param name="sample">The sample.</param>
    /// <param name="tell">Is told of doubts.</param>
    /// <exception cref="ArgumentException">A cell is in only one of the census and the sample.</exception>
    public Margin(Census census, string[] cellOfCategory, Sample sample, Action<Notice> tell)
    {
        Name = census.Name;
        Labels = [.. cellOfCategory.Distinct()];
        Dictionary<string, int> levels = Labels.Index().ToDictionary(each => each.Item, each => each.Index);
        _levelOf = Array.ConvertAll(cellOfCategory, cell => levels[cell]);
        Require.That(
            census.Populations.Values.All(size => size >= 0 && double.IsFinite(size)),
            $"{Name} has a population that is negative, or no number"
        );

        Populations = Array.ConvertAll(Labels, label => census.Populations.GetValueOrDefault(label));
        string[] unknown = [.. Labels.Where((_, level) => Populations[level] == 0)];
        Require.That(
            unknown.Length == 0,
            $"{Name} has no population for {List(unknown)}, where the sample has persons"
        );

        Whole = census.Populations.Values.Sum();
        KeyValuePair<string, double>[] empty =
        [
            .. census.Populations.Where(cell => cell.Value > 0 && !levels.ContainsKey(cell.Key)),
        ];
        CheckEmptyCells(census, empty, tell);

        ILookup<int, SampleCell> byLevel = sample.Cells.ToLookup(cell => _levelOf[cell.Place.Category]);
        IsSmall = [.. Labels.Select((_, level) => HasFewUnits(sample, byLevel[level]))];
        if (Labels.Where((_, level) => IsSmall[level]).ToArray() is [_, ..] small)
        {
            string units = sample.IsClustered ? "persons or clusters" : "persons";
            tell(
                Notice.Remark(
                    NoticeCode.SmallCensusCells,
                    $"{Name} has fewer than {FewUnits} {units} sampled in {List(small)}, so the limits claim no gain "
                        + "from such cells; merge them, or rake to coarser margins",
                    ("cells", small.Length)
                )
            );
        }
    }

    public string Name { get; }

    public string[] Labels { get; }

    public double[] Populations { get; }

    /// <summary>The whole population, even of cells with no sample.</summary>
    public double Whole { get; }

    /// <summary>For each level, whether it has too few units to show how they vary about its mean.</summary>
    public bool[] IsSmall { get; }

    /// <summary>Whether its figures are proportions or percentages.</summary>
    public bool HoldsShares =>
        Math.Min(Math.Abs(Whole - 1), Math.Abs((Whole / 100) - 1)) <= Calibration.MostDisagreement;

    public int LevelOf(int category) => _levelOf[category];

    /// <summary>Adds up a figure of the categories, for each level.</summary>
    public double[] Sum(double[] byCategory)
    {
        double[] sums = new double[Labels.Length];
        for (int category = 0; category < byCategory.Length; category++)
        {
            sums[_levelOf[category]] += byCategory[category];
        }

        return sums;
    }

    public static string List(IEnumerable<string> labels) =>
        Text.Some([.. labels.Select(label => $"'{label}'")], most: 5);

    /// <summary>
    /// Few clusters do no harm if they are most of their strata, whose own means the variance allows for.
    /// </summary>
    private static bool HasFewUnits(Sample sample, IEnumerable<SampleCell> cells)
    {
        int[] units = [.. cells.Select(cell => cell.Place.Unit).Distinct()];
        long ofStrata = units.Select(sample.StratumOf).Distinct().Sum(stratum => sample.Strata[stratum].Observed);
        bool hasFewClusters = sample.IsClustered && units.Length < FewUnits && 2 * units.Length <= ofStrata;
        return hasFewClusters || cells.Sum(cell => cell.All.Count) < FewUnits;
    }

    private void CheckEmptyCells(Census census, KeyValuePair<string, double>[] empty, Action<Notice> tell)
    {
        if (empty.Length == 0)
        {
            return;
        }

        double share = empty.Sum(cell => cell.Value) / Whole;
        string fault =
            $"nobody with a result is in {List(empty.Select(cell => cell.Key))} of {Name}, "
            + $"which is {Text.Percent(share)} of its population";
        if (!census.MayLackCells)
        {
            throw new EmptyCellsException($"{fault}; merge cells, or rake to coarser margins");
        }

        tell(
            Notice.DoubtIf(
                share >= Notice.MaterialShare,
                NoticeCode.EmptyCensusCells,
                $"{fault}; the estimates are for the rest, so merge cells to cover it all",
                ("cells", empty.Length),
                ("share", share)
            )
        );
    }
}
