namespace GpuPrev.Backends;

/// <summary>A GPU, or something that stands in for one.</summary>
/// <param name="Backend">The back end that reaches it.</param>
/// <param name="Number">
/// Its number within that back end, or -1 for an entry that only explains why there is none.
/// </param>
/// <param name="Name">What it calls itself.</param>
/// <param name="Problem">Why it cannot be used, or null.</param>
/// <param name="Open">Opens an executor with a stream of its own.</param>
internal sealed record Device(Backend Backend, int Number, string Name, string? Problem, Func<Executor> Open)
{
    public long MemoryBytes { get; init; }

    /// <summary>Its size, generation and driver, for a report.</summary>
    public string? Details { get; init; }

    /// <summary>
    /// Whether <c>auto</c> may choose it: an OpenCL device that is really the CPU is slower than the vector lanes.
    /// </summary>
    public bool IsAccelerator { get; init; } = true;

    /// <summary>Its speed, by which <c>auto</c> judges it. By default that of a small card.</summary>
    public CardRates Rates { get; init; } =
        CardRates.Of(multiprocessors: 40, hertz: 1.59e9, singleLanes: 64, singlesPerDouble: 32);

    /// <summary>Whether an earlier run has compiled a kernel for it.</summary>
    public Func<KernelId, bool> HasCompiled { get; init; } = _ => false;

    public bool IsPresent => Number >= 0;

    /// <summary>Whether it stands for a driver that is there and does not work, so that a card may be idle.</summary>
    public bool IsBrokenDriver { get; private init; }

    public static Device Broken(Backend backend, string problem) =>
        Absent(backend, problem) with
        {
            IsBrokenDriver = true,
        };

    public static Device Absent(Backend backend, string problem) =>
        new(backend, -1, "", problem, () => throw new DeviceAbsentException(problem));
}
