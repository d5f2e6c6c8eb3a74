namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>Where a chain's arrays are, in the buffer of the sampler's precision.</summary>
/// <param name="first">The chain's first element.</param>
/// <param name="chains">How many chains there are: a multiple of 16.</param>
/// <param name="dimensions">How many coordinates a position has.</param>
/// <param name="outputs">How many numbers a draw has.</param>
/// <param name="scratch">How many the density needs for its own use.</param>
internal readonly struct ChainArrays(int first, int chains, int dimensions, int outputs, int scratch)
{
    // The places in Progress.
    public const int LogStep = 0;
    public const int LogDensity = 1;
    public const int Divergences = 2;

    /// <summary>The acceptance rate towards which a chain moves its step.</summary>
    public const int Acceptance = 3;

    /// <summary>How far it moves the step's log after each trajectory; 0 after the warm-up.</summary>
    public const int Gain = 4;
    public const int ProgressLength = 5;

    public readonly int Chains = chains;
    public readonly int Dimensions = dimensions;
    public readonly int Outputs = outputs;

    public StridedArray Progress => From(0);

    public StridedArray Position => From(ProgressLength);

    /// <summary>The position at which the trajectory began.</summary>
    public StridedArray Origin => From(ProgressLength + Dimensions);

    public StridedArray Momentum => From(ProgressLength + (2 * Dimensions));

    public StridedArray Gradient => From(ProgressLength + (3 * Dimensions));

    public StridedArray Output => From(ProgressLength + (4 * Dimensions));

    /// <summary>For a density whose outputs begin with its position: the rest of them.</summary>
    public StridedArray Figures => Output.From(Dimensions);

    public StridedArray Scratch => From(ProgressLength + (4 * Dimensions) + Outputs);

    public StridedArray Draw(int number) => Scratch.From(scratch + (number * Outputs));

    /// <summary>The same arrays, for the chain so many further on.</summary>
    public ChainArrays Of(int chain) => new(first + chain, Chains, Dimensions, Outputs, scratch);

    [MethodImpl(Inline)]
    private StridedArray From(int place) => new(first + (place * Chains), Chains);
}
