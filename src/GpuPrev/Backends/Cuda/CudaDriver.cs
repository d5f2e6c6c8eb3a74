using System.Runtime.InteropServices;
using System.Text;

namespace GpuPrev.Backends.Cuda;

/// <summary>The numbers of <c>CUdevice_attribute</c> that are used here.</summary>
internal enum CardAttribute
{
    ClockKilohertz = 13,
    Multiprocessors = 16,
    MajorVersion = 75,
    MinorVersion = 76,
    SingleToDoubleRatio = 87,
}

/// <summary>
/// The calls of NVIDIA's driver API that we need, by their names in <c>cuda.h</c>. ILGPU's own host code cannot load PTX
/// that was kept from an earlier run, and takes over a second to start.
/// </summary>
/// <param name="library">The driver, already initialised.</param>
/// <param name="subject">What to blame in an error: a card's name, or the driver.</param>
internal sealed unsafe class CudaDriver(nint library, string subject)
{
    private const int OutOfMemory = 2;

    public CudaDriver For(string cardName) => new(library, cardName);

    /// <summary>Such as 12040 for CUDA 12.4.</summary>
    public int Version()
    {
        int version;
        Check(((delegate* unmanaged<int*, int>)Find("cuDriverGetVersion"))(&version));
        return version;
    }

    public int CountCards()
    {
        int count;
        Check(((delegate* unmanaged<int*, int>)Find("cuDeviceGetCount"))(&count));
        return count;
    }

    public int CardAt(int number)
    {
        int card;
        Check(((delegate* unmanaged<int*, int, int>)Find("cuDeviceGet"))(&card, number));
        return card;
    }

    public string NameOf(int card)
    {
        const int Longest = 256;
        byte* name = stackalloc byte[Longest];
        Check(((delegate* unmanaged<byte*, int, int, int>)Find("cuDeviceGetName"))(name, Longest, card));
        return Marshal.PtrToStringUTF8((nint)name)!.Trim();
    }

    public long MemoryOf(int card)
    {
        nuint bytes;
        Check(((delegate* unmanaged<nuint*, int, int>)Find("cuDeviceTotalMem_v2"))(&bytes, card));
        return (long)bytes;
    }

    public int Ask(int card, CardAttribute attribute)
    {
        int value;
        Check(
            ((delegate* unmanaged<int*, CardAttribute, int, int>)Find("cuDeviceGetAttribute"))(&value, attribute, card)
        );
        return value;
    }

    /// <summary>A context of our own, so that a fault cannot spoil that of another library in the process.</summary>
    public nint CreateContext(int card)
    {
        nint context;
        Check(((delegate* unmanaged<nint*, uint, int, int>)Find("cuCtxCreate_v2"))(&context, 0, card));
        Unbind();
        return context;
    }

    /// <summary>Makes a context this thread's, until <see cref="Unbind"/> gives back the one that it had.</summary>
    public void Bind(nint context) => Check(((delegate* unmanaged<nint, int>)Find("cuCtxPushCurrent_v2"))(context));

    /// <summary>Its outcome is ignored, so that it cannot hide a fault that is being thrown.</summary>
    public void Unbind()
    {
        nint context;
        _ = ((delegate* unmanaged<nint*, int>)Find("cuCtxPopCurrent_v2"))(&context);
    }

