namespace GpuPrev.Backends;

/// <summary>How long a job would take, in seconds.</summary>
/// <param name="OnCpu">Without a card.</param>
/// <param name="OnCard">With one.</param>
/// <param name="Compiling">The part of that which a later run would be spared.</param>
internal readonly record struct Forecast(double OnCpu, double OnCard, double Compiling)
{
    /// <summary>
    /// Starting the driver, loading kernels that are compiled already, and checking them. No job that is shorter on the CPU
    /// looks for a card.
    /// </summary>
    public const double StartSeconds = 1.5;

    /// <summary>The model is a bound that no card has tested, so a card is taken to reach half of it.</summary>
    private const double ShareOfBound = 0.5;

    public bool FavoursCard => OnCard < OnCpu;

    public bool LosesByCompiling => !FavoursCard && OnCard - Compiling < OnCpu;

    public static Forecast Of(Workload work, int threads, Device card)
    {
        double compiling = work
            .Kinds.Where(kind => !card.HasCompiled(kind.Kernel!.Value))
            .Sum(kind => kind.CompilingSeconds);
        double kernels = work.SecondsOn(card.Rates) / ShareOfBound;
        return new(
            work.CpuSeconds / threads,
            StartSeconds + compiling + kernels + (work.HostSeconds / threads),
            compiling
        );
    }
}
