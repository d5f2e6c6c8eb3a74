using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>Finds a back end's driver for ILGPU, and says what is wrong with it, which ILGPU does not.</summary>
internal static class Drivers
{
    /// <summary>Why a back end can have no devices, or null if its driver has started.</summary>
    public static Device? Obstacle(Backend backend) => backend == Backend.Cuda ? CudaObstacle() : OpenClObstacle();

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

    private static unsafe Device? CudaObstacle()
    {
        if (Load("cuda", ["nvcuda", "libcuda.so", "libcuda.so.1", "/usr/lib/wsl/lib/libcuda.so.1"]) is not { } driver)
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
    private static unsafe Device? OpenClObstacle()
    {
        const int NoPlatform = -1001;
        string[] names =
        [
            "opencl",
            "libOpenCL.so",
            "libOpenCL.so.1",
            "/System/Library/Frameworks/OpenCL.framework/OpenCL",
        ];
        if (
            Load("OpenCL", names) is not { } loader
            || !NativeLibrary.TryGetExport(loader, "clGetPlatformIDs", out nint list)
        )
        {
            return Device.Absent(Backend.Opencl, "no OpenCL driver is installed");
        }

        uint platforms = 0;
        return ((delegate* unmanaged<uint, void*, uint*, int>)list)(0, null, &platforms) switch
        {
            0 when platforms > 0 => null,
            0 or NoPlatform => Device.Absent(Backend.Opencl, "OpenCL's loader is installed, but no vendor's driver"),
            var error => Device.Broken(Backend.Opencl, $"the OpenCL driver did not start (error {error})"),
        };
    }

    /// <summary>
    /// Loads the first of some names. On Linux ILGPU asks only for the one without a version, which containers and
    /// Debian leave out, so it is handed this library when that fails.
    /// </summary>
    private static nint? Load(string importedName, string[] names)
    {
        foreach (string name in names)
        {
            if (NativeLibrary.TryLoad(name, out nint library))
            {
                OfferToIlgpu(importedName, library);
                return library;
            }
        }

        return null;
    }

    private static void OfferToIlgpu(string importedName, nint library)
    {
        System.Reflection.Assembly ilgpu = typeof(ILGPU.Context).Assembly;
        AssemblyLoadContext.GetLoadContext(ilgpu)!.ResolvingUnmanagedDll += (asker, name) =>
            asker == ilgpu && name == importedName ? library : 0;
    }
}
