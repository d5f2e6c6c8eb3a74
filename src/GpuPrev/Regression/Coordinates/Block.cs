using GpuPrev.Kernels.Regression;

namespace GpuPrev.Regression;

/// <summary>A term as the sampler has it.</summary>
/// <param name="term">A random term, or null for the block of all the slopes.</param>
/// <param name="first">Its first coordinate.</param>
/// <param name="relativeDeviations">Each coefficient's prior sd, over the term's.</param>
internal sealed class Block(RandomTerm? term, int first, double[] relativeDeviations)
{
    public RandomTerm? Term => term;

    public int First => first;

    public double[] RelativeDeviations => relativeDeviations;

    public TermKind Kind => Term?.Kind ?? TermKind.Plain;

    public PackedGraph? Graph => (Term as FieldTerm)?.Packed;

    public int Count => RelativeDeviations.Length;

    /// <summary>The coordinate of its mixing, or 0 if it has none.</summary>
    public int Mixing { get; set; }

    /// <summary>The place of a random term's entry in each cell.</summary>
    public int Place { get; init; }

    /// <summary>The terms that its groups are nested in.</summary>
    public List<Block> Parents { get; } = [];

    /// <summary>Whether its mean is an auxiliary variable, which the data cannot tell from the intercept.</summary>
    public bool HasFreeMean => Kind == TermKind.Groups || Graph?.MainNodes > 0;

    public IEnumerable<int> Coefficients => Enumerable.Range(First, Count);

    /// <summary>The outputs that are its effects: all, or for a spatial term the second half.</summary>
    public int[] Effects { get; } =
    [.. Enumerable.Range(first, relativeDeviations.Length).TakeLast(term?.Sampled ?? relativeDeviations.Length)];

    public bool IsNestedWith(Block other) => Parents.Contains(other) || other.Parents.Contains(this);
}
