using GpuPrev.Designs;

namespace GpuPrev.Tables;

/// <summary>Places each row in some censuses, and numbers the combinations of cells that occur.</summary>
internal sealed class CensusCells
{
    private readonly GroupIndex _labels;

    /// <summary>For each combination of labels that was read, its number, or null if some census lacks it.</summary>
    private readonly List<int?> _numbers = [];

    public CensusCells(TableReader table, IEnumerable<Mention> settings)
    {
        Tables = [.. settings.Select(setting => new CensusTable(setting, table))];
        Columns = [.. Tables.SelectMany(census => census.SampleColumns).Distinct()];
        _labels = new(table, Columns);
    }

    public CensusTable[] Tables { get; }

    /// <summary>The sample's columns that any of them has.</summary>
    public int[] Columns { get; }

    /// <summary>For each combination, its cell in each census.</summary>
    public List<string[]> Combinations { get; } = [];

    public bool LacksLabel(RowChunk rows, int row)
    {
        foreach (int column in Columns)
        {
            if (UnknownLabels.IsBlank(rows[row, column]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Null if some census has no cell for the row.</summary>
    public int? Find(RowChunk rows, int row)
    {
        int labels = _labels.Read(rows, row);
        if (labels == _numbers.Count)
        {
            string[] cells = [.. Tables.Select(census => census.FindCell(census.LabelsIn(rows, row))).OfType<string>()];
            _numbers.Add(cells.Length == Tables.Length ? Combinations.Count : null);
            Combinations.AddRange(cells.Length == Tables.Length ? [cells] : []);
        }

        return _numbers[labels];
    }

    /// <summary>It stops if some census has no cell for the row.</summary>
    public int Need(RowChunk rows, int row) =>
        Find(rows, row) ?? throw Tables.Select(census => census.Lacking(rows, row)).OfType<UsageException>().First();

    /// <summary>It must follow the last row.</summary>
    public Census[] ToCensuses() =>
        [.. Tables.Select((census, number) => census.ToCensus([.. Combinations.Select(cells => cells[number])]))];
}
