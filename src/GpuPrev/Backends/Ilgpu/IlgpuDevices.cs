using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>
/// Finds the devices, once per process: a context is slow to make, and under WSL a second search for CUDA devices
/// throws. ILGPU hides unusable devices and swallows driver errors, so the reasons are worked out here.
/// </summary>
internal static class IlgpuDevices
{
    private static readonly Lazy<IReadOnlyList<Device>> LazyGpus = new(() =>
        [.. Search(Backend.Cuda), .. Search(Backend.Opencl)]
    );
    private static readonly Lazy<Device> LazyEmulator = new(OpenEmulator);

    public static IReadOnlyList<Device> Gpus => LazyGpus.Value;

    public static Device Emulator => LazyEmulator.Value;

    public static string? CudaProblem(bool hasArchitecture, bool hasInstructionSet)
    {
        if (!hasArchitecture)
        {
            return "ILGPU does not know this card's architecture";
        }

        return hasInstructionSet ? null : "ILGPU cannot write PTX for this card and driver; try another driver version";
    }

    public static string? OpenClProblem(bool hasDoubles, bool hasGenericAddressSpace, bool isRecent)
    {
        if (!hasDoubles)
        {
            return "it has no double precision (cl_khr_fp64)";
        }

        if (!isRecent)
        {
            return "it lacks OpenCL C 2.0";
        }

        return hasGenericAddressSpace ? null : "it lacks OpenCL's generic address space";
    }

    private static List<Device> Search(Backend backend)
    {
        if (Drivers.Obstacle(backend) is { } obstacle)
        {
            return [obstacle];
        }

        try
        {
            List<Device> found = Enumerate(backend);
            return found.Count > 0 ? found : [Device.Absent(backend, "the driver has started, but lists no device")];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return [Device.Broken(backend, $"the driver failed while listing devices ({error.Message})")];
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static List<Device> Enumerate(Backend backend)
    {
        Context.Builder builder = DeviceEntry.Configure(Context.Create());
        Context context = (backend == Backend.Cuda ? builder.Cuda(_ => true) : builder.OpenCL(_ => true)).ToContext();
        return
        [
            .. context
                .Devices.Where(device => device is not CPUDevice)
                .Select((device, number) => Describe(context, device, backend, number)),
        ];
    }

    private static Device Describe(Context context, ILGPU.Runtime.Device device, Backend backend, int number)
    {
        string? problem = device switch
        {
            CudaDevice cuda => CudaProblem(
                cuda.Architecture.HasValue,
                cuda.InstructionSet is { } set && PTXCodeGenerator.SupportedInstructionSets.Contains(set)
            ),
            CLDevice open => OpenClProblem(
                open.Capabilities.Float64,
                open.Capabilities.GenericAddressSpace,
                open.CLStdVersion >= CLBackend.MinimumVersion
            ),
            _ => null,
        };
        var card = new Lazy<Card>(() => new(device.CreateAccelerator(context)));
        return new(backend, number, device.Name.Trim(), problem, () =>
            IlgpuExecutor.Guard(device.Name, () => new IlgpuExecutor(card.Value))
        )
        {
            MemoryBytes = device.MemorySize,
            Details = DetailsOf(device),
            IsAccelerator = device is not CLDevice { DeviceType: CLDeviceType.CL_DEVICE_TYPE_CPU },
        };
    }

    private static string DetailsOf(ILGPU.Runtime.Device device)
    {
        string driver = device switch
        {
            CudaDevice cuda => $"{cuda.Architecture}, CUDA {cuda.DriverVersion}",
            CLDevice open => $"{open.PlatformName}, {open.DeviceVersion}",
            _ => "no driver",
        };
        return $"{device.NumMultiprocessors} multiprocessors, {driver}";
    }

    private static Device OpenEmulator()
    {
        // The emulator meets at a barrier after every group, so the smallest group is by far the fastest.
        var device = new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1);
        Context context = DeviceEntry.Configure(Context.Create()).CPU(device).ToContext();
        return Describe(context, device, Backend.IlgpuCpu, 0) with
        {
            Name = "ILGPU's CPU accelerator",
            MemoryBytes = 0,
            IsAccelerator = false,
        };
    }
}
