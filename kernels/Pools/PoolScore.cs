using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Pools;

/// <summary>
/// The score of a row's pools, and its cumulants, with respect to the hazard -log(1 - prevalence). A pool of m that is
/// positive with the chance π has the weight w = π' / (π (1 - π)), where π' = (Se + Sp - 1) m exp(-m hazard).
/// </summary>
internal struct PoolScore<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Σ w (result - π).</summary>
    private T _score;

    /// <summary>Σ v, where v = w² π (1 - π).</summary>
    private T _information;

    /// <summary>Σ v w (1 - 2π).</summary>
    private T _thirdCumulant;

    /// <summary>Σ v (m - 1).</summary>
    private T _excessSize;

    /// <summary>Zero at Firth's estimate of the prevalence (Hepworth and Biggerstaff, 2017).</summary>
    public readonly T Modified => _score - (_excessSize * 0.5 / _information);

    [MethodImpl(Stage)]
    public static PoolScore<T> At<TMemory>(TMemory memory, in PoolRows<T> rows, T hazard)
        where TMemory : struct, IMemory
    {
        PoolScore<T> sums = default;
        T youden = rows.TruePositive.Value - rows.FalsePositive.Value;
        for (int term = 0; term < rows.Terms; term++)
        {
            T size = rows.Size(memory, term);
            T count = rows.Count(memory, term);
            Fraction<T> share = Pooling.ShareAt(T.Min(size * hazard, 300.0));
            Fraction<T> chance = PoolTerm.Chance(share, rows.TruePositive, rows.FalsePositive);
            T slope = youden * size * share.Complement;
            T weight = slope / (chance.Value * chance.Complement);
            T information = T.Abs(count) * weight * slope;
            sums._score += count * weight * T.Select(count > 0.0, chance.Complement, chance.Value);
            sums._information += information;
            sums._thirdCumulant += information * weight * (chance.Complement - chance.Value);
            sums._excessSize += information * (size - 1.0);
        }

        return sums;
    }

    /// <summary>S / √I - γ · correction, for the skewness γ (Gart, 1991).</summary>
    [MethodImpl(Inline)]
    public readonly T Standardised(T correction) =>
        (_score - (correction * _thirdCumulant / _information)) / T.Sqrt(_information);
}
