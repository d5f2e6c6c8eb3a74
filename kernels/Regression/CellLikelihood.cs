using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Numerics;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Kernels.Regression;

/// <summary>
/// The binomial likelihood of all the cells. With o the odds of disease, a person is positive with the chance A / C and
/// negative with B / C, where A = (1 - Sp) + Se o, B = Sp + (1 - Se) o and C = 1 + o.
/// </summary>
internal struct CellLikelihood<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>A logit is held within this, so that A B C stays in the range of single precision.</summary>
    private const double MostLogit = 27;

    /// <summary>Its exponential.</summary>
    private const double MostOdds = 5.3e11;

    /// <summary>Sums of a few cells at a time keep the rounding of a long sum small.</summary>
    private const int BlockCells = 64;

    public Fraction<T> Sensitivity;
    public Fraction<T> FalsePositive;

    /// <summary>The intercept's exponential.</summary>
    public T BaseOdds;

    /// <summary>The log likelihood's derivatives.</summary>
    public T ByIntercept;
    public T BySensitivity;
    public T ByFalsePositive;

    /// <summary>The exponential of a weighted sum of effects.</summary>
    /// <param name="memory">The buffers.</param>
    /// <param name="effects">The effects.</param>
    /// <param name="values">Where the weights are.</param>
    /// <param name="entries">Where the effects' numbers are.</param>
    /// <param name="count">How many there are.</param>
    [MethodImpl(Inline)]
    public static T Odds<TMemory>(TMemory memory, Strand effects, int values, int entries, int count)
        where TMemory : struct, IMemory
    {
        T logit = 0.0;
        for (int entry = 0; entry < count; entry++)
        {
            T effect = effects.Load<T, TMemory>(memory, memory.Integers(entries + entry));
            logit = T.MultiplyAdd(effect, T.Broadcast(memory, values + entry), logit);
        }

        return T.Exp(Functions.Clamp<T>(logit, -MostLogit, MostLogit));
    }

    /// <summary>
    /// Stores each cell's odds but for the intercept, and returns their weighted mean, whose derivatives it stores too.
    /// </summary>
    [MethodImpl(Stage)]
    public static T MeanRelativeOdds<TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        Strand outputs = chain.Output;
        Strand slopes = chain.Scratch.From(layout.OddsSlopes);
        Strand stored = chain.Scratch.From(layout.RelativeOdds);
        int count = layout.Entries;
        int cell = layout.Cell(0);
        int entries = layout.EntriesOf(0);
        T total = 0.0;
        for (int first = 0; first < layout.Cells; first += BlockCells)
        {
            T sum = 0.0;
            int end = Math.Min(first + BlockCells, layout.Cells);
            for (int number = first; number < end; number++, cell += Values + count, entries += count)
            {
                T odds = Odds(memory, outputs, cell + Values, entries, count);
                T weighted = odds * T.Broadcast(memory, cell + Weight);
                stored.Store(memory, number, odds);
                Scatter(memory, slopes, weighted, cell + Values, entries, count);
                sum += weighted;
            }

            total += sum;
        }

        return total;
    }

    /// <summary>Adds the derivative by each output to the chain's scratch.</summary>
    [MethodImpl(Stage)]
    public void Differentiate<TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        T youden = Sensitivity.Value - FalsePositive.Value;
        T byIntercept = 0.0;
        T bySensitivity = 0.0;
        T byFalsePositive = 0.0;
        Strand scores = chain.Scratch;
        Strand stored = scores.From(layout.RelativeOdds);
        int count = layout.Entries;
        int cell = layout.Cell(0);
        int entries = layout.EntriesOf(0);
        for (int number = 0; number < layout.Cells; number++, cell += Values + count, entries += count)
        {
            T odds = OddsFrom(stored.Load<T, TMemory>(memory, number));
            T positive = T.MultiplyAdd(Sensitivity.Value, odds, FalsePositive.Value);
            T negative = T.MultiplyAdd(Sensitivity.Complement, odds, FalsePositive.Complement);
            T whole = odds + 1.0;
            T excess =
                (T.Broadcast(memory, cell + Positive) * negative) - (T.Broadcast(memory, cell + Negative) * positive);
            T shared = excess / (positive * negative * whole);
            T byLogit = shared * odds * youden;
            byIntercept += byLogit;
            byFalsePositive = T.MultiplyAdd(shared, whole, byFalsePositive);
            bySensitivity = T.MultiplyAdd(shared * whole, odds, bySensitivity);
            Scatter(memory, scores, byLogit, cell + Values, entries, count);
        }

        ByIntercept = byIntercept;
        BySensitivity = bySensitivity;
        ByFalsePositive = byFalsePositive;
    }

    /// <summary>Relative to that of a perfect fit, which keeps it small.</summary>
    [MethodImpl(Stage)]
    public readonly T LogLikelihood<TMemory>(TMemory memory, RegressionLayout layout, ChainArrays chain)
        where TMemory : struct, IMemory
    {
        Strand stored = chain.Scratch.From(layout.RelativeOdds);
        int cell = layout.Cell(0);
        T total = 0.0;
        for (int first = 0; first < layout.Cells; first += BlockCells)
        {
            T sum = 0.0;
            int end = Math.Min(first + BlockCells, layout.Cells);
            for (int number = first; number < end; number++, cell += Values + layout.Entries)
            {
                T odds = OddsFrom(stored.Load<T, TMemory>(memory, number));
                T inverse = 1.0 / (odds + 1.0);
                T positive = T.MultiplyAdd(Sensitivity.Value, odds, FalsePositive.Value) * inverse;
                T negative = T.MultiplyAdd(Sensitivity.Complement, odds, FalsePositive.Complement) * inverse;
                sum +=
                    T.Broadcast(memory, cell + Positive) * T.Log(positive * T.Broadcast(memory, cell + InverseShares));
                sum +=
                    T.Broadcast(memory, cell + Negative)
                    * T.Log(negative * T.Broadcast(memory, cell + InverseShares + 1));
            }

            total += sum;
        }

        return total;
    }

    /// <summary>Adds an amount to each of a cell's effects, times its weight there.</summary>
    [MethodImpl(Inline)]
    private static void Scatter<TMemory>(TMemory memory, Strand sums, T amount, int values, int entries, int count)
        where TMemory : struct, IMemory
    {
        for (int entry = 0; entry < count; entry++)
        {
            sums.Add(memory, memory.Integers(entries + entry), amount, T.Broadcast(memory, values + entry));
        }
    }

    [MethodImpl(Inline)]
    private readonly T OddsFrom(T relative) => Functions.Clamp<T>(relative * BaseOdds, 1 / MostOdds, MostOdds);
}
