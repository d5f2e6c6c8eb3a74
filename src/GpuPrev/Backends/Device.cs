namespace GpuPrev.Backends;

/// <summary>A GPU, or something that stands in for one.</summary>
/// <param name="Backend">The back end that reaches it.</param>
/// <param name="Number">
/// Its number within that back end, or -1 for an entry that only explains why there is none.
/// </param>
/// <param name="Name">What it calls itself.</param>
/// <param name="Problem">Why it cannot be used, or null.</param>
/// <param name="Open">Opens a workbench with a stream of its own.</param>
internal sealed record Device(Backend Backend, int Number, string Name, string? Problem, Func<Workbench> Open)
{
    public long MemoryBytes { get; init; }

    /// <summary>
    /// Whether <c>auto</c> may choose it: an OpenCL device that is really the CPU is slower than the vector lanes.
    /// </summary>
    public bool IsAccelerator { get; init; } = true;

    public bool IsPresent => Number >= 0;

    public static Device Absent(Backend backend, string problem) =>
        new(backend, -1, "", problem, () => throw new DeviceAbsentException(problem));
}
