using System.Diagnostics.CodeAnalysis;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// One proposed point and its importance weight, posterior over proposal: WeightFactor · exp(LogWeight).
/// <see cref="Drawing{T}"/> and <see cref="Weighing{T}"/> fill in a tile of these, in stages that are short so that a
/// CPU overlaps many steps. A tile must stay in the first-level cache, so values that are never needed together share a
/// slot.
/// </summary>
internal struct Proposal<T>
    where T : unmanaged, ILane<T>
{
    public T Cell;
    public T LogWeight;
    public T WeightFactor;
    public Parameterisation<T> Parameterisation;

    /// <summary>The share of tested units that are truly positive.</summary>
    public Fraction<T> Share;

    /// <summary>Se, or the apparent prevalence if the parameterisation solves for Se.</summary>
    public DrawnVariable<T> First;

    /// <summary>The false-positive rate, or the apparent prevalence if the parameterisation solves for that rate.</summary>
    public DrawnVariable<T> Second;

    /// <summary>The third variable, on its factor's unit scale.</summary>
    public Fraction<T> Solved;

    private T _positionThenBin;
    private T _logitThenPrevalence;
    private T _wordThenOutcome;

    /// <summary>Where the point lies within its cell, from 0 to 1.</summary>
    [UnscopedRef]
    public ref T Position => ref _positionThenBin;

    /// <summary>The histogram's bin. Replaces <see cref="Position"/>.</summary>
    [UnscopedRef]
    public ref T Bin => ref _positionThenBin;

    /// <summary>The uniform number that picks the cell.</summary>
    [UnscopedRef]
    public ref T CellChoice => ref _logitThenPrevalence;

    /// <summary>Replaces <see cref="CellChoice"/>.</summary>
    [UnscopedRef]
    public ref T PrevalenceLogit => ref _logitThenPrevalence;

    /// <summary>Replaces <see cref="PrevalenceLogit"/>.</summary>
    [UnscopedRef]
    public ref T Prevalence => ref _logitThenPrevalence;

    /// <summary>exp(-|logit|), held until <see cref="Share"/> is known.</summary>
    [UnscopedRef]
    public ref T PrevalenceOdds => ref Share.Value;

    /// <summary>For unequal pools, -log(1 - prevalence). Replaces <see cref="Share"/>.</summary>
    [UnscopedRef]
    public ref T Hazard => ref Share.Value;

    /// <summary>A random word. Its low nine bits pick the parameterisation, and its high ones decide acceptance.</summary>
    [UnscopedRef]
    public ref T DecidingWord => ref _wordThenOutcome;

    /// <summary>Replaces <see cref="DecidingWord"/>.</summary>
    [UnscopedRef]
    public ref T IsAccepted => ref _wordThenOutcome;

    [MethodImpl(Stage)]
    public readonly void ReadTest<TMemory>(TMemory memory, int table, out T sensitivity, out T specificity)
        where TMemory : struct, IMemory
    {
        int inputs = table + ChainTable.Inputs;
        T solvedSensitivity = Factor<T>.Read(memory, inputs + Record.Sensitivity).Place(Solved).Value;
        T solvedSpecificity = Factor<T>.Read(memory, inputs + Record.FalsePositive).Place(Solved).Complement;
        sensitivity = T.Select(Parameterisation.SolvesSensitivity, solvedSensitivity, First.Proportion.Value);
        specificity = T.Select(Parameterisation.SolvesFalsePositive, solvedSpecificity, Second.Proportion.Complement);
    }
}
