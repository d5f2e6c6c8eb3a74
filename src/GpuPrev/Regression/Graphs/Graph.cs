namespace GpuPrev.Regression;

/// <summary>Two neighbours, and the precision of the difference between their effects.</summary>
internal readonly record struct Edge(int One, int Other, double Weight);

/// <summary>Nodes that are numbered from 0, and the edges between them. No pair has two.</summary>
internal sealed class Graph
{
    private readonly List<(int Node, double Weight)>[] _neighbours;

    public Graph(int nodes, IEnumerable<Edge> edges)
    {
        Edges = [.. edges];
        _neighbours = [.. Enumerable.Range(0, nodes).Select(_ => new List<(int, double)>())];
        foreach ((int one, int other, double weight) in Edges)
        {
            _neighbours[one].Add((other, weight));
            _neighbours[other].Add((one, weight));
        }

        bool[] isSeen = new bool[nodes];
        ILookup<bool, int[]> byIsland = Enumerable
            .Range(0, nodes)
            .Where(node => !isSeen[node])
            .Select(node => Reached(node, isSeen))
            .ToLookup(part => part.Length == 1);
        Parts = [.. byIsland[false]];
        Islands = [.. byIsland[true].Select(part => part[0])];
    }

    public int Nodes => _neighbours.Length;

    public Edge[] Edges { get; }

    /// <summary>The connected parts that have more than one node.</summary>
    public int[][] Parts { get; }

    /// <summary>The nodes that have no neighbour.</summary>
    public int[] Islands { get; }

    public IReadOnlyList<(int Node, double Weight)> NeighboursOf(int node) => _neighbours[node];

    private int[] Reached(int start, bool[] isSeen)
    {
        List<int> reached = [start];
        isSeen[start] = true;
        for (int next = 0; next < reached.Count; next++)
        {
            foreach ((int neighbour, _) in _neighbours[reached[next]].Where(each => !isSeen[each.Node]))
            {
                isSeen[neighbour] = true;
                reached.Add(neighbour);
            }
        }

        return [.. reached];
    }
}
