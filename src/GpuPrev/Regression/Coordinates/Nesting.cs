using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>
/// Finds the random terms that are nested in others, as villages are in areas. The data know little but the sum of a
/// village's effect and its area's. So a village's coordinate is for its effect given its parents', and an area's for its effect
/// with the villages' integrated out. Otherwise the chains would meet a funnel in each sd.
/// </summary>
internal sealed class Nesting
{
    /// <summary>By effect, the entries of one of its cells.</summary>
    private readonly Dictionary<int, Entry[]> _entries = [];

    /// <param name="blocks">They are given their parents.</param>
    /// <param name="cells">The sample.</param>
    /// <param name="separate">How many coordinates are outside the metric's dense part. A field's parents must be inside it.</param>
    public Nesting(Block[] blocks, CodedCell[] cells, int separate)
    {
        foreach ((int number, Block block) in blocks[..^1].Index())
        {
            Array.ForEach(cells, cell => _entries.TryAdd(cell.Entries[block.Place].Effect, cell.Entries));
            Block[] children = Array.FindAll(blocks, other => other.Parents.Contains(block));

            bool IsInMetric(Block parent) =>
                block.Kind == TermKind.Field
                    ? parent.First >= separate
                        && (block.First == 0 || block.First >= separate || children.Any(child => child.First == 0))
                    : Array.TrueForAll(children, child => child.Kind == TermKind.Groups);

            // Two crossed terms must not both make up for one parent.
            bool IsFree(Block parent) =>
                blocks[..number].Except(children).All(earlier => !earlier.Parents.Contains(parent));

            bool Holds(Block parent) =>
                Array.TrueForAll(cells, cell =>
                    cell.Entries[parent.Place] == EntriesOf(cell.Entries[block.Place].Effect)[parent.Place]
                );

            block.Parents.AddRange(blocks[(number + 1)..^1].Where(IsInMetric).Where(IsFree).Where(Holds));
        }

        Groups = Array.FindAll(blocks, block => block is { Kind: TermKind.Groups, Parents.Count: > 0 });
    }

    /// <summary>The terms of groups that have parents, each before those.</summary>
    public Block[] Groups { get; }

    /// <summary>Those of one of a sampled effect's cells. Its parents' are the same in all.</summary>
    public Entry[] EntriesOf(int effect) => _entries[effect];

    /// <summary>An effect with no sample has no information, so any of the parents' effects will do for it.</summary>
    public IEnumerable<int> ParentsOf(Block block, int effect) =>
        block.Parents.Select(parent => ParentOf(effect, parent));

    /// <summary>The sum of an effect's parents' values, which are by output.</summary>
    public double OfParents(Block block, int effect, double[] values)
    {
        double sum = 0;
        foreach (Block parent in block.Parents)
        {
            sum += values[ParentOf(effect, parent)];
        }

        return sum;
    }

    private int ParentOf(int effect, Block parent) =>
        _entries.TryGetValue(effect, out Entry[]? entries) ? entries[parent.Place].Effect : parent.Effects[0];
}
