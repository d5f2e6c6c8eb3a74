using System.Runtime.InteropServices;

namespace GpuPrev.Regression;

/// <summary>An edge that an elimination adds, or adds to, between two neighbours of a node.</summary>
/// <param name="One">The place of one among those neighbours.</param>
/// <param name="Other">That of the other.</param>
/// <param name="Weight">How many such pairs it stands for.</param>
internal readonly record struct Fill(int One, int Other, double Weight);

/// <summary>The elimination of one node from a Laplacian.</summary>
/// <param name="Node">The node.</param>
/// <param name="Neighbours">Its neighbours by then, from the lightest edge to the heaviest.</param>
/// <param name="Weights">The weights of those edges.</param>
/// <param name="Fills">The pairs that were joined, if they were sampled.</param>
internal sealed record EliminationStep(int Node, int[] Neighbours, double[] Weights, Fill[] Fills)
{
    public double Pivot { get; } = Weights.Sum();
}

/// <summary>
/// Gaussian elimination on a graph, always of the node with the fewest neighbours. Each step joins the node's neighbours in
/// pairs. Joining only a weighted sample of the pairs keeps the work in proportion to the nodes (Kyng and Sachdeva, 2016).
/// </summary>
internal sealed class Elimination
{
    /// <summary>A map of 50,000 areas needs fewer.</summary>
    private const long MostPairs = 300_000_000;

    private const double GoldenRatio = 0.6180339887498949;

    private readonly Dictionary<int, Dictionary<int, double>> _edges;
    private readonly int? _samples;
    private long _pairs;

    /// <summary>Where the next systematic sample begins. The offsets are spread evenly, and are always the same.</summary>
    private double _offset;

    private Elimination(Graph graph, int[] part, int? samples)
    {
        _samples = samples;
        _edges = part.ToDictionary(node => node, node => graph.NeighboursOf(node).ToDictionary());
    }

    /// <param name="graph">The graph.</param>
    /// <param name="part">Some of its nodes, which have no other neighbours.</param>
    /// <param name="samples">To about how many heavier neighbours each is joined. Null for all.</param>
    public static EliminationStep[] Of(Graph graph, int[] part, int? samples = null) =>
        [.. new Elimination(graph, part, samples).Steps()];

    private IEnumerable<EliminationStep> Steps()
    {
        var queue = new PriorityQueue<int, long>();
        long Priority(int node) => ((long)_edges[node].Count << 32) + node;

        queue.EnqueueRange(_edges.Keys.Select(node => (node, Priority(node))));
        while (queue.TryDequeue(out int node, out long priority))
        {
            if (_edges.ContainsKey(node) && priority == Priority(node))
            {
                EliminationStep step = Eliminate(node);
                queue.EnqueueRange(step.Neighbours.Select(neighbour => (neighbour, Priority(neighbour))));
                yield return step;
            }
        }
    }

    private EliminationStep Eliminate(int node)
    {
        _edges.Remove(node, out Dictionary<int, double>? own);
        int[] neighbours = [.. own!.Keys];
        double[] weights = [.. own.Values];
        Array.Sort(weights, neighbours);
        Array.ForEach(neighbours, neighbour => _edges[neighbour].Remove(node));

        double pivot = weights.Sum();
        List<Fill> sampled = [];
        foreach (Fill fill in PairsOf(weights))
        {
            (int one, int other) = (neighbours[fill.One], neighbours[fill.Other]);
            double added = fill.Weight * weights[fill.One] * weights[fill.Other] / pivot;
            CollectionsMarshal.GetValueRefOrAddDefault(_edges[one], other, out _) += added;
            CollectionsMarshal.GetValueRefOrAddDefault(_edges[other], one, out _) += added;
            if (_samples is not null)
            {
                sampled.Add(fill);
            }
        }

        _pairs += _samples is null ? (long)weights.Length * weights.Length / 2 : 0;
        Require.That(
            _pairs < MostPairs,
            "the areas have far more neighbours than a map's would; list only those that touch"
        );
        return new(node, neighbours, weights, [.. sampled]);
    }

    /// <summary>A heavier neighbour is taken with a chance in proportion to its weight.</summary>
    private IEnumerable<Fill> PairsOf(double[] weights)
    {
        double heavier = weights.Sum();
        for (int one = 0; one < weights.Length; one++)
        {
            heavier -= weights[one];
            bool takesAll = !(weights.Length - 1 - one > _samples);
            double reached = _offset = (_offset + GoldenRatio) % 1;
            for (int other = one + 1; other < weights.Length; other++)
            {
                double chance = takesAll ? 1 : Math.Min(_samples.GetValueOrDefault() * weights[other] / heavier, 1);
                reached += chance;
                if (reached >= 1)
                {
                    reached--;
                    yield return new(one, other, 1 / chance);
                }
            }
        }
    }
}
