using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Comparisons.PairLayout;

namespace GpuPrev.Kernels.Comparisons;

/// <summary>
/// Metropolis-Hastings for a <see cref="PairPoint{T}"/>. A sweep first proposes each variable afresh from near its own
/// Beta, which is nearly a Gibbs step unless a bound is pressing. It then shifts some of the logits together, which
/// slides along a bound that is. One index per pair and chain.
/// </summary>
internal readonly struct PairKernel(PairLayout layout) : IVectorKernel
{
    private const int WarmUpSteps = 48;
    private const int ShiftsPerSweep = 2;

    /// <summary>The sets of variables that can be shifted together are the masks from 1 to this.</summary>
    private const int Sets = (1 << Variables) - 1;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        int pair = index / layout.Chains;
        int chain = index - (pair * layout.Chains);
        int thinning = memory.Integers((pair * ControlLength) + Thinning);
        var random = new RandomStream<T>(T.WordsFrom(chain), RandomStream<T>.Word(thinning), 0.0, 0.0);
        random.Encrypt(memory, (pair * ControlLength) + Key);

        PairPoint<T> point;
        point.FalsePositive = StartOf<T, TMemory>(memory, Variable(pair, FalsePositive));
        point.Sensitivity = StartOf<T, TMemory>(memory, Variable(pair, Sensitivity));
        point.Reference = StartOf<T, TMemory>(memory, Variable(pair, Reference));
        point.Other = StartOf<T, TMemory>(memory, Variable(pair, Other));
        T logPosterior = point.LogPosterior(memory.Integers((pair * ControlLength) + PoolSize));
        int shifts = 0;
        for (int step = -WarmUpSteps; step < layout.Steps; step++)
        {
            for (int move = 0; move < thinning * (Variables + ShiftsPerSweep); move++)
            {
                int turn = move % (Variables + ShiftsPerSweep);
                bool isFresh = turn < Variables;
                int set = isFresh ? 1 << turn : 1 + (shifts++ % Sets);
                Move(memory, pair, set, isFresh, ref random, ref point, ref logPosterior);
            }

            if (step >= 0)
            {
                int draw = (step * layout.Chains) + chain;
                T.Store(memory, layout.Draws(pair, FalsePositive) + draw, point.FalsePositive.Value);
                T.Store(memory, layout.Draws(pair, Sensitivity) + draw, point.Sensitivity.Value);
                T.Store(memory, layout.Draws(pair, Reference) + draw, point.Prevalence(point.Reference));
                T.Store(memory, layout.Draws(pair, Other) + draw, point.Prevalence(point.Other));
            }
        }
    }

    [MethodImpl(Stage)]
    private static PairVariable<T> StartOf<T, TMemory>(TMemory memory, int offset)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory => PairVariable<T>.At(memory, offset, T.Broadcast(memory, offset + Start));

    [MethodImpl(Stage)]
    private static void Move<T, TMemory>(
        TMemory memory,
        int pair,
        int set,
        bool isFresh,
        ref RandomStream<T> random,
        ref PairPoint<T> point,
        ref T logPosterior
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        // A Laplace variate, from one uniform number.
        T uniform = RandomStream<T>.Uniform(random.NextWord());
        T size = -Functions.Log(T.Min(uniform, 1.0 - uniform) * 2.0);
        T noise = T.Select(uniform < 0.5, -size, size);
        T shift = isFresh
            ? 0.0
            : noise * ShiftScale<T, TMemory>(memory, pair, set, RandomStream<T>.Uniform(random.NextWord()));

        PairPoint<T> proposed = point;
        T correction = 0.0;
        Propose(memory, pair, FalsePositive, set, isFresh, noise, shift, ref proposed.FalsePositive, ref correction);
        Propose(memory, pair, Sensitivity, set, isFresh, noise, shift, ref proposed.Sensitivity, ref correction);
        Propose(memory, pair, Reference, set, isFresh, noise, shift, ref proposed.Reference, ref correction);
        Propose(memory, pair, Other, set, isFresh, noise, shift, ref proposed.Other, ref correction);

        T logProposed = proposed.LogPosterior(memory.Integers((pair * ControlLength) + PoolSize));
        T logUniform = Functions.Log(RandomStream<T>.Uniform(random.NextWord()));
        T isAccepted = logProposed - logPosterior + correction > logUniform;
        point.Take(isAccepted, proposed);
        logPosterior = T.Select(isAccepted, logProposed, logPosterior);
    }

    /// <summary>
    /// Changes a variable if it is in the set. The correction is the log ratio of the proposal's densities.
    /// </summary>
    [MethodImpl(Stage)]
    private static void Propose<T, TMemory>(
        TMemory memory,
        int pair,
        int number,
        int set,
        bool isFresh,
        T noise,
        T shift,
        ref PairVariable<T> variable,
        ref T correction
    )
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if ((set & (1 << number)) == 0)
        {
            return;
        }

        int offset = Variable(pair, number);
        T logit = variable.Logit + shift;
        if (isFresh)
        {
            var factor = Factor<T>.Read(memory, offset);
            T mode = T.Log(factor.A / factor.B);
            T scale = Spread(factor);
            logit = T.MultiplyAdd(noise, scale, mode);
            correction += T.Abs(noise) - (T.Abs(variable.Logit - mode) / scale);
        }

        variable = PairVariable<T>.At(memory, offset, logit);
    }

    /// <summary>
    /// A bound can press a variable into a layer of any thinness, so the scale is drawn from a wide range.
    /// </summary>
    [MethodImpl(Stage)]
    private static T ShiftScale<T, TMemory>(TMemory memory, int pair, int set, T uniform)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        const double LogRange = 6;
        T narrowest = 1e300;
        for (int number = 0; number < Variables; number++)
        {
            if ((set & (1 << number)) != 0)
            {
                narrowest = T.Min(narrowest, Spread(Factor<T>.Read(memory, Variable(pair, number))));
            }
        }

        return narrowest * 2.0 * T.Exp(uniform * uniform * -LogRange);
    }

    /// <summary>Of a Laplace that covers a Beta's logit. That falls no faster than its lesser shape says.</summary>
    [MethodImpl(Inline)]
    private static T Spread<T>(in Factor<T> factor)
        where T : unmanaged, ILane<T> =>
        T.Max(T.Sqrt((factor.A + factor.B) / (factor.A * factor.B)) * 0.85, 1.0 / T.Min(factor.A, factor.B));
}
