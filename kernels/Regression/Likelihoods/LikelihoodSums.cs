using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Regression;

/// <summary>Adds a likelihood up over all the cells, whose patterns' and units' odds are stored.</summary>
internal struct LikelihoodSums<T, TLikelihood>
    where T : unmanaged, ILane<T>
    where TLikelihood : struct, ILikelihood
{
    public TestRates<T> Test;

    /// <summary>The intercept's exponential.</summary>
    public T BaseOdds;

    /// <summary>The log likelihood's derivatives.</summary>
    public T ByIntercept;
    public T BySensitivity;
    public T ByFalsePositive;

    /// <summary>Also stores the derivative by each pattern's and each unit's logit.</summary>
    [MethodImpl(Stage)]
    public void Differentiate<TMemory>(TMemory memory, in RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        TestRates<T> test = Test;
        T byIntercept = 0.0;
        T bySensitivity = 0.0;
        T byFalsePositive = 0.0;
        StridedArray ofPatterns = layout.Patterns.Array(chain, LogitParts.Odds);
        StridedArray byPattern = layout.Patterns.Array(chain, LogitParts.ByLogit);
        StridedArray ofUnits = layout.Units.Array(chain, LogitParts.Odds);
        StridedArray byUnit = layout.Units.Array(chain, LogitParts.ByLogit);
        int cell = layout.PatternOfCell(0);
        int observed = layout.Observed(0);
        for (int unit = 0; unit < layout.UnitCount; unit++)
        {
            T ofUnit = OddsOf(ofUnits.Load<T, TMemory>(memory, unit), BaseOdds);
            T sum = 0.0;
            for (
                int end = layout.PatternOfCell(memory.Integers(layout.EndOfUnit(unit)));
                cell < end;
                cell++, observed += TLikelihood.Length
            )
            {
                int pattern = memory.Integers(cell);
                T odds = OddsOf(ofPatterns.Load<T, TMemory>(memory, pattern), ofUnit);
                T byLogit = TLikelihood.Differentiate(
                    memory,
                    observed,
                    odds,
                    test,
                    ref bySensitivity,
                    ref byFalsePositive
                );
                sum += byLogit;
                byPattern.Add<T, TMemory>(memory, pattern, byLogit, 1.0);
            }

            byUnit.Store(memory, unit, sum);
            byIntercept += sum;
        }

        ByIntercept = byIntercept;
        BySensitivity = bySensitivity;
        ByFalsePositive = byFalsePositive;
    }

    [MethodImpl(Stage)]
    public readonly T LogLikelihood<TMemory>(TMemory memory, in RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        StridedArray ofPatterns = layout.Patterns.Array(chain, LogitParts.Odds);
        StridedArray ofUnits = layout.Units.Array(chain, LogitParts.Odds);
        int cell = layout.PatternOfCell(0);
        int observed = layout.Observed(0);
        CompensatedSum<T> total = default;
        for (int unit = 0; unit < layout.UnitCount; unit++)
        {
            T ofUnit = OddsOf(ofUnits.Load<T, TMemory>(memory, unit), BaseOdds);
            for (
                int end = layout.PatternOfCell(memory.Integers(layout.EndOfUnit(unit)));
                cell < end;
                cell++, observed += TLikelihood.Length
            )
            {
                T odds = OddsOf(ofPatterns.Load<T, TMemory>(memory, memory.Integers(cell)), ofUnit);
                total.Add(TLikelihood.LogLikelihood(memory, observed, odds, Test));
            }
        }

        return total.Value;
    }

    [MethodImpl(Inline)]
    private static T OddsOf(T one, T other) =>
        Functions.Clamp<T>(one * other, 1 / CellOdds.MostOdds, CellOdds.MostOdds);
}
