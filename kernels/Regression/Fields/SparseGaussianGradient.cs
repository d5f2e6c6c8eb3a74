using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.FieldScratch;
using static GpuPrev.Kernels.Regression.GraphLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The steps of [SparseGaussian{T, TMemory}] in reverse. It adds the field's prior, -x'Qx / 2, and the log Jacobian,
/// -(Σ log d + log A + G² / A) / 2, to a density whose derivative by each x is known. It leaves the derivatives by each
/// node's excess and pull in the scratch.
/// </summary>
internal struct SparseGaussianGradient<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory
{
    public SparseGaussian<T, TMemory> Field;

    /// <summary>Gets the derivative by each z.</summary>
    public StridedArray ByNormal;

    /// <summary>What it adds. The logarithms are taken only on request.</summary>
    public CompensatedSum<T> LogDensity;

    // Of the part in hand: the derivatives by λ A, by A with that held, and by G.
    private T _bySum;
    private T _byVariance;
    private T _bySlack;

    /// <summary>The derivative by each edge: over its pivot until its node is reached, and then by its weight.</summary>
    private readonly StridedArray ByEdge => Field.Edges.From(Field.Graph.Edges);

    [MethodImpl(Stage)]
    public void Run(bool wantsValue)
    {
        for (int part = 0; part < Field.Graph.Parts; part++)
        {
            T variance = Field.OfPart(part, Variance);
            T multiplier = Field.OfPart(part, Multiplier);
            _bySum = ReverseSubstitution(part) / variance;
            _bySlack = -Field.OfPart(part, Slack) / variance;
            _byVariance = (((_bySlack * _bySlack) - (1.0 / variance)) * 0.5) - (_bySum * multiplier);
            int start = Field.StartOf(part);
            for (int node = Field.StartOf(part + 1) - 1; node >= start; node--)
            {
                ReverseElimination(node, multiplier);
                if (wantsValue)
                {
                    LogDensity.Add(Functions.Log(Field.Load(node, InversePivot)) * 0.5);
                }
            }

            if (wantsValue)
            {
                LogDensity.Add(((_bySlack * Field.OfPart(part, Slack)) - Functions.Log(variance)) * 0.5);
            }
        }
    }

    /// <summary>Adds the prior, and turns each derivative by x into that by y. <returns>The derivative by λ.</returns></summary>
    [MethodImpl(Stage)]
    private T ReverseSubstitution(int part)
    {
        (TMemory memory, StridedArray edges, StridedArray records) = (Field.Memory, Field.Edges, Field.Records);
        (int targets, int weights) = (Field.Graph.TargetOf(0), Field.Graph.WeightOfEdge(0));
        T ownPrecision = T.Broadcast(memory, Field.Graph.Part(part) + OwnPrecision);
        T byMultiplier = 0.0;
        int end = Field.StartOf(part + 1);
        for (int node = Field.StartOf(part); node < end; node++)
        {
            T value = Field.Load(node, Value);
            T squares = ownPrecision * value * value;
            T byValue = Field.Load(node, ByValue) - (ownPrecision * value);
            int firstEdge = Field.OfNode(node, FirstEdge);
            int firstAdded = Field.OfNode(node, FirstAddedEdge);
            for (int edge = firstEdge; edge < firstAdded; edge++)
            {
                StridedArray target = records.From(memory.Integers(targets + edge) * NodeLength);
                T difference = value - target.Load<T, TMemory>(memory, Value);
                T force = difference * T.Broadcast(memory, weights + edge);
                squares = T.MultiplyAdd(force, difference, squares);
                byValue -= force;
                target.Add<T, TMemory>(memory, ByValue, force, 1.0);
            }

            int endEdge = Field.OfNode(node + 1, FirstEdge);
            for (int edge = firstEdge; edge < endEdge; edge++)
            {
                records.Add(
                    memory,
                    (memory.Integers(targets + edge) * NodeLength) + ByValue,
                    edges.Load<T, TMemory>(memory, edge),
                    byValue
                );
            }

            Field.Store(node, ByValue, byValue);
            byMultiplier -= byValue * Field.Load(node, InversePivot) * Field.Load(node, Ones);
            LogDensity.Add(squares * -0.5);
        }

        return byMultiplier;
    }

    [MethodImpl(Stage)]
    private readonly void ReverseElimination(int node, T multiplier)
    {
        T inverse = Field.Load(node, InversePivot);
        T root = T.Sqrt(inverse);
        T noise = root * Field.Normals.Load<T, TMemory>(Field.Memory, node);
        T ones = Field.Load(node, Ones);
        T byValue = Field.Load(node, ByValue);

        // The node's own y, and its terms in λ, A and G.
        T byFree = T.MultiplyAdd(_bySum, ones, byValue);
        T byNoise = T.MultiplyAdd(_bySlack, ones, byFree);
        T centre = inverse * Field.Load(node, Pull);
        T ofOnes = ((_byVariance * ones) - (byValue * multiplier)) * inverse;
        T byLogInverse = (byFree * centre) + (((byNoise * noise) + 1.0) * 0.5) + (ofOnes * ones);
        ByNormal.Store(Field.Memory, node, byNoise * root);
        Field.Store(node, ByPull, byFree * inverse);
        Field.Store(
            node,
            ByOnes,
            ofOnes + (_byVariance * ones * inverse) + (_bySum * (centre + noise)) + (_bySlack * noise)
        );

        ReverseEdges(node);
        byLogInverse -= ReverseFills(node, pivot: 1.0 / inverse);
        ReversePivot(node, inverse, byLogInverse);
    }

