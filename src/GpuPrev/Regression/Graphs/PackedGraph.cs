using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>
/// A field's graph in the form of a <see cref="GraphLayout"/>. All the islands are taken for one last part.
/// </summary>
internal sealed class PackedGraph
{
    /// <summary>More would bring the factor nearer to the exact one, and each gradient would cost more.</summary>
    private const int SampledFills = 2;

    private readonly Graph _graph;
    private readonly EliminationStep[] _steps;

    /// <summary>By its nodes, the earlier first, each edge's number.</summary>
    private readonly Dictionary<(int, int), int> _edges = [];
    private readonly List<int> _ofNodes = [];
    private readonly List<int> _targets = [];
    private readonly List<double> _edgeWeights = [];

    /// <param name="graph">The graph.</param>
    /// <param name="main">The part that is left free, if any.</param>
    /// <param name="levelVariance">The most that the main part's mean may have.</param>
    public PackedGraph(Graph graph, int[]? main, double levelVariance)
    {
        MainPrecision = 1 / levelVariance;
        _graph = graph;
        int[][] parts =
        [
            .. graph.Parts.OrderByDescending(part => part == main).Append(graph.Islands).Where(part => part.Length > 0),
        ];
        _steps = [.. parts.SelectMany(part => DepthFirst(Elimination.Of(graph, part, SampledFills)))];
        Places = new int[graph.Nodes];
        foreach ((int place, EliminationStep step) in _steps.Index())
        {
            Places[step.Node] = place;
        }

        NumberEdges();
        MainNodes = main?.Length ?? 0;

        IEnumerable<int> starts = parts.Select(part => part.Min(node => Places[node])).Append(graph.Nodes);
        Integers =
        [
            graph.Nodes,
            _targets.Count,
            parts.Length,
            MainNodes,
            .. starts,
            .. _ofNodes,
            .. _targets,
            .. _steps.SelectMany(FillsOf),
        ];
        Reals =
        [
            .. parts.SelectMany(part => RealsOf(part, isMain: part == main)),
            .. _edgeWeights,
            .. _steps.SelectMany(step => step.Fills, (_, fill) => fill.Weight),
        ];
        ScratchLength = FieldScratch.Length(graph.Nodes, parts.Length, _targets.Count);
    }

    /// <summary>Each node's place in the order of elimination.</summary>
    public int[] Places { get; }

    public int MainNodes { get; }

    /// <summary>The least precision of the main part's mean. With less, single precision would lose the differences beside that mean.</summary>
    public double MainPrecision { get; }

    public int[] Integers { get; }

    public double[] Reals { get; }

    public int ScratchLength { get; }

    /// <summary>
    /// The same steps, each soon after those that it depends on, so that a kernel works in one region of the map at a time.
    /// </summary>
    private static IEnumerable<EliminationStep> DepthFirst(EliminationStep[] steps)
    {
        ILookup<int, EliminationStep> before = steps
            .SelectMany(step => step.Neighbours, (step, node) => (step, node))
            .ToLookup(each => each.node, each => each.step);
        HashSet<int> opened = [];
        var waiting = new Stack<(EliminationStep Step, bool IsReady)>(steps.Select(step => (step, false)));
        while (waiting.TryPop(out (EliminationStep Step, bool IsReady) next))
        {
            if (next.IsReady)
            {
                yield return next.Step;
            }
            else if (opened.Add(next.Step.Node))
            {
                waiting.Push((next.Step, true));
                foreach (EliminationStep earlier in before[next.Step.Node])
                {
                    waiting.Push((earlier, false));
                }
            }
        }
    }

    private void NumberEdges()
    {
        int fills = 0;
        foreach (EliminationStep step in _steps)
        {
            Dictionary<int, double> prior = _graph.NeighboursOf(step.Node).ToDictionary();
            _ofNodes.AddRange([_targets.Count, _targets.Count + step.Neighbours.Count(prior.ContainsKey), fills]);
            fills += step.Fills.Length;
            foreach (int neighbour in step.Neighbours.OrderByDescending(prior.ContainsKey))
            {
                _edges[(step.Node, neighbour)] = _targets.Count;
                _targets.Add(Places[neighbour]);
                _edgeWeights.Add(prior.GetValueOrDefault(neighbour));
            }
        }

        _ofNodes.AddRange([_targets.Count, _targets.Count, fills]);
    }

    private int EdgeBetween(int one, int other) => _edges[Places[one] < Places[other] ? (one, other) : (other, one)];

    private IEnumerable<int> FillsOf(EliminationStep step) =>
        step.Fills.SelectMany<Fill, int>(fill =>
        {
            (int one, int other) = (step.Neighbours[fill.One], step.Neighbours[fill.Other]);
            return [EdgeBetween(step.Node, one), EdgeBetween(step.Node, other), EdgeBetween(one, other)];
        });

    /// <summary>
    /// A part with no data has a singular precision. Its ridge is far below the least of the others, which is about 10 w /
    /// n².
    /// </summary>
    private double[] RealsOf(int[] part, bool isMain)
    {
        if (part == _graph.Islands)
        {
            return [0, 1, 1];
        }

        double weight = part.SelectMany(_graph.NeighboursOf).Average(neighbour => neighbour.Weight);
        return isMain ? [0, 0, MainPrecision / part.Length] : [1, 0, 0.1 * weight / part.Length / part.Length];
    }
}
