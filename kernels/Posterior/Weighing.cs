using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Posterior;

/// <summary>
/// The stages that multiply the posterior's four factors into a tile's weights, in the order in which they run.
/// </summary>
internal static class Weighing<T>
    where T : unmanaged, ILane<T>
{
    [MethodImpl(Stage)]
    public static void WeighPrevalences<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        var prior = Factor<T>.Read(memory, table + ChainTable.Inputs + Record.Prevalence);
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            Fraction<T> unit = Factor<T>.FromLogit(
                point.PrevalenceLogit,
                point.PrevalenceOdds,
                prior.A,
                prior.B,
                out T logPrior
            );
            Fraction<T> placed = prior.Place(unit);
            T isZero = point.Cell < 0.5;
            T prevalence = T.Select(isZero, 0.0, placed.Value);
            point.Prevalence = prevalence;
            point.Share.Value = prevalence;
            point.Share.Complement = T.Select(isZero, 1.0, placed.Complement);
            point.LogWeight += T.Select(isZero, 0.0, logPrior);
        }
    }

    [MethodImpl(Stage)]
    public static void Pool<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T poolSize = T.Broadcast(memory, table + ChainTable.Inputs + Record.PoolSize);
            point.Share = Pooling.Share(point.Share, poolSize);
        }
    }

    /// <summary>Turns the first or second drawn logit into its proportion, and weighs it by its Beta factor.</summary>
    [MethodImpl(Stage)]
    public static void WeighLogits<TMemory>(TMemory memory, ref Proposal<T> local, int table, bool isFirst)
        where TMemory : struct, IMemory
    {
        int inputs = table + ChainTable.Inputs;
        var own = Factor<T>.Read(memory, inputs + (isFirst ? Record.Sensitivity : Record.FalsePositive));
        T apparentA = T.Broadcast(memory, inputs + Record.Apparent + FactorField.A);
        T apparentB = T.Broadcast(memory, inputs + Record.Apparent + FactorField.B);
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            T isApparent = isFirst
                ? point.Parameterisation.SolvesSensitivity
                : point.Parameterisation.SolvesFalsePositive;
            T logit = isFirst ? point.First.Logit : point.Second.Logit;
            T odds = isFirst ? point.First.SmallerOdds : point.Second.SmallerOdds;
            T a = T.Select(isApparent, apparentA, own.A);
            T b = T.Select(isApparent, apparentB, own.B);
            Fraction<T> unit = Factor<T>.FromLogit(logit, odds, a, b, out T logDensity);
            point.LogWeight += logDensity;

            Fraction<T> placed = own.Place(unit);
            var proportion = new Fraction<T>(
                T.Select(isApparent, unit.Value, placed.Value),
                T.Select(isApparent, unit.Complement, placed.Complement)
            );
            T jacobian = unit.Value * unit.Complement;
            if (isFirst)
            {
                point.First.Proportion = proportion;
                point.First.UnitSpread = point.First.LogitSpread * jacobian;
            }
            else
            {
                point.Second.Proportion = proportion;
                point.Second.UnitSpread = point.Second.LogitSpread * jacobian;
            }
        }
    }

    /// <summary>
    /// Rearranges apparent = diseased · Se + well · false-positive rate as weight · solved = firstWeight · first +
    /// secondWeight · second, and the same for the complements. A solution outside its factor's range has no weight.
    /// </summary>
    [MethodImpl(Stage)]
    public static void Solve<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            Parameterisation<T> parameterisation = point.Parameterisation;
            T diseased = point.Share.Value;
            T healthy = point.Share.Complement;
            T firstWeight = parameterisation.Pick(sensitivity: 1.0, falsePositive: -diseased, apparent: diseased);
            T secondWeight = parameterisation.Pick(sensitivity: -healthy, falsePositive: 1.0, apparent: healthy);
            T weight = parameterisation.Pick(sensitivity: diseased, falsePositive: healthy, apparent: 1.0);

            T range = weight * parameterisation.SolvedFactor(memory, table, FactorField.Scale);
            T inverse = 1.0 / T.Max(range, Functions.Tiny<T>());
            T low = weight * parameterisation.SolvedFactor(memory, table, FactorField.Low);
            T value = T.MultiplyAdd(
                firstWeight,
                point.First.Proportion.Value,
                (secondWeight * point.Second.Proportion.Value) - low
            );
            T headroom = weight * parameterisation.SolvedFactor(memory, table, FactorField.Headroom);
            T complement = T.MultiplyAdd(
                firstWeight,
                point.First.Proportion.Complement,
                (secondWeight * point.Second.Proportion.Complement) - headroom
            );

            T isInRange = T.Min(value, complement) >= 0.0;
            point.WeightFactor = T.Select(isInRange, point.WeightFactor * inverse, 0.0);
            point.Solved.Value = Functions.Clamp(value * inverse, Functions.Tiny<T>(), 1.0);
            point.Solved.Complement = Functions.Clamp(complement * inverse, Functions.Tiny<T>(), 1.0);
        }
    }

    /// <summary>Adds (A - 1) log w + (B - 1) log(1 - w) for the solved variable w.</summary>
    [MethodImpl(Stage)]
    public static void WeighSolved<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            Parameterisation<T> parameterisation = point.Parameterisation;
            T a = parameterisation.SolvedFactor(memory, table, FactorField.A);
            T b = parameterisation.SolvedFactor(memory, table, FactorField.B);
            T logWeight = T.MultiplyAdd(b - 1.0, T.Log(point.Solved.Complement), point.LogWeight);
            point.LogWeight = T.MultiplyAdd(a - 1.0, T.Log(point.Solved.Value), logWeight);
        }
    }

    /// <summary>
    /// Solving for a variable whose prior is infinite at an end gives unbounded weights. Such rows draw the parameterisation at
    /// random, and weigh by the mixture of all three parameterisations (Veach and Guibas, 1995), which bounds them again.
    /// </summary>
    [MethodImpl(Stage)]
    public static void MixParameterisations<TMemory>(TMemory memory, ref Proposal<T> local, int table)
        where TMemory : struct, IMemory
    {
        int inputs = table + ChainTable.Inputs;
        for (int step = 0; step < memory.TileLength; step++)
        {
            ref Proposal<T> point = ref memory.Tile(ref local, step);
            Parameterisation<T> parameterisation = point.Parameterisation;
            T solvedSpread = SolvedSpread(memory, table, ref point);
            T sensitivitySpread = T.Select(parameterisation.SolvesSensitivity, solvedSpread, point.First.UnitSpread);
            T falsePositiveSpread = T.Select(
                parameterisation.SolvesFalsePositive,
                solvedSpread,
                point.Second.UnitSpread
            );

            // The density with which each parameterisation proposes this point, up to a common factor.
            T sensitivityScale = T.Broadcast(memory, inputs + Record.Sensitivity + FactorField.Scale);
            T falsePositiveScale = T.Broadcast(memory, inputs + Record.FalsePositive + FactorField.Scale);
            T sensitivity = point.Share.Value * sensitivityScale * sensitivitySpread;
            T falsePositive = point.Share.Complement * falsePositiveScale * falsePositiveSpread;
            T apparent = parameterisation.Pick(point.First.UnitSpread, point.Second.UnitSpread, solvedSpread);

            Four<T> chances = T.Lookup(memory, table + ChainTable.Choices, point.Cell);
            T sensitivityChance = chances.First;
            T testChance = chances.Second;
            T mixture =
                (sensitivityChance * sensitivity)
                + ((testChance - sensitivityChance) * falsePositive)
                + ((1.0 - testChance) * apparent);
            point.WeightFactor *= parameterisation.Pick(sensitivity, falsePositive, apparent) / mixture;
        }
    }

    /// <summary>One over the density with which the solved variable would have been drawn.</summary>
    [MethodImpl(Stage)]
    private static T SolvedSpread<TMemory>(TMemory memory, int table, ref Proposal<T> point)
        where TMemory : struct, IMemory
    {
        Fraction<T> unit = point.Solved;
        Four<T> logistic = T.Lookup(
            memory,
            table + ChainTable.Logistics,
            point.Parameterisation.SolvedEntry + point.Cell
        );
        T offset = T.Log(unit.Value / unit.Complement) - logistic.First;
        T left = logistic.Second;
        T right = logistic.Third;
        T logOdds = T.Min(offset / left, -offset / right);
        T odds = T.Exp(T.Max(logOdds, -50.0));
        return unit.Value * unit.Complement * (left + right) * (odds + 1.0) * (odds + 1.0) / (odds + odds);
    }
}
