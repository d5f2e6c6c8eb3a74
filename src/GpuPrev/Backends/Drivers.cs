using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace GpuPrev.Backends;

/// <summary>Finds a back end's driver, and says what is wrong with it.</summary>
internal static class Drivers
{
    private static readonly string[] CudaNames =
    [
        "nvcuda",
        "libcuda.so.1",
        "libcuda.so",
        "/usr/lib/wsl/lib/libcuda.so.1",
    ];
    private static readonly string[] OpenClNames =
    [
        "opencl",
        "libOpenCL.so",
        "libOpenCL.so.1",
        "/System/Library/Frameworks/OpenCL.framework/OpenCL",
    ];

    /// <summary>Why a back end can have no devices, or null if its driver has started.</summary>
    /// <param name="backend">The back end.</param>
    /// <param name="library">Its driver, if that was found.</param>
    public static Device? Obstacle(Backend backend, out nint library)
    {
        library = backend == Backend.Cuda ? Load(CudaNames) : Load(OpenClNames);
        return backend == Backend.Cuda ? CudaObstacle(library) : OpenClObstacle(library);
    }

    /// <summary>What one of <c>cuInit</c>'s errors means, and what to do about it.</summary>
    private static string ExplainCuda(int error) =>
        error switch
        {
            2 => "it ran out of memory; is the address space limited, as by 'ulimit -v'?",
            34 => "the library is the CUDA toolkit's stub; take its 'stubs' folder off LD_LIBRARY_PATH",
            100 => Environment.GetEnvironmentVariable("CUDA_VISIBLE_DEVICES") is { } visible
                ? $"it finds no card, with CUDA_VISIBLE_DEVICES set to '{visible}'"
                : "it finds no card; a container needs '--gpus all', and a Slurm job '--gpus'",
            101 => "CUDA_VISIBLE_DEVICES is not a valid list of cards",
            802 => "the system is not ready; is nvidia-fabricmanager running?",
            803 => "its library does not match its kernel module, as after an upgrade; restart the machine",
            804 => "a compatibility library is newer than this card allows; take cuda-compat off the library path",
            _ => "see whether 'nvidia-smi' works, and whether the module nvidia_uvm is loaded",
        };

    private static unsafe Device? CudaObstacle(nint driver)
    {
        if (driver == 0)
        {
            return File.Exists("/dev/nvidiactl")
                ? Device.Broken(Backend.Cuda, "there is an NVIDIA card, but libcuda.so.1 is not on the library path")
                : Device.Absent(Backend.Cuda, "no NVIDIA driver is installed");
        }

        if (!NativeLibrary.TryGetExport(driver, "cuInit", out nint initialise))
        {
            return Device.Broken(Backend.Cuda, "the library named libcuda is not NVIDIA's driver");
        }

        int error = ((delegate* unmanaged<uint, int>)initialise)(0);
        return error == 0
            ? null
            : Device.Broken(Backend.Cuda, $"the NVIDIA driver did not start (error {error}): {ExplainCuda(error)}");
    }

    /// <summary>The library is only a loader, which many machines have without any vendor's driver.</summary>
    private static unsafe Device? OpenClObstacle(nint loader)
    {
        const int NoPlatform = -1001;
        if (loader == 0 || !NativeLibrary.TryGetExport(loader, "clGetPlatformIDs", out nint list))
        {
            return Device.Absent(Backend.Opencl, "no OpenCL driver is installed");
        }

        OfferToIlgpu(loader);
        uint platforms = 0;
        return ((delegate* unmanaged<uint, void*, uint*, int>)list)(0, null, &platforms) switch
        {
            0 when platforms > 0 => null,
            0 or NoPlatform => Device.Absent(Backend.Opencl, "OpenCL's loader is installed, but no vendor's driver"),
            var error => Device.Broken(Backend.Opencl, $"the OpenCL driver did not start (error {error})"),
        };
    }

    /// <summary>The first of some libraries that loads, or 0.</summary>
    private static nint Load(string[] names) =>
        names
            .Select(name => NativeLibrary.TryLoad(name, out nint library) ? library : 0)
            .FirstOrDefault(library => library != 0);

    /// <summary>On Linux ILGPU asks only for the name without a version, which containers and Debian leave out.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
    private static void OfferToIlgpu(nint library)
    {
        System.Reflection.Assembly ilgpu = typeof(ILGPU.Context).Assembly;
        AssemblyLoadContext.GetLoadContext(ilgpu)!.ResolvingUnmanagedDll += (asker, name) =>
            asker == ilgpu && name == "OpenCL" ? library : 0;
    }
}
