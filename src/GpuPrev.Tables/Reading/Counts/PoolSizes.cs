using System.Globalization;
using GpuPrev.Pools;

namespace GpuPrev.Tables.Reading;

/// <summary>
/// Counts each group's pools by their size. Where sizes differ within a group, the counted table gets a last column
/// that holds those counts, and is not copied to the output. Shards store its cells, each a list of
/// SIZE:POSITIVE/TESTED.
/// </summary>
/// <param name="column">The column of sizes.</param>
/// <param name="cells">Reads it.</param>
internal sealed class PoolSizes(int column, CellReader cells)
{
    public const string Individuals = "individuals";

    private readonly List<List<PoolCounts>> _groups = [];

    public int Column => column;

    public bool AreUnequal { get; private set; }

    public static PoolMix Parse(ReadOnlySpan<char> cell)
    {
        static long Number(ReadOnlySpan<char> digits) => long.Parse(digits, CultureInfo.InvariantCulture);

        List<PoolCounts> sizes = [];
        Span<Range> parts = stackalloc Range[3];
        foreach (Range entry in cell.Split(' '))
        {
            ReadOnlySpan<char> text = cell[entry];
            if (text.SplitAny(parts, ":/") == parts.Length)
            {
                sizes.Add(new((int)Number(text[parts[0]]), Number(text[parts[1]]), Number(text[parts[2]])));
            }
        }

        return new(sizes);
    }

    /// <summary>A row with no result needs no size.</summary>
    public void Add(int group, RowChunk rows, int row, Counts counts, ref RowProblem? problem)
    {
        if (group == _groups.Count)
        {
            _groups.Add([]);
        }

        if (counts.Tested == 0 || problem?.Spoils == true)
        {
            return;
        }

        long size = cells.Count(rows, row, column, ref problem);
        if (problem?.Spoils != true && size is < 1 or > int.MaxValue)
        {
            cells.Spoil(ref problem, column, size < 1 ? "a pool holds at least one sample" : "no pool is so large");
        }

        if (problem?.Spoils != true)
        {
            PoolMix.Add(_groups[group], new((int)size, counts.Positive, counts.Tested));
            AreUnequal |= _groups[group].Count > 1;
        }
    }

    /// <summary>A group's size or range of sizes, or null if it has no pools.</summary>
    public string? Describe(int group) =>
        _groups[group] switch
        {
            [] => null,
            [var only] => Text.Of($"{only.Size}"),
            [var smallest, .., var largest] => Text.Of($"{smallest.Size} to {largest.Size}"),
        };

    /// <summary>The cells that follow a group's counts: how many individuals its pools held, and the list.</summary>
    public string[] CellsOf(int group) =>
        [
            Text.Of($"{_groups[group].Sum(each => (double)each.Size * each.Tested):0}"),
            string.Join(' ', _groups[group].Select(each => Text.Of($"{each.Size}:{each.Positive}/{each.Tested}"))),
        ];
}
