using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The linear predictor. A cell is one covariate pattern in one unit, such as one age and sex in one district, so its
/// odds are a product, and it needs no exponential of its own. The cells of a unit lie together.
/// </summary>
internal static class CellOdds
{
    /// <summary>Odds are held below this, so that a product of three stays in the range of single precision.</summary>
    public const double MostOdds = 5.3e11;

    /// <summary>Its log.</summary>
    private const double MostLogit = 27;

    /// <summary>A weighted sum of effects.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="effects">The effects.</param>
    /// <param name="values">Where the weights are.</param>
    /// <param name="entries">Where the effects' numbers are.</param>
    /// <param name="count">How many there are.</param>
    [MethodImpl(Inline)]
    public static T Logit<T, TMemory>(TMemory memory, StridedArray effects, int values, int entries, int count)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T logit = 0.0;
        for (int entry = 0; entry < count; entry++)
        {
            T effect = effects.Load<T, TMemory>(memory, memory.Integers(entries + entry));
            logit = T.MultiplyAdd(effect, T.Broadcast(memory, values + entry), logit);
        }

        return Limited(logit);
    }

    [MethodImpl(Inline)]
    public static T Limited<T>(T logit)
        where T : unmanaged, ILane<T> => Functions.Clamp<T>(logit, -MostLogit, MostLogit);

    /// <summary>
    /// The weighted mean of the cells' odds to a power, without the intercept. It also stores its derivative by each pattern's
    /// and each unit's powered odds.
    /// </summary>
    [MethodImpl(Stage)]
    public static T MeanPower<T, TMemory>(TMemory memory, in RegressionLayout layout, ChainArrays chain)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        LogitParts units = layout.Units;
        StridedArray ofPatterns = layout.Patterns.Array(chain, LogitParts.Powered);
        StridedArray byPattern = layout.Patterns.Array(chain, LogitParts.MeanByPowered);
        StridedArray ofUnits = units.Array(chain, LogitParts.Powered);
        StridedArray byUnit = units.Array(chain, LogitParts.MeanByPowered);
        int cell = layout.PatternOfCell(0);
        int weight = layout.WeightOfCell(0);
        CompensatedSum<T> mean = default;
        for (int unit = 0; unit < units.Count; unit++)
        {
            T ofUnit = ofUnits.Load<T, TMemory>(memory, unit);
            T sum = 0.0;
            for (int end = layout.PatternOfCell(memory.Integers(layout.EndOfUnit(unit))); cell < end; cell++, weight++)
            {
                int pattern = memory.Integers(cell);
                T share = T.Broadcast(memory, weight);
                sum = T.MultiplyAdd(share, ofPatterns.Load<T, TMemory>(memory, pattern), sum);
                byPattern.Add(memory, pattern, share, ofUnit);
            }

            byUnit.Store(memory, unit, sum);
            mean.Add(sum * ofUnit);
        }

        return mean.Value;
    }
}
