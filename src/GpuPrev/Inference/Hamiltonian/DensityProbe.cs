using GpuPrev.Backends;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Hamiltonian;
using GpuPrev.Kernels.Lanes;

namespace GpuPrev.Inference;

/// <summary>Evaluates a model's density on the host, in double precision.</summary>
internal static class DensityProbe
{
    public static (double Value, double[] Gradient)[] At<TDensity>(
        IHamiltonianModel<TDensity> model,
        IReadOnlyList<double[]> positions
    )
        where TDensity : unmanaged, IDensity
    {
        var arrays = new ChainArrays(
            model.Reals.Length,
            blockChains: 1,
            model.Dimensions,
            model.Outputs,
            model.ScratchLength
        );
        using var executor = new CpuExecutor(CpuExecutor.WidestBits);
        executor.Reserve(arrays.Draws.OffsetOf(0), 0, model.Integers.Length);
        executor.Write<double>(0, model.Reals);
        executor.Write<int>(0, model.Integers);

        (double, double[]) Evaluate(double[] position)
        {
            double[] value = [0];
            double[] gradient = new double[model.Dimensions];
            executor.Write<double>(arrays.Position.OffsetOf(0), position);
            executor.Launch(new Once<TDensity>(model.Density, arrays), 1);
            executor.Read<double>(arrays.Progress.OffsetOf(0), value);
            executor.Read<double>(arrays.Gradient.OffsetOf(0), gradient);
            return (value[0], gradient);
        }

        return [.. positions.Select(Evaluate)];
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
