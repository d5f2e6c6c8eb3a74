namespace GpuPrev.Kernels.Comparisons;

/// <summary>Where the chains of <see cref="PairKernel"/> find their pairs of groups, and leave their draws.</summary>
/// <param name="pairs">How many pairs.</param>
/// <param name="chains">How many chains each has: a multiple of 16.</param>
/// <param name="steps">How many draws each chain keeps.</param>
internal readonly struct PairLayout(int pairs, int chains, int steps)
{
    // The four variables. The last two are apparent prevalences, but their draws are true ones.
    public const int FalsePositive = 0;
    public const int Sensitivity = 1;
    public const int Reference = 2;
    public const int Other = 3;
    public const int Variables = 4;

    // In the doubles, each variable is a Factor, and then the logit at which its chains start.
    public const int Start = Posterior.FactorField.Count;
    public const int VariableLength = Start + 1;

    // In the integers, each pair has its stream's key, the sweeps between two of its draws, and the size of its pools.
    public const int Key = 0;
    public const int Thinning = 4;
    public const int PoolSize = 5;
    public const int ControlLength = 6;

    public readonly int Pairs = pairs;
    public readonly int Chains = chains;
    public readonly int Steps = steps;

    /// <summary>Of one variable of one pair.</summary>
    public int DrawsEach => Chains * Steps;

    public static int Variable(int pair, int variable) => ((pair * Variables) + variable) * VariableLength;

    /// <summary>A variable's draws: all chains at the first step, then at the second, and so on.</summary>
    public int Draws(int pair, int variable) => Variable(Pairs, 0) + (((pair * Variables) + variable) * DrawsEach);
}