    /// <summary>Assembles a kernel, or finds it in the driver's own cache.</summary>
    public nint Load(string ptx, string kernelName)
    {
        const int ErrorLogBuffer = 5;
        const int ErrorLogBytes = 6;
        const int LongestLog = 2000;
        byte* log = stackalloc byte[LongestLog];
        log[0] = 0;
        int* options = stackalloc int[] { ErrorLogBuffer, ErrorLogBytes };
        nint* values = stackalloc nint[] { (nint)log, LongestLog };
        nint module;
        fixed (byte* text = ZeroEnded(ptx))
        {
            int error = ((delegate* unmanaged<nint*, byte*, uint, int*, nint*, int>)Find("cuModuleLoadDataEx"))(
                &module,
                text,
                2,
                options,
                values
            );
            if (error is not (0 or OutOfMemory))
            {
                string complaint = Marshal.PtrToStringUTF8((nint)log)!.ReplaceLineEndings(" ");
                throw new BackendException(
                    $"{subject} could not compile {kernelName} ({Explain(error)}). {complaint}".TrimEnd()
                );
            }

            Check(error);
        }

        nint function;
        fixed (byte* name = ZeroEnded(PtxText.EntryName))
        {
            Check(((delegate* unmanaged<nint*, nint, byte*, int>)Find("cuModuleGetFunction"))(&function, module, name));
        }

        return function;
    }

    /// <summary>How many groups of a kernel fit on one multiprocessor, given its registers.</summary>
    public int ResidentGroups(nint function, int groupThreads)
    {
        int groups;
        Check(
            ((delegate* unmanaged<int*, nint, int, nuint, int>)Find("cuOccupancyMaxActiveBlocksPerMultiprocessor"))(
                &groups,
                function,
                groupThreads,
                0
            )
        );
        return groups;
    }

    public nint CreateStream()
    {
        const uint NonBlocking = 1;
        nint stream;
        Check(((delegate* unmanaged<nint*, uint, int>)Find("cuStreamCreate"))(&stream, NonBlocking));
        return stream;
    }

    public void Wait(nint stream) => Check(((delegate* unmanaged<nint, int>)Find("cuStreamSynchronize"))(stream));

    public void DestroyStream(nint stream) =>
        Check(((delegate* unmanaged<nint, int>)Find("cuStreamDestroy_v2"))(stream));

    public nint Allocate(long bytes)
    {
        nint address;
        Check(((delegate* unmanaged<nint*, nuint, int>)Find("cuMemAlloc_v2"))(&address, (nuint)bytes));
        return address;
    }

    public void Free(nint address) => Check(((delegate* unmanaged<nint, int>)Find("cuMemFree_v2"))(address));

    /// <summary>
    /// In either direction, since host and card share one space of addresses. It returns when the copy is done.
    /// </summary>
    public void Copy(nint target, nint source, long bytes, nint stream)
    {
        Check(
            ((delegate* unmanaged<nint, nint, nuint, nint, int>)Find("cuMemcpyAsync"))(
                target,
                source,
                (nuint)bytes,
                stream
            )
        );
        Wait(stream);
    }

    /// <param name="function">The kernel.</param>
    /// <param name="groups">How many groups of threads.</param>
    /// <param name="groupThreads">How many threads each has.</param>
    /// <param name="stream">The stream.</param>
    /// <param name="parameters">The address of each parameter. The driver copies them before it returns.</param>
    public void Launch(nint function, int groups, int groupThreads, nint stream, void** parameters)
    {
        var launch = (delegate* unmanaged<nint, int, int, int, int, int, int, int, nint, void**, void**, int>)Find(
            "cuLaunchKernel"
        );
        Check(launch(function, groups, 1, 1, groupThreads, 1, 1, 0, stream, parameters, null));
    }

    private static byte[] ZeroEnded(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private nint Find(string name) =>
        NativeLibrary.TryGetExport(library, name, out nint address)
            ? address
            : throw new BackendException($"{subject} failed: the driver has no {name}");

    private string Explain(int error)
    {
        byte* text = null;
        _ = ((delegate* unmanaged<int, byte**, int>)Find("cuGetErrorString"))(error, &text);
        return Marshal.PtrToStringUTF8((nint)text) ?? Text.Of($"error {error}");
    }

    private void Check(int error)
    {
        if (error != 0)
        {
            throw error == OutOfMemory
                ? new DeviceMemoryException($"{subject} ran out of memory")
                : new BackendException($"{subject} failed: {Explain(error)}");
        }
    }
}
