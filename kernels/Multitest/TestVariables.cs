using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Multitest.MultitestLayout;

namespace GpuPrev.Kernels.Multitest;

/// <summary>One test's Se and Sp. Their joint prior is the product of their own, cut off where Se + Sp ≤ 1.</summary>
internal struct TestVariables<T>
    where T : unmanaged, ILane<T>
{
    // The places of the lines that take the likelihood's slopes to the two coordinates, and from Sp's floor to Se.
    private const int ToSensitivity = 0;
    private const int ToSpecificity = 2;
    private const int ThroughFloor = 4;

    private Bounded<T> _sensitivity;
    private Bounded<T> _specificity;

    /// <summary>The derivative of Sp's floor in Se.</summary>
    private T _floorSlope;

    /// <summary>
    /// Writes the test's outputs and the chances of its slots, and returns the log prior if that is wanted.
    /// </summary>
    [MethodImpl(Stage)]
    public static T Forward<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int test,
        bool wantsValue
    )
        where TMemory : struct, IMemory
    {
        TestVariables<T> own = Read(memory, layout, chain, test);
        Fraction<T> truePositive = own._sensitivity.Value;
        Fraction<T> trueNegative = own._specificity.Value;
        chain.Figures.Store(memory, layout.Accuracy(test, Diseased), truePositive.Value);
        chain.Figures.Store(memory, layout.Accuracy(test, Healthy), trueNegative.Value);
        chain.Scratch.Store(memory, layout.SlotChances(Diseased) + TestSlot(test), truePositive.Value);
        chain.Scratch.Store(memory, layout.SlotChances(Diseased) + TestSlot(test) + 1, truePositive.Complement);
        chain.Scratch.Store(memory, layout.SlotChances(Healthy) + TestSlot(test), trueNegative.Complement);
        chain.Scratch.Store(memory, layout.SlotChances(Healthy) + TestSlot(test) + 1, trueNegative.Value);

        StridedArray lines = chain.Scratch.From(layout.TestLines(test));
        own._sensitivity.ByCoordinate().Store(memory, lines, ToSensitivity);
        own._specificity.ByCoordinate().Store(memory, lines, ToSpecificity);
        own._specificity.ByFloor().Times(own._floorSlope).Store(memory, lines, ThroughFloor);

        // Each class's slope in the chance of a positive is gathered here, and turned into the coordinate's afterwards.
        chain.Gradient.Store<T, TMemory>(memory, layout.Accuracy(test, Diseased), 0.0);
        chain.Gradient.Store<T, TMemory>(memory, layout.Accuracy(test, Healthy), 0.0);
        return wantsValue ? own._sensitivity.LogDensity() + own._specificity.LogDensity() : 0.0;
    }

    [MethodImpl(Stage)]
    public static void Backward<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, int test)
        where TMemory : struct, IMemory
    {
        StridedArray lines = chain.Scratch.From(layout.TestLines(test));
        T bySpecificity = -SlopeOfPositive(memory, layout, chain, test, Healthy);
        T bySensitivity =
            SlopeOfPositive(memory, layout, chain, test, Diseased)
            + Line<T>.Load(memory, lines, ThroughFloor).At(bySpecificity);
        chain.Gradient.Store(
            memory,
            layout.Accuracy(test, Healthy),
            Line<T>.Load(memory, lines, ToSpecificity).At(bySpecificity)
        );
        chain.Gradient.Store(
            memory,
            layout.Accuracy(test, Diseased),
            Line<T>.Load(memory, lines, ToSensitivity).At(bySensitivity)
        );
    }

    [MethodImpl(Inline)]
    private static T SlopeOfPositive<TMemory>(
        TMemory memory,
        MultitestLayout layout,
        ChainArrays chain,
        int test,
        int health
    )
        where TMemory : struct, IMemory =>
        chain.Gradient.Load<T, TMemory>(memory, layout.Accuracy(test, health))
        + Patterns<T>.SlotSlope(memory, layout, chain, health, TestSlot(test))
        - Patterns<T>.SlotSlope(memory, layout, chain, health, TestSlot(test) + 1);

    /// <summary>Se's floor is fixed, and leaves some Sp in its range that beats chance. Sp's floor is 1 - Se.</summary>
    [MethodImpl(Inline)]
    private static TestVariables<T> Read<TMemory>(TMemory memory, MultitestLayout layout, ChainArrays chain, int test)
        where TMemory : struct, IMemory
    {
        TestVariables<T> own;
        T fixedFloor = T.Broadcast(memory, TestPrior(test, Diseased) + FactorField.Count);
        own._sensitivity = Bounded<T>.At(
            Factor<T>.Read(memory, TestPrior(test, Diseased)),
            chain.Position.Load<T, TMemory>(memory, layout.Accuracy(test, Diseased)),
            new(fixedFloor, 1.0 - fixedFloor)
        );

        var prior = Factor<T>.Read(memory, TestPrior(test, Healthy));
        Fraction<T> truePositive = own._sensitivity.Value;
        T binds = (truePositive.Complement > prior.Low) & (prior.Scale > 0.0);
        T inverseScale = 1.0 / T.Max(prior.Scale, Functions.Tiny<T>());
        Fraction<T> floor = new(
            (truePositive.Complement - prior.Low) * inverseScale,
            T.Max(truePositive.Value - prior.Headroom, 0.0) * inverseScale
        );
        own._floorSlope = T.Select(binds, -inverseScale, 0.0);
        own._specificity = Bounded<T>.At(
            prior,
            chain.Position.Load<T, TMemory>(memory, layout.Accuracy(test, Healthy)),
            Fraction<T>.Select(binds, floor, new(0.0, 1.0))
        );
        return own;
    }
}
