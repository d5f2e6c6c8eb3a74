using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Hamiltonian;

/// <summary>
/// Hamiltonian Monte Carlo in lockstep: every chain takes the same number of leapfrog steps, which varies from one
/// trajectory to the next (Hoffman, Radul and Sountsov, 2021). One index per chain. The stream's key is the first four
/// integers.
/// </summary>
internal readonly struct HamiltonianKernel<TDensity>(
    TDensity density,
    ChainArrays arrays,
    Metric metric,
    TrajectoryRange range
) : IPairedKernel, IEitherPrecisionKernel
    where TDensity : unmanaged, IDensity
{
    /// <summary>A trajectory whose energy grows by more than this has diverged.</summary>
    private const double MostEnergyError = 1000;

    private readonly TDensity _density = density;

    public int SideBySide => arrays.BlockChains;

    [MethodImpl(Stage)]
    public void Run<T, TMemory>(TMemory memory, int index)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        ChainArrays chain = arrays.Of(index, range.DrawsLength);
        for (int trajectory = range.First; trajectory < range.First + range.Trajectories; trajectory++)
        {
            var random = new RandomStream<T>(
                T.WordsFrom(range.FirstChain + index),
                RandomStream<T>.Word(trajectory),
                0.0,
                0.0
            );
            random.Encrypt(memory, 0);
            T step = Jittered(chain.Progress.Load<T, TMemory>(memory, ChainArrays.LogStep), ref random);
            T kinetic = Momenta.Refresh(memory, chain, ref random);
            T before = chain.Progress.Load<T, TMemory>(memory, ChainArrays.LogDensity);
            T after = before;
            int leapfrogSteps = LeapfrogStepsOf(trajectory);
            for (int leapfrog = 0; leapfrog <= leapfrogSteps; leapfrog++)
            {
                bool isEnd = leapfrog == 0 || leapfrog == leapfrogSteps;
                if (leapfrog > 0 || trajectory == range.FirstOfWindow)
                {
                    after = _density.Evaluate<T, TMemory>(memory, chain, wantsValue: isEnd);
                }

                if (leapfrog == 0 && trajectory == range.FirstOfWindow)
                {
                    before = after;
                    chain.Position.CopyTo<T, TMemory>(memory, chain.Origin, chain.StateLength);
                }

                metric.Kick(memory, chain, isEnd ? step * 0.5 : step);
                if (leapfrog < leapfrogSteps)
                {
                    metric.Drift(memory, chain, step);
                }
            }

            T gain = after - before + (kinetic - Momenta.Energy<T, TMemory>(memory, chain));
            T isAccepted = gain > Functions.Log(RandomStream<T>.Uniform(random.NextWord()));
            Settle(memory, chain, isAccepted);
            Keep<T, TMemory>(memory, chain, trajectory);
            Record(memory, chain.Progress, gain, T.Select(isAccepted, after, before));
        }
    }

    /// <summary>
    /// Now and then a step is much shorter, so that a chain can leave a place where the usual one fails.
    /// </summary>
    [MethodImpl(Stage)]
    private static T Jittered<T>(T logStep, ref RandomStream<T> random)
        where T : unmanaged, ILane<T>
    {
        T uniform = RandomStream<T>.Uniform(random.NextWord());
        T cube = uniform * uniform * uniform;
        return T.Exp(logStep - (uniform * 0.2) - (cube * cube * cube * 1.5));
    }

    /// <summary>The state stays where the trajectory ended, or goes back. Either way the next one begins there.</summary>
    [MethodImpl(Stage)]
    private static void Settle<T, TMemory>(TMemory memory, ChainArrays chain, T isAccepted)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray state = chain.Position;
        StridedArray origin = chain.Origin;
        int length = chain.StateLength;
        for (int place = 0; place < length; place++)
        {
            T chosen = T.Select(
                isAccepted,
                state.Load<T, TMemory>(memory, place),
                origin.Load<T, TMemory>(memory, place)
            );
            state.Store(memory, place, chosen);
            origin.Store(memory, place, chosen);
        }
    }

    [MethodImpl(Inline)]
    private void Keep<T, TMemory>(TMemory memory, ChainArrays chain, int trajectory)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        if (trajectory >= range.FirstKept)
        {
            int length = chain.Outputs - range.FirstOutput;
            int draw = (trajectory - range.FirstKept) / range.Thinning;
            chain.Output.From(range.FirstOutput).CopyTo<T, TMemory>(memory, chain.Draws.From(draw * length), length);
        }
    }

    /// <summary>From half to one and a half times the mean, spread evenly by the golden ratio.</summary>
    private int LeapfrogStepsOf(int trajectory)
    {
        int fraction = (trajectory * 633) & 1023;
        return ((range.LeapfrogSteps * (512 + fraction)) + 1023) >> 10;
    }

    /// <param name="memory">The buffers.</param>
    /// <param name="progress">The chain's.</param>
    /// <param name="gain">The fall in energy; NaN if the trajectory overflowed.</param>
    /// <param name="logDensity">Where the chain now is.</param>
    [MethodImpl(Stage)]
    private static void Record<T, TMemory>(TMemory memory, StridedArray progress, T gain, T logDensity)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        T isStable = gain > -MostEnergyError;
        T acceptance = T.Select(isStable, T.Exp(T.Min(gain, 0.0)), -2.0);
        T error = acceptance - progress.Load<T, TMemory>(memory, ChainArrays.Acceptance);
        progress.Add(memory, ChainArrays.LogStep, progress.Load<T, TMemory>(memory, ChainArrays.Gain), error);
        progress.Add<T, TMemory>(memory, ChainArrays.Divergences, 1.0, T.Select(isStable, 0.0, 1.0));
        progress.Store(memory, ChainArrays.LogDensity, logDensity);
    }
}
