using System.Runtime.InteropServices;

namespace GpuPrev.Tables.Reading;

/// <summary>Numbers the combinations of some columns' labels, in the order in which they appear.</summary>
internal sealed class GroupIndex
{
    /// <summary>
    /// For each column after the first, the number of each pair: the combination so far, and its label.
    /// </summary>
    private readonly Dictionary<long, int>[] _pairs;
    private readonly int[] _rowLabels;
    private readonly List<int> _groupLabels = [];

    public GroupIndex(TableReader table, IEnumerable<int> columns)
        : this([.. columns.Select(column => new LabelColumn(table, column))]) { }

    public GroupIndex(LabelColumn[] columns)
    {
        Columns = columns;
        _pairs = [.. columns.Skip(1).Select(_ => new Dictionary<long, int>())];
        _rowLabels = new int[columns.Length];
    }

    public LabelColumn[] Columns { get; }

    public string[] Headings => Array.ConvertAll(Columns, column => column.Heading);

    /// <summary>How many groups have appeared.</summary>
    public int Count { get; private set; }

    /// <summary>The number of a row's group. With no columns, there is one group.</summary>
    public int Read(RowChunk rows, int row)
    {
        int group = 0;
        for (int place = 0; place < Columns.Length; place++)
        {
            int label = Columns[place].Read(rows, row);
            _rowLabels[place] = label;
            group = place == 0 ? label : NumberOf(_pairs[place - 1], group, label);
        }

        if (group == Count)
        {
            _groupLabels.AddRange(_rowLabels);
            Count++;
        }

        return group;
    }

    public string[] LabelsOf(int group) =>
        [.. Columns.Select((column, place) => column.Labels[_groupLabels[(group * Columns.Length) + place]])];

    /// <summary>The groups as they are shown: as they appeared, unless some column's labels have an order of their own.</summary>
    public int[] InOrder()
    {
        IEnumerable<int> groups = Enumerable.Range(0, Count);
        if (Array.TrueForAll(Columns, column => column.Facts.Order is null))
        {
            return [.. groups];
        }

        IOrderedEnumerable<int> sorted = groups.OrderBy(_ => 0);
        foreach ((int place, LabelColumn column) in Columns.Index())
        {
            Dictionary<string, int> ranks = column
                .InOrder()
                .Index()
                .ToDictionary(each => each.Item, each => each.Index);
            sorted = sorted.ThenBy(group => ranks[column.Labels[_groupLabels[(group * Columns.Length) + place]]]);
        }

        return [.. sorted];
    }

    /// <inheritdoc cref="LabelColumn.Conclude"/>
    public void Conclude(bool mayStop = true) => Array.ForEach(Columns, column => column.Conclude(mayStop));

    private static int NumberOf(Dictionary<long, int> numbers, int group, int label)
    {
        // Any multiplier above every label keeps pairs apart. This one is odd, so that their hashes differ too.
        long pair = (group * 2_654_435_761L) + label;
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, pair, out bool isKnown);
        number = isKnown ? number : numbers.Count - 1;
        return number;
    }
}
