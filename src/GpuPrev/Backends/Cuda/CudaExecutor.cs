namespace GpuPrev.Backends.Cuda;

/// <summary>Buffers and a stream on an NVIDIA card.</summary>
internal sealed unsafe class CudaExecutor : DeviceExecutor
{
    private readonly CudaCard _card;
    private readonly BufferView[] _buffers = new BufferView[3];
    private nint _stream;

    public CudaExecutor(CudaCard card)
        : base(card.MemoryBytes)
    {
        _card = card;
        card.Use(() => _stream = card.Driver.CreateStream());
    }

    public override void Reserve(int doubles, int singles, int integers) =>
        _card.Use(() =>
        {
            Grow<double>(doubles);
            Grow<float>(singles);
            Grow<int>(integers);
        });

    public override void Write<TElement>(int offset, ReadOnlySpan<TElement> values)
    {
        fixed (TElement* source = values)
        {
            Copy(AddressOf<TElement>(offset, values.Length), (nint)source, (long)values.Length * sizeof(TElement));
        }
    }

    public override void Read<TElement>(int offset, Span<TElement> values)
    {
        fixed (TElement* target = values)
        {
            Copy((nint)target, AddressOf<TElement>(offset, values.Length), (long)values.Length * sizeof(TElement));
        }
    }

    public override void Launch<TKernel>(TKernel kernel, int count, Precision precision = Precision.Double) =>
        _card.Use(() =>
        {
            LoadedKernel loaded = _card.Load(new(typeof(TKernel), precision));
            InSlices(
                count,
                loaded.WaveThreads,
                enqueue: (start, length) =>
                    Enqueue(loaded, new KernelArguments<TKernel>(length, _buffers, start, kernel)),
                wait: () => _card.Driver.Wait(_stream)
            );
        });

    public override void Dispose()
    {
        try
        {
            _card.Use(() =>
            {
                for (int buffer = 0; buffer < _buffers.Length; buffer++)
                {
                    Free(buffer);
                }

                _card.Driver.DestroyStream(_stream);
            });
        }
        catch (BackendException)
        {
            // After a fault every call on the card fails, and the fault has been reported already.
        }
    }

    private void Enqueue<TKernel>(LoadedKernel loaded, KernelArguments<TKernel> arguments)
        where TKernel : unmanaged
    {
        void** parameters = stackalloc void*[]
        {
            &arguments.Count,
            &arguments.Doubles,
            &arguments.Singles,
            &arguments.Integers,
            &arguments.Start,
            &arguments.Kernel,
        };
        int groups = (arguments.Count + GroupThreads - 1) / GroupThreads;
        _card.Driver.Launch(loaded.Function, groups, GroupThreads, _stream, parameters);
    }

    private nint AddressOf<TElement>(int offset, int length)
        where TElement : unmanaged
    {
        BufferView buffer = _buffers[BufferOf<TElement>()];
        ArgumentOutOfRangeException.ThrowIfGreaterThan((long)offset + length, buffer.Length, nameof(length));
        return buffer.Address + ((nint)offset * sizeof(TElement));
    }

    private void Copy(nint target, nint source, long bytes)
    {
        if (bytes > 0)
        {
            _card.Use(() => _card.Driver.Copy(target, source, bytes, _stream));
        }
    }

    private void Grow<TElement>(int wanted)
        where TElement : unmanaged
    {
        int buffer = BufferOf<TElement>();
        long length = Math.Max(wanted, ShortestBuffer);
        if (_buffers[buffer].Length < length)
        {
            Free(buffer);
            _buffers[buffer] = new(_card.Driver.Allocate(length * sizeof(TElement)), length);
        }
    }

    private void Free(int buffer)
    {
        nint address = _buffers[buffer].Address;
        _buffers[buffer] = default;
        if (address != 0)
        {
            _card.Driver.Free(address);
        }
    }
}
