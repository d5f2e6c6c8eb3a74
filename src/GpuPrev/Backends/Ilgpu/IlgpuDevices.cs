using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.OpenCL;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>
/// The devices that ILGPU drives: OpenCL's, and its own emulator. It hides unusable devices and swallows driver errors,
/// so the reasons are worked out here.
/// </summary>
internal static class IlgpuDevices
{
    private static readonly Lazy<Device> LazyEmulator = new(OpenEmulator);

    public static Device Emulator => LazyEmulator.Value;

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

    /// <summary>It is not inlined, so that ILGPU is loaded only where there is a driver.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static List<Device> EnumerateOpenCl()
    {
        Context context = DeviceEntry.Configure(Context.Create()).OpenCL(_ => true).ToContext();
        return [.. context.Devices.OfType<CLDevice>().Select((device, number) => Describe(context, device, number))];
    }

    private static Device Describe(Context context, CLDevice device, int number)
    {
        string? problem = OpenClProblem(
            device.Capabilities.Float64,
            device.Capabilities.GenericAddressSpace,
            device.CLStdVersion >= CLBackend.MinimumVersion
        );
        return new(Backend.Opencl, number, device.Name.Trim(), problem, Opener(context, device))
        {
            MemoryBytes = device.MemorySize,
            Details = $"{device.NumMultiprocessors} multiprocessors, {device.PlatformName}, {device.DeviceVersion}",
            IsAccelerator = device.DeviceType != CLDeviceType.CL_DEVICE_TYPE_CPU,
            Rates = RatesOf(device),
        };
    }

    /// <summary>
    /// OpenCL does not say how wide a unit is, or how slow its doubles are. These are the least that each vendor's GPUs have.
    /// </summary>
    private static CardRates RatesOf(CLDevice device)
    {
        const int SlowestDoubles = 32;
        int lanes = device.Vendor is CLDeviceVendor.AMD or CLDeviceVendor.Nvidia ? 64 : 8;
        return CardRates.Of(device.NumMultiprocessors, 1e6 * device.ClockRate, lanes, SlowestDoubles);
    }

    private static Func<Executor> Opener(Context context, ILGPU.Runtime.Device device)
    {
        var card = new Lazy<Card>(() => new(device.CreateAccelerator(context)));
        return () => IlgpuExecutor.Guard(device.Name, () => new IlgpuExecutor(card.Value));
    }

    private static Device OpenEmulator()
    {
        // The emulator meets at a barrier after every group, so the smallest group is by far the fastest.
        var device = new CPUDevice(numThreadsPerWarp: 2, numWarpsPerMultiprocessor: 1, numMultiprocessors: 1);
        Context context = DeviceEntry.Configure(Context.Create()).CPU(device).ToContext();
        return new(Backend.IlgpuCpu, 0, "ILGPU's CPU accelerator", Problem: null, Opener(context, device))
        {
            IsAccelerator = false,
        };
    }
}
