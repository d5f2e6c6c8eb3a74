namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>
/// Where a chain's arrays are, in the buffer of the sampler's precision. The chains lie in blocks, and within a block the
/// same element of each is side by side. A block is one vector on a CPU, and all the chains on a GPU.
/// </summary>
/// @first The chain's first element.
/// @blockChains How many chains a block holds.
/// @dimensions How many coordinates a position has.
/// @outputs How many numbers the density gives for a position.
/// @scratch How many it needs for its own use.
internal readonly struct ChainArrays(int first, int blockChains, int dimensions, int outputs, int scratch)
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

    public readonly int BlockChains = blockChains;
    public readonly int Dimensions = dimensions;
    public readonly int Outputs = outputs;

    /// <summary>A state is a position, its gradient and its outputs, in that order.</summary>
    public int StateLength => (2 * Dimensions) + Outputs;

    public StridedArray Progress => From(0);

    public StridedArray Momentum => From(ProgressLength);

    /// <summary>For the metric's use.</summary>
    public StridedArray Velocity => Momentum.From(Dimensions);

    public StridedArray Position => From(ProgressLength + (2 * Dimensions));

    public StridedArray Gradient => Position.From(Dimensions);

    public StridedArray Output => Position.From(2 * Dimensions);

    /// <summary>For a density whose outputs begin with its position: the rest of them.</summary>
    public StridedArray Figures => Output.From(Dimensions);

    /// <summary>The state in which the trajectory began.</summary>
    public StridedArray Origin => Position.From(StateLength);

    public StridedArray Scratch => Position.From(2 * StateLength);

    /// <summary>The kept draws, one after another.</summary>
    public StridedArray Draws => From(LengthBeforeDraws);

    public int LengthBeforeDraws => ProgressLength + (2 * Dimensions) + (2 * StateLength) + scratch;

    /// <summary>The same arrays, for the chain so many further on.</summary>
    /// <param name="chain">Its number.</param>
    /// <param name="drawsLength">How many elements each chain has for its draws.</param>
    [MethodImpl(Inline)]
    public ChainArrays Of(int chain, int drawsLength)
    {
        int inBlock = chain % BlockChains;
        int ofBlocks = (chain - inBlock) * (LengthBeforeDraws + drawsLength);
        return new(first + ofBlocks + inBlock, BlockChains, Dimensions, Outputs, scratch);
    }

    [MethodImpl(Inline)]
    private StridedArray From(int place) => new(first + (place * BlockChains), BlockChains);
}
