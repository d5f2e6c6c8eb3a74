using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Kernels.Multitest;

/// <summary>
/// The likelihood of patterns of results, each a mixture of the diseased and the healthy. Its slope in any factor's chance is
/// the number of subjects expected to have that factor, over the chance.
/// </summary>
internal static class Patterns<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Multiplies out one class's chance of each pattern, and clears its sums.</summary>
    [MethodImpl(Stage)]
    public static void Multiply<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, int health)
        where TMemory : struct, IMemory
    {
        StridedArray slots = chain.Scratch.From(layout.SlotChances(health));
        slots.Store<T, TMemory>(memory, NotDone, 1.0);
        for (int pattern = 0; pattern < layout.Patterns; pattern++)
        {
            int factors = layout.PatternSlots + (pattern * layout.Tests);
            T chance = slots.Load<T, TMemory>(memory, memory.Integers(factors));
            for (int test = 1; test < layout.Tests; test++)
            {
                chance *= slots.Load<T, TMemory>(memory, memory.Integers(factors + test));
            }

            chain.Scratch.Store(memory, layout.PatternChances(health) + pattern, chance);
        }

        for (int sum = layout.SlotSubjects(health); sum < layout.SlotChances(health + 1); sum++)
        {
            chain.Scratch.Store<T, TMemory>(memory, sum, 0.0);
        }
    }

    /// <summary>
    /// Shares a population's subjects between the classes, and writes its prevalence. Returns the log likelihood's
    /// slope in that, and adds its value to <paramref name="logDensity"/> if it is wanted.
    /// </summary>
    [MethodImpl(Inline)]
    public static T Weigh<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int population,
        Fraction<T> prevalence,
        bool wantsValue,
        ref T logDensity
    )
        where TMemory : struct, IMemory
    {
        StridedArray diseasedChances = chain.Scratch.From(layout.PatternChances(Diseased));
        StridedArray healthyChances = chain.Scratch.From(layout.PatternChances(Healthy));
        StridedArray diseasedSubjects = chain.Scratch.From(layout.PatternSubjects(Diseased));
        StridedArray healthySubjects = chain.Scratch.From(layout.PatternSubjects(Healthy));

        T slope = 0.0;
        int end = memory.Integers(layout.FirstCells + population + 1);
        for (int cell = memory.Integers(layout.FirstCells + population); cell < end; cell++)
        {
            int pattern = memory.Integers(layout.CellPatterns + cell);
            T ifDiseased = diseasedChances.Load<T, TMemory>(memory, pattern);
            T ifHealthy = healthyChances.Load<T, TMemory>(memory, pattern);
            T diseased = prevalence.Value * ifDiseased;
            T healthy = prevalence.Complement * ifHealthy;
            T chance = T.Max(diseased + healthy, Functions.Tiny<T>());
            T count = T.Broadcast(memory, layout.Counts + cell);
            T weight = count / chance;
            slope = T.MultiplyAdd(weight, ifDiseased - ifHealthy, slope);
            diseasedSubjects.Add(memory, pattern, weight, diseased);
            healthySubjects.Add(memory, pattern, weight, healthy);
            if (wantsValue)
            {
                logDensity = T.MultiplyAdd(count, T.Log(chance), logDensity);
            }
        }

        chain.Figures.Store(memory, population, prevalence.Value);
        return slope;
    }

    /// <summary>
    /// For a prevalence with a prior of its own: writes its gradient too, and returns the log density.
    /// </summary>
    [MethodImpl(Stage)]
    public static T WeighAlone<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int population,
        bool wantsValue
    )
        where TMemory : struct, IMemory
    {
        var variable = Bounded<T>.At(
            Factor<T>.Read(memory, PrevalencePrior),
            chain.Position.Load<T, TMemory>(memory, population),
            new(0.0, 1.0)
        );
        T logDensity = wantsValue ? variable.LogDensity() : 0.0;
        T slope = Weigh(memory, layout, chain, population, variable.Value, wantsValue, ref logDensity);
        chain.Gradient.Store(memory, population, variable.ByCoordinate().At(slope));
        return logDensity;
    }

    /// <summary>Adds up one class's subjects by slot.</summary>
    [MethodImpl(Stage)]
    public static void Gather<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, int health)
        where TMemory : struct, IMemory
    {
        StridedArray slots = chain.Scratch.From(layout.SlotSubjects(health));
        for (int pattern = 0; pattern < layout.Patterns; pattern++)
        {
            int factors = layout.PatternSlots + (pattern * layout.Tests);
            T subjects = chain.Scratch.Load<T, TMemory>(memory, layout.PatternSubjects(health) + pattern);
            for (int test = 0; test < layout.Tests; test++)
            {
                slots.Add(memory, memory.Integers(factors + test), (T)1.0, subjects);
            }
        }
    }

    [MethodImpl(Inline)]
    public static T SlotSlope<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, int health, int slot)
        where TMemory : struct, IMemory =>
        chain.Scratch.Load<T, TMemory>(memory, layout.SlotSubjects(health) + slot)
        / T.Max(chain.Scratch.Load<T, TMemory>(memory, layout.SlotChances(health) + slot), Functions.Tiny<T>());
}
