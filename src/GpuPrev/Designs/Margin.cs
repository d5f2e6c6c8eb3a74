namespace GpuPrev.Designs;

/// <summary>One census, matched to a sample's categories. Its cells that have a sample are its levels.</summary>
internal sealed class Margin
{
    /// <summary>A cell with fewer persons gives noisy weights, and residuals that understate the variance.</summary>
    private const int FewPersons = 10;

    private readonly int[] _levelOf;

    /// <param name="census">The census.</param>
    /// <param name="cellOfCategory">Each category's cell in it.</param>
    /// <param name="categories">The persons in each category.</param>
    /// <param name="warn">Is told of doubts.</param>
    /// <exception cref="ArgumentException">A cell is in only one of the census and the sample.</exception>
    public Margin(Census census, string[] cellOfCategory, Persons[] categories, Action<string> warn)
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
        UnsampledShare = empty.Sum(cell => cell.Value) / Whole;
        CheckEmptyCells(census, empty, warn);
        double[] persons = Sum(Array.ConvertAll(categories, category => category.Count));
        if (Labels.Where((_, level) => persons[level] < FewPersons).ToArray() is [_, ..] thin)
        {
            warn(
                $"{Name} has fewer than {FewPersons} persons sampled in {List(thin)}; "
                    + "such cells make the limits too narrow, so merge them, or rake to coarser margins"
            );
        }
    }

    public string Name { get; }

    public string[] Labels { get; }

    public double[] Populations { get; }

    /// <summary>The whole population, even of cells with no sample.</summary>
    public double Whole { get; }

    public double UnsampledShare { get; }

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

    private static string List(IEnumerable<string> labels) =>
        Text.Some([.. labels.Select(label => $"'{label}'")], most: 5);

    private void CheckEmptyCells(Census census, KeyValuePair<string, double>[] empty, Action<string> warn)
    {
        if (empty.Length == 0)
        {
            return;
        }

        string share = Text.Percent(UnsampledShare);
        string fault =
            $"nobody with a result is in {List(empty.Select(cell => cell.Key))} of {Name}, "
            + $"which is {share} of its population";
        if (!census.MayLackCells)
        {
            throw new EmptyCellsException($"{fault}; merge cells, or rake to coarser margins");
        }

        warn($"{fault}; the estimates are for the rest");
    }
}
