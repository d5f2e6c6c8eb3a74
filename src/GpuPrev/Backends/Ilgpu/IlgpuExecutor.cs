using System.Runtime.InteropServices;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace GpuPrev.Backends.Ilgpu;

/// <summary>
/// Buffers and a stream on an ILGPU device. Whatever goes wrong there surfaces as a <see cref="BackendException"/>.
/// </summary>
internal sealed class IlgpuExecutor(Card card) : DeviceExecutor(card.Accelerator.MemorySize)
{
    private readonly AcceleratorStream _stream = card.Accelerator.CreateStream();
    private readonly Dictionary<Type, MemoryBuffer> _buffers = [];

    public static TResult Guard<TResult>(string deviceName, Func<TResult> action)
    {
        try
        {
            return action();
        }
        catch (Exception error) when (error is not (OperationCanceledException or BackendException))
        {
            // OpenCL allocates lazily, so running out of memory can surface in a copy or a launch.
            bool isMemory =
                error
                is OutOfMemoryException
                    or CLException
                    {
                        Error: CLError.CL_MEM_OBJECT_ALLOCATION_FAILURE
                            or CLError.CL_OUT_OF_RESOURCES
                            or CLError.CL_INVALID_BUFFER_SIZE
                    };
            string detail = error is CLException open
                ? open.Error.ToString()
                : error.GetBaseException().Message.TrimEnd('.');
            throw isMemory
                ? new DeviceMemoryException($"{deviceName} ran out of memory", error)
                : new BackendException($"{deviceName} failed: {detail}", error);
        }
    }

    public override void Reserve(int doubles, int singles, int integers) =>
        OnDevice(() =>
        {
            Grow<double>(doubles);
            Grow<float>(singles);
            Grow<int>(integers);
        });

    // ILGPU's copies take an address and do not pin it, so these do.
    public override unsafe void Write<TElement>(int offset, ReadOnlySpan<TElement> values)
    {
        fixed (TElement* source = &MemoryMarshal.GetReference(values))
        {
            nint address = (nint)source;
            int length = values.Length;
            OnDevice(
                () => View<TElement>().SubView(offset, length).CopyFromCPU(_stream, ref *(TElement*)address, length),
                length > 0
            );
        }
    }

    public override unsafe void Read<TElement>(int offset, Span<TElement> values)
    {
        fixed (TElement* target = &MemoryMarshal.GetReference(values))
        {
            nint address = (nint)target;
            int length = values.Length;
            OnDevice(
                () => View<TElement>().SubView(offset, length).CopyToCPU(_stream, ref *(TElement*)address, length),
                length > 0
            );
        }
    }

    public override void Launch<TKernel>(TKernel kernel, int count, Precision precision = Precision.Double) =>
        OnDevice(() =>
        {
            Launcher<TKernel> launcher = card.Load<TKernel>(precision);
            void Enqueue(int start, int length) =>
                card.Enqueue(() =>
                    launcher(_stream, length, View<double>(), View<float>(), View<int>(), start, kernel)
                );
            InSlices(count, card.Accelerator.MaxNumThreads, Enqueue, _stream.Synchronize);
        });

    public override void Dispose()
    {
        try
        {
            OnDevice(() =>
            {
                foreach (MemoryBuffer buffer in _buffers.Values)
                {
                    buffer.Dispose();
                }

                _stream.Dispose();
            });
        }
        catch (BackendException)
        {
            // After a fault every call on the device fails, and the fault has been reported already.
        }
    }

    /// <summary>An accelerator is current per thread, and an executor may move between threads.</summary>
    private void OnDevice(Action action, bool isNeeded = true) => Guard(card.Accelerator.Name, () =>
        {
            if (isNeeded)
            {
                using ScopedAcceleratorBinding binding = card.Accelerator.BindScoped();
                action();
            }

            return true;
        });

    private ArrayView<TElement> View<TElement>()
        where TElement : unmanaged =>
        ((MemoryBuffer1D<TElement, Stride1D.Dense>)_buffers[typeof(TElement)]).View.BaseView;

    private void Grow<TElement>(int length)
        where TElement : unmanaged
    {
        if (!_buffers.TryGetValue(typeof(TElement), out MemoryBuffer? buffer) || buffer.Length < length)
        {
            _buffers.Remove(typeof(TElement));
            buffer?.Dispose();

            _buffers[typeof(TElement)] = card.Accelerator.Allocate1D<TElement>(Math.Max(length, ShortestBuffer));
        }
    }
}