    /// <summary>What the node handed on along its edges, and what came back in the substitution.</summary>
    [MethodImpl(Stage)]
    private readonly void ReverseEdges(int node)
    {
        (TMemory memory, StridedArray edges, StridedArray byEdge, StridedArray records) = (
            Field.Memory,
            Field.Edges,
            ByEdge,
            Field.Records
        );
        StridedArray own = records.From(node * NodeLength);
        T excess = own.Load<T, TMemory>(memory, Excess);
        T pull = own.Load<T, TMemory>(memory, Pull);
        T ones = own.Load<T, TMemory>(memory, Ones);
        T byValue = own.Load<T, TMemory>(memory, ByValue);
        T byExcess = 0.0;
        T byPull = own.Load<T, TMemory>(memory, ByPull);
        T byOnes = own.Load<T, TMemory>(memory, ByOnes);
        int targets = Field.Graph.TargetOf(0);
        int endEdge = Field.OfNode(node + 1, FirstEdge);
        for (int edge = Field.OfNode(node, FirstEdge); edge < endEdge; edge++)
        {
            StridedArray target = records.From(memory.Integers(targets + edge) * NodeLength);
            T share = edges.Load<T, TMemory>(memory, edge);
            T byItsExcess = target.Load<T, TMemory>(memory, ByExcess);
            T byItsPull = target.Load<T, TMemory>(memory, ByPull);
            T byItsOnes = target.Load<T, TMemory>(memory, ByOnes);
            byExcess = T.MultiplyAdd(share, byItsExcess, byExcess);
            byPull = T.MultiplyAdd(share, byItsPull, byPull);
            byOnes = T.MultiplyAdd(share, byItsOnes, byOnes);
            T byShare = T.MultiplyAdd(byItsExcess, excess, byValue * target.Load<T, TMemory>(memory, Value));
            byEdge.Store(memory, edge, T.MultiplyAdd(byItsPull, pull, T.MultiplyAdd(byItsOnes, ones, byShare)));
        }

        own.Store(memory, ByExcess, byExcess);
        own.Store(memory, ByPull, byPull);
        own.Store(memory, ByOnes, byOnes);
    }

    /// <returns>The derivative by the pivot's log, with the edges' shares held.</returns>
    [MethodImpl(Stage)]
    private readonly T ReverseFills(int node, T pivot)
    {
        (TMemory memory, StridedArray edges, StridedArray byEdge) = (Field.Memory, Field.Edges, ByEdge);
        T byLogPivot = 0.0;
        int end = Field.Graph.Fill(Field.OfNode(node + 1, FirstFill));
        int weight = Field.Graph.WeightOfFill(Field.OfNode(node, FirstFill));
        for (int fill = Field.Graph.Fill(Field.OfNode(node, FirstFill)); fill < end; fill += FillIntegers, weight++)
        {
            int one = memory.Integers(fill + OneEdge);
            int other = memory.Integers(fill + OtherEdge);
            T byProduct =
                byEdge.Load<T, TMemory>(memory, memory.Integers(fill + FilledEdge))
                * pivot
                * T.Broadcast(memory, weight);
            T ofOne = edges.Load<T, TMemory>(memory, one);
            T ofOther = edges.Load<T, TMemory>(memory, other);
            byEdge.Add(memory, one, byProduct, ofOther);
            byEdge.Add(memory, other, byProduct, ofOne);
            byLogPivot = T.MultiplyAdd(byProduct * ofOne, ofOther, byLogPivot);
        }

        return byLogPivot;
    }

    [MethodImpl(Stage)]
    private readonly void ReversePivot(int node, T inverse, T byLogInverse)
    {
        (TMemory memory, StridedArray edges, StridedArray byEdge) = (Field.Memory, Field.Edges, ByEdge);
        int firstEdge = Field.OfNode(node, FirstEdge);
        int endEdge = Field.OfNode(node + 1, FirstEdge);
        for (int edge = firstEdge; edge < endEdge; edge++)
        {
            byLogInverse = T.MultiplyAdd(
                byEdge.Load<T, TMemory>(memory, edge),
                edges.Load<T, TMemory>(memory, edge),
                byLogInverse
            );
        }

        Field.Add(node, ByExcess, -byLogInverse, inverse);
        for (int edge = firstEdge; edge < endEdge; edge++)
        {
            byEdge.Store(memory, edge, (byEdge.Load<T, TMemory>(memory, edge) - byLogInverse) * inverse);
        }
    }
}
