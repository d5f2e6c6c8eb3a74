using GpuPrev.Backends;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using GpuPrev.StandIn;

namespace GpuPrev.Tests.Gpu;

/// <summary>These are counts of instructions, and the same on any machine.</summary>
public class CostModelTests
{
    private const int Rows = 1 << 18;

    /// <summary>The assembler unrolls this loop, and half of each warp leaves it early.</summary>
    [FactNeeding("clang", "ptxas", "nvdisasm")]
    public void A_loop_of_doubles_costs_its_slowest_threads_count_at_the_cards_published_rate()
    {
        const int Terms = 1000;
        var profile = new JobProfile();
        using var executor = new ProfilingExecutor(profile);
        executor.Reserve(Rows, 0, 0);
        executor.Write<double>(0, new double[Rows]);
        executor.Launch(new Sums(Terms), Rows);

        LaunchBound bound = ModelCard.Rtx4090.Bound(profile.Launches.Single());
        Assert.Equal(Terms, bound.Instructions[(int)Pipe.DoublePrecision] * 32 / Rows, tolerance: 10.0);

        // The data sheet's 1.29e12 operations a second count a product and a sum as two.
        Assert.Equal("DoublePrecision", bound.Limit);
        Assert.Equal(1, bound.Seconds / (Rows * Terms / (1.29e12 / 2)), tolerance: 0.05);
        Assert.InRange(ModelCard.A100.Bound(profile.Launches.Single()).Seconds, 0, bound.Seconds / 2);
    }

    [Theory]
    [InlineData(164, 12)]
    [InlineData(128, 16)]
    [InlineData(129, 12)]
    [InlineData(24, 48)]
    public void Registers_limit_the_warps_on_a_multiprocessor(int registers, int warps) =>
        Assert.Equal(warps, ModelCard.Rtx4090.ResidentWarps(registers));

    [TheoryNeeding(Needs.Time, "clang", "ptxas", "nvdisasm")]
    [InlineData(Method.Blaker, Solver.Mcmc, 524_288)]
    [InlineData(Method.Bayes, Solver.Quadrature, 65_536)]
    [InlineData(Method.Bayes, Solver.Mcmc, 16_384)]
    public void The_costs_that_auto_uses_are_the_models(Method method, Solver solver, int rows)
    {
        Survey[] surveys = method == Method.Bayes ? Workloads.Flor(rows, seed: 1) : Workloads.Counts(rows, seed: 1);
        var options = new EstimateOptions { Methods = [method], Solver = solver };
        JobProfile job = JobProfile.Of(on => Prevalence.EstimateAll(surveys, options.RunningAs(on)));
        double Ratio(ModelCard card) =>
            Workload.OfRows(options, surveys, rows).SecondsOn(card.Rates) / card.KernelSeconds(job);
        Assert.InRange(Ratio(ModelCard.Rtx4090), 0.8, 1.25);
        Assert.InRange(Ratio(ModelCard.A100), 0.8, 1.25);

        // A small card is filled more easily than those two, from which the costs are taken.
        Assert.InRange(Ratio(ModelCard.T4), 0.8, 2.5);
    }

    internal readonly struct Sums(int terms) : IKernel
    {
        public void Run<T, TMemory>(TMemory memory, int index)
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory
        {
            double value = memory.Doubles(index);
            int count = terms >> (index & 1);
            for (int term = 0; term < count; term++)
            {
                value += 0.25;
            }

            memory.Doubles(index) = value;
        }
    }
}
