using GpuPrev.Backends.Cuda;
using GpuPrev.Backends.Ilgpu;

namespace GpuPrev.Backends;

/// <summary>This machine's GPUs. Each back end is searched once, and only when it is asked for.</summary>
internal static class Gpus
{
    private static readonly Lazy<List<Device>> OfCuda = new(() => Search(Backend.Cuda, CudaDevices.Enumerate));
    private static readonly Lazy<List<Device>> OfOpenCl = new(() =>
        Search(Backend.Opencl, _ => IlgpuDevices.EnumerateOpenCl())
    );

    /// <summary>If there is none, one entry says why.</summary>
    public static IReadOnlyList<Device> Of(Backend backend) => (backend == Backend.Cuda ? OfCuda : OfOpenCl).Value;

    private static List<Device> Search(Backend backend, Func<nint, List<Device>> enumerate)
    {
        if (Drivers.Obstacle(backend, out nint library) is { } obstacle)
        {
            return [obstacle];
        }

        try
        {
            List<Device> found = enumerate(library);
            return found.Count > 0 ? found : [Device.Absent(backend, "the driver has started, but lists no device")];
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return [Device.Broken(backend, $"the driver failed while listing devices ({error.Message})")];
        }
    }
}
