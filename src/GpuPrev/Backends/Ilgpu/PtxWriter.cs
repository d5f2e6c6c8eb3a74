using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>Compiles a kernel to PTX with ILGPU. It needs no card and no driver.</summary>
internal static class PtxWriter
{
    /// <summary>
    /// Room for this many groups on a multiprocessor holds a thread to 128 registers. Kernels in double wait on their
    /// arithmetic instead, and would gain nothing from more threads.
    /// </summary>
    private const int FewestGroupsInSingle = 4;

    public static string Compile(KernelId kernel, int computeCapability)
    {
        // A context remembers the methods that it has compiled, which changes the text of the next kernel.
        using Context context = DeviceEntry.Configure(Context.Create()).ToContext();
        using var backend = new PTXBackend(
            context,
            new CudaArchitecture(computeCapability, 0),
            CudaInstructionSet.ISA_64,
            nvvmAPI: null!
        );
        int? fewestGroups = kernel.Precision == Precision.Single ? FewestGroupsInSingle : null;
        var groups = new KernelSpecialization(DeviceExecutor.GroupThreads, fewestGroups);
        return ((PTXCompiledKernel)backend.Compile(DeviceEntry.Describe(kernel), groups)).PTXAssembly;
    }
}
