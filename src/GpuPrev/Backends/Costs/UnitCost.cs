using GpuPrev.Kernels.Comparisons;
using GpuPrev.Kernels.Hierarchy;
using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Melding;
using GpuPrev.Kernels.Posterior;
using GpuPrev.Kernels.Quadrature;

namespace GpuPrev.Backends;

/// <summary>
/// What one unit of some work costs. The benchmarks' <c>model</c> prints these figures: the times are measured on one
/// AVX2 core, and the counts come from the machine code.
/// </summary>
/// <param name="CpuSeconds">All of it, on the CPU back end.</param>
/// <param name="HostSeconds">What is left for the CPU when a card runs the kernels.</param>
/// <param name="Slots">
/// The part of a card's time that goes with its single-precision rate, as a count of such results.
/// </param>
/// <param name="Doubles">Likewise for its double-precision rate.</param>
internal sealed record UnitCost(double CpuSeconds, double HostSeconds, double Slots, double Doubles)
{
    /// <summary>The default for a row, at which the chains' costs are taken.</summary>
    public const double UsualDraws = 10_000;

    public static UnitCost Chains { get; } =
        new(3.1e-4, 3.8e-6, 6.0e6, 2.6e5)
        {
            CompilingSeconds = 7,
            Kernel = new(typeof(ChainKernel), Precision.Single),
            Method = GpuPrev.Method.Bayes,
        };

    public static UnitCost ChainsInDouble { get; } =
        new(5.5e-4, 4.3e-6, 6.1e6, 1.0e7)
        {
            CompilingSeconds = 7,
            Kernel = new(typeof(ChainKernel), Precision.Double),
            Method = GpuPrev.Method.Bayes,
        };

    public static UnitCost Quadrature { get; } =
        new(1.3e-5, 1.9e-6, 3.1e5, 1.3e4)
        {
            CompilingSeconds = 6,
            Kernel = new(typeof(NodeKernel), Precision.Single),
            Method = GpuPrev.Method.Bayes,
            Solver = Solver.Quadrature,
        };

    public static UnitCost QuadratureInDouble { get; } =
        new(5.1e-5, 9.1e-6, 3.5e5, 5.2e5)
        {
            CompilingSeconds = 9,
            Kernel = new(typeof(NodeKernel), Precision.Double),
            Method = GpuPrev.Method.Bayes,
            Solver = Solver.Quadrature,
        };

    public static UnitCost Blaker { get; } =
        new(9.5e-7, 3.5e-7, 1.8e3, 8.2e3)
        {
            CompilingSeconds = 6,
            Kernel = new(typeof(ExactKernel<Blaker>), Precision.Double),
            Method = GpuPrev.Method.Blaker,
        };

    public static UnitCost Sterne { get; } =
        new(9.5e-7, 3.5e-7, 1.7e3, 8.2e3)
        {
            CompilingSeconds = 5,
            Kernel = new(typeof(ExactKernel<Sterne>), Precision.Double),
            Method = GpuPrev.Method.Sterne,
        };

    public static UnitCost ClopperPearson { get; } =
        new(4.7e-7, 3.5e-7, 1.5e3, 3.0e3)
        {
            CompilingSeconds = 3,
            Kernel = new(typeof(ExactKernel<ClopperPearson>), Precision.Double),
            Method = GpuPrev.Method.ClopperPearson,
        };

    public static UnitCost Melded { get; } =
        new(3.4e-4, 7.4e-7, 7.0e6, 4.8e6)
        {
            CompilingSeconds = 4,
            Kernel = new(typeof(MeldedKernel), Precision.Double),
            Method = GpuPrev.Method.Melded,
        };

    /// <summary>Wilson's limits. Wald's and Lang and Reiczigel's cost about the same.</summary>
    public static UnitCost Formula { get; } =
        new(3.5e-7, 3.5e-7, 1.6e3, 1.4e2)
        {
            CompilingSeconds = 1,
            Kernel = new(typeof(WilsonKernel), Precision.Double),
            Method = GpuPrev.Method.Wilson,
        };

    /// <summary>One group of a hierarchy, at 2,000 effective draws.</summary>
    public static UnitCost Group { get; } =
        new(1.9e-3, 2.9e-5, 7.1e7, 2.8e6)
        {
            CompilingSeconds = 5,
            Kernel = new(typeof(MarginalKernel), Precision.Single),
        };

    /// <summary>One comparison by Bayes, at the usual draws.</summary>
    public static UnitCost Pair { get; } =
        new(1.5e-2, 9.0e-3, 3.4e5, 4.6e7) { CompilingSeconds = 2, Kernel = new(typeof(PairKernel), Precision.Double) };

    /// <summary>Reading one row of a file and writing its result, which no card shortens.</summary>
    public static UnitCost Text { get; } = new(6e-7, 6e-7, 0, 0);

    /// <summary>Its main kernel.</summary>
    public KernelId? Kernel { get; private init; }

    /// <summary>Roughly what ILGPU and then NVIDIA's assembler take for all its kernels.</summary>
    public double CompilingSeconds { get; private init; }

    /// <summary>The method that it scores a row by, if it does.</summary>
    public Method? Method { get; private init; }

    public Solver Solver { get; private init; }

    public double SecondsOn(CardRates card) => (Slots / card.Singles) + (Doubles / card.Doubles);
}
