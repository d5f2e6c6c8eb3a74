using GpuPrev.Backends;
using GpuPrev.Hamiltonian;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;
using GpuPrev.Posterior;

namespace GpuPrev.Tests.Support;

/// <summary>Checks a density's analytic gradient against central differences, in double precision.</summary>
internal static class Gradients
{
    public static void Check<TDensity>(IHamiltonianModel<TDensity> model)
        where TDensity : unmanaged, IDensity
    {
        const double Step = 1e-4;
        var random = new KeyedRandom(1, 1);
        model.Adapt([model.Start(random), model.Start(random)]);
        double[] position =
        [
            .. model.PositionOf(model.Start(random)).Select(coordinate => coordinate + (0.2 * random.Normal())),
        ];
        (double value, double[] gradient) = Evaluate(model, position);
        Assert.All(Enumerable.Range(0, position.Length), coordinate =>
        {
            double Moved(double by) =>
                Evaluate(model, [.. position.Select((each, place) => each + (place == coordinate ? by : 0))]).Value;
            double allowed = (1e-5 * Math.Abs(gradient[coordinate])) + (1e-9 * Math.Abs(value)) + 1e-5;
            Assert.Equal((Moved(Step) - Moved(-Step)) / (2 * Step), gradient[coordinate], allowed);
        });
    }

    private static (double Value, double[] Gradient) Evaluate<TDensity>(
        IHamiltonianModel<TDensity> model,
        double[] position
    )
        where TDensity : unmanaged, IDensity
    {
        var arrays = new ChainArrays(
            model.Reals.Length,
            chains: 1,
            model.Dimensions,
            model.Outputs,
            model.ScratchLength
        );
        double[] results = new double[arrays.Draw(0).OffsetOf(0)];
        using var workbench = new CpuWorkbench(CpuWorkbench.WidestBits);
        workbench.Reserve(results.Length, 0, model.Integers.Length);
        workbench.Write<double>(0, model.Reals);
        workbench.Write<int>(0, model.Integers);
        workbench.Write<double>(arrays.Position.OffsetOf(0), position);
        workbench.Launch(new Once<TDensity>(model.Density, arrays), 1);
        workbench.Read<double>(0, results);
        return (
            results[arrays.Progress.OffsetOf(0)],
            results.AsSpan(arrays.Gradient.OffsetOf(0), model.Dimensions).ToArray()
        );
    }

    private readonly struct Once<TDensity>(TDensity density, ChainArrays arrays) : IKernel
        where TDensity : unmanaged, IDensity
    {
        public void Run<T, TMemory>(TMemory memory, int index)
            where T : unmanaged, ILane<T>
            where TMemory : struct, IMemory =>
            arrays.Progress.Store(memory, 0, density.Evaluate<T, TMemory>(memory, arrays, wantsValue: true));
    }
}
