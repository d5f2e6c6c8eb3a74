using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>The priors and the counts of the rows in a lane.</summary>
internal struct RowModel<T>
    where T : unmanaged, ILane<T>
{
    public Factor<T> Prior;
    public Saddle<T> Saddle;
    private T _poolSize;

    [MethodImpl(Stage)]
    public void Load<TMemory>(TMemory memory, StridedArray row)
        where TMemory : struct, IMemory
    {
        Prior = Factor<T>.Load(memory, row.From(Record.Prevalence));
        Saddle.SensitivityPrior = Factor<T>.Load(memory, row.From(Record.Sensitivity));
        Saddle.FalsePositivePrior = Factor<T>.Load(memory, row.From(Record.FalsePositive));
        Saddle.Likelihood = Factor<T>.Load(memory, row.From(Record.Apparent));
        _poolSize = row.Load<T, TMemory>(memory, Record.PoolSize);
    }

    /// <summary>Solves the saddle at a prevalence within the prior's range.</summary>
    [MethodImpl(Stage)]
    public void MoveTo(in Fraction<T> prevalence)
    {
        Fraction<T> share = Prior.Place(prevalence);
        T isPooled = _poolSize > 1.0;
        if (T.Any(isPooled))
        {
            Fraction<T> pooled = Pooling.Share(share, _poolSize);
            share = new(
                T.Select(isPooled, pooled.Value, share.Value),
                T.Select(isPooled, pooled.Complement, share.Complement)
            );
        }

        Saddle.Solve(share);
    }

    /// <summary>The posterior density of the prevalence's logit, by Laplace's approximation.</summary>
    [MethodImpl(Stage)]
    public T RoughLogDensity(T logit)
    {
        MoveTo(Factor<T>.FromLogit(logit, Factor<T>.SmallerOdds(logit), Prior.A, Prior.B, out T logPrior));
        return logPrior + Saddle.LogLikelihood();
    }
}
