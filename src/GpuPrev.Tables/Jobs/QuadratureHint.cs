using GpuPrev.Backends;

namespace GpuPrev.Tables;

/// <summary>Tells of quadrature at the start of a long job that is nearly all chains.</summary>
internal static class QuadratureHint
{
    private const double FewestCpuSeconds = 15;

    /// <param name="work">The job's.</param>
    /// <param name="commandLine">Its words. Whoever has named a solver needs no hint.</param>
    /// <param name="terminal">Is told.</param>
    public static void Offer(Workload work, IReadOnlyList<string>? commandLine, Terminal terminal)
    {
        const double LeastShare = 0.8;
        double ofChains = new Workload([
            .. work.Parts.Where(part => part.Cost is { Method: Method.Bayes, Solver: Solver.Mcmc }),
        ]).CpuSeconds;
        bool isChosen = new CommandWords(commandLine ?? []).Has("solver");
        if (!isChosen && ofChains >= Math.Max(FewestCpuSeconds, LeastShare * work.CpuSeconds))
        {
            terminal.Tell(
                NoticeCode.QuickerSolver,
                $"this job is long; {Setting("solver", "quadrature")} gives the same posteriors many times quicker, with no Monte Carlo error"
            );
        }
    }
}
