using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// A centred random walk. Its coefficients multiply the eigenvectors of its precision matrix, and so are independent. Its
/// own reals are that basis, with a row for each time.
/// </summary>
internal static class Walk
{
    [MethodImpl(Stage)]
    public static void Expand<T, TMemory>(in TermState<T, TMemory> term)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray outputs = term.Chain.Output;
        int vectors = term.End - term.First;
        int firstTime = term.Integer(FirstEffect);
        int basis = term.Integer(OwnReals);
        for (int time = 0; time <= vectors; time++)
        {
            T effect = outputs.Dot<T, TMemory>(term.Memory, term.First, vectors, basis + (time * vectors), 1);
            outputs.Store(term.Memory, firstTime + time, effect);
        }
    }

    [MethodImpl(Stage)]
    public static void Differentiate<T, TMemory>(in TermState<T, TMemory> term)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory
    {
        StridedArray byOutput = term.Chain.Scratch;
        int vectors = term.End - term.First;
        int firstTime = term.Integer(FirstEffect);
        int basis = term.Integer(OwnReals);
        for (int vector = 0; vector < vectors; vector++)
        {
            T byCoefficient = byOutput.Dot<T, TMemory>(term.Memory, firstTime, vectors + 1, basis + vector, vectors);
            byOutput.Store(term.Memory, term.First + vector, byCoefficient);
        }
    }
}
