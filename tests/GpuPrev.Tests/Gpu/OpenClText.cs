using GpuPrev.Backends;
using GpuPrev.Backends.Ilgpu;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace GpuPrev.Tests.Gpu;

/// <summary>Compiles a kernel to OpenCL C with no device.</summary>
internal static class OpenClText
{
    private static readonly Context Context = DeviceEntry.Configure(Context.Create()).ToContext();

    public static string Of(KernelId kernel)
    {
        lock (Context)
        {
            var capabilities = new CLCapabilityContext(
                float16: false,
                float64: true,
                genericAddressSpace: true,
                int64_Atomics: true,
                subGroups: false
            );
            using var backend = new CLBackend(Context, capabilities, CLDeviceVendor.AMD, CLCVersion.CL20);
            return ((CLCompiledKernel)backend.Compile(DeviceEntry.Describe(kernel), KernelSpecialization.Empty)).Source;
        }
    }
}
