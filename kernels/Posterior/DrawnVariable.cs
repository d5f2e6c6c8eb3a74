using System.Diagnostics.CodeAnalysis;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// A variable on its way from a random word to a proportion. The names stand in the order of their use.
/// </summary>
internal struct DrawnVariable<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>The result. The odds and the scale below borrow its room until then.</summary>
    public Fraction<T> Proportion;

    private T _wordThenLogit;
    private T _spread;

    [UnscopedRef]
    public ref T Word => ref _wordThenLogit;

    [UnscopedRef]
    public ref T Uniform => ref _spread;

    /// <summary>The scales of its logistic's two sides.</summary>
    [UnscopedRef]
    public ref T LeftScale => ref Proportion.Value;

    [UnscopedRef]
    public ref T RightScale => ref Proportion.Complement;

    /// <summary>The logit is Centre + SignedScale · log(StandardOdds).</summary>
    [UnscopedRef]
    public ref T Centre => ref _wordThenLogit;

    [UnscopedRef]
    public ref T StandardOdds => ref Proportion.Value;

    [UnscopedRef]
    public ref T SignedScale => ref Proportion.Complement;

    /// <summary>One over the density with which the logit was drawn.</summary>
    [UnscopedRef]
    public ref T LogitSpread => ref _spread;

    [UnscopedRef]
    public ref T Logit => ref _wordThenLogit;

    /// <summary>exp(-|logit|).</summary>
    [UnscopedRef]
    public ref T SmallerOdds => ref Proportion.Value;

    /// <summary>One over the density with which the variable was drawn, on its factor's unit scale.</summary>
    [UnscopedRef]
    public ref T UnitSpread => ref _spread;
}
