using System.Collections.Concurrent;

namespace GpuPrev.Backends;

/// <summary>The back end chosen for one job, and the workers that share the job out.</summary>
internal sealed class Engine : IDisposable
{
    /// <summary>Two streams to a card let one batch's transfers and host work overlap the other's kernels.</summary>
    private const int WorkersPerDevice = 2;

    private readonly RunOptions _options;
    private readonly IReadOnlyList<Device> _devices;
    private readonly Worker?[] _workers;
    private readonly ConcurrentDictionary<Device, Device> _failed = [];

    private Engine(RunOptions options, IReadOnlyList<Device> devices, Workload work)
    {
        _options = options;
        _devices = devices;
        Workers = CountWorkers(work);
        _workers = new Worker?[Workers];
    }

    public int Threads => ThreadsOf(_options);

    public int Workers { get; }

    /// <summary>The speed of all its cards together, if it has any.</summary>
    public CardRates? Rates =>
        IsGpu ? new(_devices.Sum(device => device.Rates.Singles), _devices.Sum(device => device.Rates.Doubles)) : null;

    public int Cards => _devices.Count;

    public int VectorBits => _options.VectorBits ?? CpuExecutor.WidestBits;

    public bool IsReference => _options.Backend == Backend.Reference;

    public bool IsGpu => _devices.Count > 0 && _options.Backend != Backend.IlgpuCpu;

    /// <summary>The back end that is doing the work.</summary>
    public Backend Backend
    {
        get
        {
            Backend onHost = IsReference ? Backend.Reference : Backend.Cpu;
            bool hasWorkingDevice = _devices.Count > _failed.Count;
            return hasWorkingDevice ? _devices[0].Backend : onHost;
        }
    }

    public string Description
    {
        get
        {
            if (IsReference)
            {
                return "reference";
            }

            if (_devices.Count == 0)
            {
                return $"cpu ({VectorBits}-bit lanes)";
            }

            string names = string.Join(", ", _devices.Select(device => device.Name));
            string fault = _failed.IsEmpty ? "" : ", finished on the cpu after a fault";
            return $"{Text.Name(_devices[0].Backend)} ({names}){fault}";
        }
    }

    /// <param name="options">What the caller asked for.</param>
    /// <param name="work">The job, by which <c>auto</c> chooses.</param>
    public static Engine Open(RunOptions options, Workload work)
    {
        SettingList.CheckLimits(options);
        Require.That(
            options.Devices is null || options.Backend is Backend.Cuda or Backend.Opencl,
            "devices are numbered within a back end: name cuda or opencl as well"
        );
        IReadOnlyList<Device> devices = options.Backend switch
        {
            Backend.Cpu or Backend.Reference => [],
            Backend.Auto => DeviceChoice.Automatic(options, work, ThreadsOf(options)),
            _ => DeviceChoice.Named(options),
        };
        return new(options, devices, work);
    }

    /// <summary>Runs numbered parts on the workers, and hands their results over one at a time, in order.</summary>
    public void RunInOrder<TResult>(
        int parts,
        Func<Worker, int, TResult> run,
        Action<TResult> deliver,
        CancellationToken cancellation
    )
    {
        int next = 0;
        bool TakeNext(Part<TResult> part)
        {
            part.Number = next++;
            return part.Number < parts;
        }

        new OrderedPipeline<Part<TResult>>(
            () => new(),
            TakeNext,
            (thread, part) => part.Result = run(WorkerAt(thread, cancellation), part.Number),
            part => deliver(part.Result!)
        ).Run(Math.Min(Workers, parts), cancellation);
    }

    /// <param name="number">Which worker.</param>
    /// <param name="cancellation">Stops its launches.</param>
    /// <param name="threads">For a job that is a single problem: how many threads share each launch on a CPU.</param>
    public Worker WorkerAt(int number, CancellationToken cancellation, int threads = 1)
    {
        Device? device = _devices.Count == 0 ? null : _devices[number % _devices.Count];
        Worker worker = _workers[number] ?? new(this, device, threads);
        _workers[number] = worker;
        worker.Cancellation = cancellation;
        return worker;
    }

    public bool HasFailed(Device device) => _failed.ContainsKey(device);

    /// <summary>Gives up on a device after a fault, if the caller left the choice to us.</summary>
    public bool TryAbandon(Device device, BackendException fault)
    {
        if (_options.Backend == Backend.Auto && _failed.TryAdd(device, device))
        {
            _options.Tell(
                Notice.Remark(NoticeCode.GpuUnused, $"{fault.Message}. Finishing on the CPU; no row is lost.")
            );
        }

        return _options.Backend == Backend.Auto;
    }

    public void Dispose()
    {
        foreach (Worker? worker in _workers)
        {
            worker?.Dispose();
        }
    }

    private static int ThreadsOf(RunOptions options) => options.Threads ?? Environment.ProcessorCount;

    /// <summary>
    /// A worker prepares a batch, waits for its card, and reads the results. So a card is kept busy by as many more workers
    /// as the host's work is longer than its own.
    /// </summary>
    private int CountWorkers(Workload work)
    {
        if (Rates is not { } rates)
        {
            return _devices.Count > 0 ? 1 : Threads;
        }

        double cardSeconds = work.SecondsOn(rates);
        double preparing = cardSeconds > 0 ? Math.Ceiling(work.HostSeconds / cardSeconds) : 0;
        return (int)Math.Max(Math.Min((WorkersPerDevice * Cards) + preparing, Threads), Cards);
    }

    private sealed class Part<TResult>
    {
        public int Number { get; set; }

        public TResult? Result { get; set; }
    }
}

/// <summary>
/// One thread's executor. Work given to it is repeated on the CPU if its GPU fails under <c>auto</c>.
/// </summary>
internal sealed class Worker(Engine engine, Device? device, int threads) : IDisposable
{
    private Executor? _onDevice;
    private CpuExecutor? _onHost;

    public CancellationToken Cancellation { get; set; }

    public bool IsReference => engine.IsReference;

    public TResult Run<TResult>(Func<Executor, TResult> work)
    {
        TResult? result = default;
        Run(executor =>
        {
            result = work(executor);
        });
        return result!;
    }

    public void Run(Action<Executor> work)
    {
        if (device is not null && !engine.HasFailed(device))
        {
            try
            {
                _onDevice ??= device.Open();
                _onDevice.Cancellation = Cancellation;
                work(_onDevice);
                return;
            }
            catch (BackendException fault)
            {
                if (!engine.TryAbandon(device, fault))
                {
                    throw;
                }
            }
        }

        _onHost ??= new(engine.VectorBits, threads);
        _onHost.Cancellation = Cancellation;
        work(_onHost);
    }

    public void Dispose()
    {
        _onDevice?.Dispose();
        _onHost?.Dispose();
    }
}
