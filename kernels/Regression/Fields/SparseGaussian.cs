using static GpuPrev.Kernels.Regression.FieldScratch;
using static GpuPrev.Kernels.Regression.GraphLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// Takes standard normals z to a field x whose precision is near K = Q + diag(e), and whose mean is near K⁻¹ r, for the
/// Laplacian Q of a graph. It factors K ≈ L diag(d) L' without a subtraction, since a pivot is a node's excess e plus its
/// edges (Grassmann, Taksar and Heyman, 1985). Then x = L⁻ᵀ y, with y = (L⁻¹ r - λ s) / d + z / √d and s = L⁻¹ 1.
/// In a part that must sum to zero, λ sees to that; with A = Σ s² / d, the direction G = Σ s z / √d that x then ignores gets
/// the variance A. The factor is only a change of coordinates: where it leaves fills out, no result changes.
/// </summary>
internal readonly struct SparseGaussian<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory
{
    public readonly TMemory Memory;
    public readonly GraphLayout Graph;

    /// <summary>The z of each node.</summary>
    public readonly StridedArray Normals;

    /// <summary>Each edge's weight, until its node is eliminated, and then that over the pivot.</summary>
    public readonly StridedArray Edges;

    /// <summary>The nodes' records, and then the parts'.</summary>
    public readonly StridedArray Records;

    [MethodImpl(Inline)]
    public SparseGaussian(in TermState<T, TMemory> term)
    {
        int integers = term.Integer(RegressionLayout.OwnIntegers);
        Memory = term.Memory;
        Graph = new(
            Memory.Integers(integers + NodeCount),
            Memory.Integers(integers + EdgeCount),
            Memory.Integers(integers + PartCount),
            integers,
            term.Integer(RegressionLayout.OwnReals)
        );
        Normals = term.Chain.Position.From(term.First);
        Records = term.Chain.Scratch.From(term.Integer(RegressionLayout.OwnScratch));
        Edges = Records.From((NodeLength * Graph.Nodes) + (PartLength * Graph.Parts));
    }

    /// <summary>How many nodes the main part has.</summary>
    public int MainNodes => Memory.Integers(Graph.StartOfPart(0) - HeaderLength + MainCount);

    /// <summary>What the ridge gives the main part's mean.</summary>
    public T MainPrecision => T.Broadcast(Memory, Graph.Part(0) + Ridge) * T.FromInteger(MainNodes);

    [MethodImpl(Inline)]
    public int StartOf(int part) => Memory.Integers(Graph.StartOfPart(part));

    [MethodImpl(Inline)]
    public int OfNode(int node, int field) => Memory.Integers(Graph.Node(node) + field);

    [MethodImpl(Inline)]
    public int TargetOf(int edge) => Memory.Integers(Graph.TargetOf(edge));

    [MethodImpl(Inline)]
    public T Load(int node, int field) => Records.Load<T, TMemory>(Memory, (node * NodeLength) + field);

    [MethodImpl(Inline)]
    public void Store(int node, int field, T value) => Records.Store(Memory, (node * NodeLength) + field, value);

    [MethodImpl(Inline)]
    public void Add(int node, int field, T left, T right) =>
        Records.Add(Memory, (node * NodeLength) + field, left, right);

    [MethodImpl(Inline)]
    public T OfPart(int part, int field) => Load(Graph.Nodes, (part * PartLength) + field);

    [MethodImpl(Inline)]
    public T Edge(int edge) => Edges.Load<T, TMemory>(Memory, edge);

    /// <summary>Sets each node's x. Its excess and its pull must have been set, without the prior's own part.</summary>
    [MethodImpl(Stage)]
    public void Solve()
    {
        (TMemory memory, StridedArray edges, int weights, int count) = (
            Memory,
            Edges,
            Graph.WeightOfEdge(0),
            Graph.Edges
        );
        for (int edge = 0; edge < count; edge++)
        {
            edges.Store(memory, edge, T.Broadcast(memory, weights + edge));
        }

        for (int part = 0; part < Graph.Parts; part++)
        {
            Factor(part);
            Substitute(part);
        }
    }

    [MethodImpl(Stage)]
    private void Factor(int part)
    {
        T isConstrained = T.Broadcast(Memory, Graph.Part(part) + IsConstrained);
        T ridge = T.Broadcast(Memory, Graph.Part(part) + Ridge);
        int end = StartOf(part + 1);
        for (int node = StartOf(part); node < end; node++)
        {
            Store(node, Ones, isConstrained);
            Add(node, Excess, ridge, 1.0);
        }

        T variance = 1.0 - isConstrained;
        T ofPulls = 0.0;
        T slack = 0.0;
        for (int node = StartOf(part); node < end; node++)
        {
            T inverse = Eliminate(node);
            T ones = Load(node, Ones);
            variance = T.MultiplyAdd(ones * inverse, ones, variance);
            ofPulls = T.MultiplyAdd(ones * inverse, Load(node, Pull), ofPulls);
            slack = T.MultiplyAdd(ones * T.Sqrt(inverse), Normals.Load<T, TMemory>(Memory, node), slack);
        }

        Store(Graph.Nodes, (part * PartLength) + Variance, variance);
        Store(Graph.Nodes, (part * PartLength) + Multiplier, (ofPulls + slack) / variance);
        Store(Graph.Nodes, (part * PartLength) + Slack, slack);
    }

    /// <returns>One over its pivot.</returns>
    [MethodImpl(Stage)]
    private T Eliminate(int node)
    {
        // Locals stay in registers, where fields are read again after each store.
        (TMemory memory, StridedArray edges, StridedArray records, int targets) = (
            Memory,
            Edges,
            Records,
            Graph.TargetOf(0)
        );
        int firstEdge = OfNode(node, FirstEdge);
        int endEdge = OfNode(node + 1, FirstEdge);
        T excess = Load(node, Excess);
        T pivot = excess;
        for (int edge = firstEdge; edge < endEdge; edge++)
        {
            pivot += edges.Load<T, TMemory>(memory, edge);
        }

        T inverse = 1.0 / pivot;
        T pull = Load(node, Pull);
        T ones = Load(node, Ones);
        Store(node, InversePivot, inverse);
        for (int edge = firstEdge; edge < endEdge; edge++)
        {
            StridedArray target = records.From(memory.Integers(targets + edge) * NodeLength);
            T share = edges.Load<T, TMemory>(memory, edge) * inverse;
            edges.Store(memory, edge, share);
            target.Add(memory, Excess, share, excess);
            target.Add(memory, Pull, share, pull);
            target.Add(memory, Ones, share, ones);
        }

        int end = Graph.Fill(OfNode(node + 1, FirstFill));
        int weight = Graph.WeightOfFill(OfNode(node, FirstFill));
        for (int fill = Graph.Fill(OfNode(node, FirstFill)); fill < end; fill += FillIntegers, weight++)
        {
            T product =
                edges.Load<T, TMemory>(memory, memory.Integers(fill + OneEdge))
                * edges.Load<T, TMemory>(memory, memory.Integers(fill + OtherEdge));
            edges.Add(memory, memory.Integers(fill + FilledEdge), product, pivot * T.Broadcast(memory, weight));
        }

        return inverse;
    }

    [MethodImpl(Stage)]
    private void Substitute(int part)
    {
        (TMemory memory, StridedArray edges, StridedArray values, int targets) = (
            Memory,
            Edges,
            Records.From(Value),
            Graph.TargetOf(0)
        );
        T multiplier = OfPart(part, Multiplier);
        int start = StartOf(part);
        for (int node = StartOf(part + 1) - 1; node >= start; node--)
        {
            T inverse = Load(node, InversePivot);
            T centre = (Load(node, Pull) - (multiplier * Load(node, Ones))) * inverse;
            T value = T.MultiplyAdd(T.Sqrt(inverse), Normals.Load<T, TMemory>(Memory, node), centre);
            int endEdge = OfNode(node + 1, FirstEdge);
            for (int edge = OfNode(node, FirstEdge); edge < endEdge; edge++)
            {
                T ofTarget = values.Load<T, TMemory>(memory, memory.Integers(targets + edge) * NodeLength);
                value = T.MultiplyAdd(edges.Load<T, TMemory>(memory, edge), ofTarget, value);
            }

            Store(node, Value, value);
        }
    }
}
