using System.Collections.Concurrent;

namespace GpuPrev.Tests.Sweeps;

/// <summary>
/// Runs a check on many problems that are drawn at random from a wide range. Each problem has a seed of its own, which
/// a failure names. GPUPREV_SWEEP multiplies their number, and GPUPREV_SWEEP_FROM moves the first seed.
/// </summary>
internal static class Sweep
{
    public static int Scale { get; } = Setting("GPUPREV_SWEEP", 1);

    private static int FirstSeed { get; } = Setting("GPUPREV_SWEEP_FROM", 0);

    /// <param name="quickCount">How many problems a plain run draws.</param>
    /// <param name="findFaults">Draws one problem, and describes whatever is wrong with its results.</param>
    public static void Check(int quickCount, Func<Dice, IEnumerable<string>> findFaults)
    {
        string[] FirstFaults(Dice dice) => [.. findFaults(dice).Take(2).Select(fault => $"seed {dice.Seed}: {fault}")];
        Faults.None(Collect(quickCount, FirstFaults).SelectMany(faults => faults));
    }

    /// <summary>One outcome for each problem, in the order of their seeds.</summary>
    public static TOutcome[] Collect<TOutcome>(int quickCount, Func<Dice, TOutcome> run)
    {
        var outcomes = new TOutcome[quickCount * Scale];
        var oneByOne = Partitioner.Create(
            Enumerable.Range(0, outcomes.Length),
            EnumerablePartitionerOptions.NoBuffering
        );
        var threads = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.ForEach(oneByOne, threads, place => outcomes[place] = run(new(FirstSeed + place)));
        return outcomes;
    }

    /// <summary>
    /// The least coverage of <paramref name="runs"/> that is within 3.5 Monte Carlo errors of
    /// <paramref name="promised"/>.
    /// </summary>
    public static double LeastCoverage(double promised, int runs) =>
        promised - (3.5 * Math.Sqrt(promised * (1 - promised) / runs));

    public static bool Covers(this Estimate result, double truth) => result.Lower <= truth && truth <= result.Upper;

    public static bool Covers(this PosteriorSummary result, double truth) =>
        result.Lower <= truth && truth <= result.Upper;

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, null) : otherwise;
}
