namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Where a field's graph is, as the steps of its elimination. The nodes are numbered in the order in which they are
/// eliminated, one connected part after another. A node's edges go to later nodes: first those of the prior, and then those
/// that the elimination adds. Each of its fills adds the product of two of its edges to a later edge.
/// </summary>
internal readonly struct GraphLayout
{
    // The first integers.
    public const int NodeCount = 0;
    public const int EdgeCount = 1;
    public const int PartCount = 2;

    /// <summary>How many nodes the main part has, which is the first. It is 0 if there is no main part.</summary>
    public const int MainCount = 3;
    public const int HeaderLength = 4;

    // A node, in the integers. One more record ends the last.
    public const int FirstEdge = 0;
    public const int FirstAddedEdge = 1;
    public const int FirstFill = 2;
    public const int NodeIntegers = 3;

    // A fill, in the integers.
    public const int OneEdge = 0;
    public const int OtherEdge = 1;
    public const int FilledEdge = 2;
    public const int FillIntegers = 3;

    // A part, in the reals: 1 if it must sum to zero, or else 0; each node's own prior precision; and that with a ridge.
    public const int IsConstrained = 0;
    public const int OwnPrecision = 1;
    public const int Ridge = 2;
    public const int PartReals = 3;

    public readonly int Nodes;
    public readonly int Edges;
    public readonly int Parts;
    private readonly int _integers;
    private readonly int _reals;

    [MethodImpl(Inline)]
    public GraphLayout(int nodes, int edges, int parts, int integers, int reals)
    {
        Nodes = nodes;
        Edges = edges;
        Parts = parts;
        _integers = integers;
        _reals = reals;
    }

    /// <summary>In the integers: a part's first node. One more ends the last.</summary>
    [MethodImpl(Inline)]
    public int StartOfPart(int part) => _integers + HeaderLength + part;

    [MethodImpl(Inline)]
    public int Node(int node) => StartOfPart(Parts + 1) + (node * NodeIntegers);

    /// <summary>In the integers: the node to which an edge goes.</summary>
    [MethodImpl(Inline)]
    public int TargetOf(int edge) => Node(Nodes + 1) + edge;

    [MethodImpl(Inline)]
    public int Fill(int fill) => TargetOf(Edges) + (fill * FillIntegers);

    [MethodImpl(Inline)]
    public int Part(int part) => _reals + (part * PartReals);

    /// <summary>In the reals: an edge's precision in the prior.</summary>
    [MethodImpl(Inline)]
    public int WeightOfEdge(int edge) => Part(Parts) + edge;

    /// <summary>In the reals: how many fills this one stands for.</summary>
    [MethodImpl(Inline)]
    public int WeightOfFill(int fill) => WeightOfEdge(Edges) + fill;
}
