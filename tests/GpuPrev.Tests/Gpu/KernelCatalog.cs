using System.Collections.Concurrent;
using GpuPrev.Backends;
using GpuPrev.Backends.Ilgpu;
using GpuPrev.Kernels;
using GpuPrev.Kernels.Lanes;
using ILGPU;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace GpuPrev.Tests.Gpu;

/// <summary>
/// Finds every kernel by reflection, so that a new one joins the GPU tests unasked, and compiles it with no device.
/// </summary>
internal static class KernelCatalog
{
    private static readonly Context Context = DeviceEntry.Configure(Context.Create()).ToContext();
    private static readonly ConcurrentDictionary<(Type, Precision, CudaArchitecture), string> Compiled = [];

    public static IReadOnlyList<(Type Kernel, Precision Precision)> All { get; } =
    [
        .. from type in typeof(IKernel).Assembly.GetTypes()
        where type.IsValueType && type.IsAssignableTo(typeof(IKernel))
        from kernel in Instances(type)
        from precision in Enum.GetValues<Precision>()
        where precision == Precision.Double || kernel.IsAssignableTo(typeof(IEitherPrecisionKernel))
        select (kernel, precision),
    ];

    public static string Name(Type kernel, Precision precision) => $"{NameOf(kernel)}-{precision}";

    public static string Ptx(
        Type kernel,
        Precision precision,
        CudaArchitecture architecture,
        CudaInstructionSet instructionSet
    ) => Compiled.GetOrAdd((kernel, precision, architecture), _ =>
        {
            lock (Context)
            {
                using var backend = new PTXBackend(Context, architecture, instructionSet, null);
                return (
                    (PTXCompiledKernel)backend.Compile(Entry(kernel, precision), KernelSpecialization.Empty)
                ).PTXAssembly;
            }
        });

    public static CLCompiledKernel OpenCl(Type kernel, Precision precision)
    {
        lock (Context)
        {
            var capabilities = new ILGPU.Runtime.OpenCL.CLCapabilityContext(
                float16: false,
                float64: true,
                genericAddressSpace: true,
                int64_Atomics: true,
                subGroups: false
            );
            using var backend = new CLBackend(
                Context,
                capabilities,
                ILGPU.Runtime.OpenCL.CLDeviceVendor.AMD,
                CLCVersion.CL20
            );
            return (CLCompiledKernel)backend.Compile(Entry(kernel, precision), KernelSpecialization.Empty);
        }
    }

    private static string NameOf(Type type) =>
        type.Name.Split('`')[0] + string.Concat(type.GenericTypeArguments.Select(NameOf));

    private static EntryPointDescription Entry(Type kernel, Precision precision) =>
        EntryPointDescription.FromImplicitlyGroupedKernel(
            typeof(DeviceEntry)
                .GetMethod(nameof(DeviceEntry.Run))
                .MakeGenericMethod(kernel, precision == Precision.Double ? typeof(DoubleLane) : typeof(SingleLane))
        );

    private static IEnumerable<Type> Instances(Type kernel) =>
        !kernel.IsGenericTypeDefinition
            ? [kernel]
            : from argument in kernel.Assembly.GetTypes()
            where
                argument.IsValueType
                && kernel.GetGenericArguments()[0].GetGenericParameterConstraints().All(argument.IsAssignableTo)
            from instance in Instances(argument)
            select kernel.MakeGenericType(instance);
}
