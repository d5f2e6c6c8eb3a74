namespace GpuPrev.Designs;

/// <summary>A population to which every domain is standardised directly.</summary>
internal sealed class Standard
{
    private readonly Census _population;
    private readonly IReadOnlyList<string> _cells;

    /// <param name="population">The standard.</param>
    /// <param name="cells">Those of its cells that have a sample, as the sample numbers them.</param>
    public Standard(Census population, IReadOnlyList<string> cells)
    {
        _population = population;
        _cells = cells;
        string[] unknown = [.. cells.Where(cell => !(population.Populations.GetValueOrDefault(cell) > 0))];
        Require.That(
            unknown.Length == 0,
            $"{population.Name} has no population for {Margin.List(unknown)}, where the sample has persons"
        );
    }

    public double SizeOf(int cell) => _population.Populations[_cells[cell]];

    /// <summary>Null unless a domain with persons in only these cells lacks some of the standard.</summary>
    public Notice? OfLacking(IEnumerable<int> present)
    {
        HashSet<string> labels = [.. present.Select(cell => _cells[cell])];
        KeyValuePair<string, double>[] lacking =
        [
            .. _population.Populations.Where(cell => cell.Value > 0 && !labels.Contains(cell.Key)),
        ];
        double share = lacking.Sum(cell => cell.Value) / _population.Populations.Values.Sum();
        return lacking.Length == 0
            ? null
            : Notice.Doubt(
                NoticeCode.StandardGroupLacking,
                $"nobody with a result is in {Margin.List(lacking.Select(cell => cell.Key))}, which is {Text.Percent(share)} of {_population.Name}, "
                    + "so this is standardised to the rest and cannot be set against figures that are not: use wider groups",
                ("cells", lacking.Length),
                ("share", share)
            );
    }
}
