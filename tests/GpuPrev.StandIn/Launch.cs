namespace GpuPrev.StandIn;

/// <summary>What the stand-in driver counted in one launch. Work is in instructions of a whole warp.</summary>
/// <param name="Card">The card's number.</param>
/// <param name="Threads">How many indices were launched.</param>
/// <param name="Work">Of all the warps.</param>
/// <param name="BusiestMultiprocessor">The work of the multiprocessor that got the most.</param>
/// <param name="LongestWarp">The work of the slowest warp.</param>
internal sealed record Launch(int Card, int Threads, long Work, long BusiestMultiprocessor, long LongestWarp)
{
    public const int Multiprocessors = 128;

    /// <summary>Each issues one instruction a cycle.</summary>
    private const double SchedulersPerMultiprocessor = 4;

    /// <summary>A warp waits this long for each result, so a scheduler needs this many warps to stay busy.</summary>
    private const double CyclesPerDependentInstruction = 4;

    /// <summary>
    /// In cycles of a card that never waits for memory, and on which every instruction costs the same.
    /// </summary>
    public double Duration =>
        Math.Max(BusiestMultiprocessor / SchedulersPerMultiprocessor, LongestWarp * CyclesPerDependentInstruction);

    public static Launch Parse(string line)
    {
        long[] figures = Array.ConvertAll(line.Split(' '), figure => long.Parse(figure, null));
        return new((int)figures[0], (int)figures[1], figures[2], figures[3], figures[4]);
    }

    /// <summary>
    /// The share of a card's chances to issue an instruction that some launches take, one after another.
    /// </summary>
    public static double Fill(IReadOnlyCollection<Launch> launches) =>
        launches.Sum(launch => launch.Work)
        / (Multiprocessors * SchedulersPerMultiprocessor * launches.Sum(launch => launch.Duration));
}
