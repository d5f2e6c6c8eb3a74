namespace GpuPrev;

/// <summary>Where the work runs.</summary>
public enum Backend
{
    /// <summary>
    /// A GPU that passes a self-check, when the job is large enough to repay it; otherwise, and after any fault, the
    /// CPU.
    /// </summary>
    Auto,

    /// <summary>The widest vector lanes that the processor has, on all cores.</summary>
    Cpu,

    /// <summary>NVIDIA GPUs.</summary>
    Cuda,

    /// <summary>OpenCL 2.0 devices with double precision.</summary>
    Opencl,

    /// <summary>The GPU's kernels on ILGPU's CPU accelerator. Slow; for checking them.</summary>
    IlgpuCpu,

    /// <summary>
    /// An independent, scalar implementation straight from the definitions. Very slow; for checking results.
    /// </summary>
    Reference,
}

/// <summary>The settings that every job shares.</summary>
public record RunOptions
{
    /// <summary>Where the work runs. Naming an absent device is an error.</summary>
    [Setting(
        "backend",
        SettingType.Choice,
        "Back end",
        "auto, cpu, cuda, opencl, ilgpu-cpu or reference.",
        Topic = Topic.Machine
    )]
    public Backend Backend { get; init; }

    /// <summary>The GPUs to use, numbered from 0 within their back end. By default, the first usable one.</summary>
    [Setting(
        "device",
        SettingType.Whole,
        "Devices",
        "The cards of cuda or opencl to use, as 'gpuprev devices' numbers them.",
        Topic = Topic.Machine
    )]
    public IReadOnlyList<int>? Devices { get; init; }

    /// <summary>How many threads to use; by default, one per core. No result depends on it.</summary>
    [Setting(
        "threads",
        SettingType.Whole,
        "Number of threads",
        "How many threads. Default: one per core.",
        Topic = Topic.Machine,
        Least = 1,
        Most = 4096
    )]
    public int? Threads { get; init; }

    /// <summary>The seed. On one back end, it and a survey's own values fix that survey's result.</summary>
    [Setting("seed", SettingType.Whole, "Seed", "The random seed.", Topic = Topic.Sampling)]
    public long Seed { get; init; } = 1;

    /// <summary>
    /// Is told when <see cref="Backend.Auto"/> gives up on a GPU, and of doubts about a survey's design.
    /// </summary>
    public Action<string>? Warn { get; init; }

    /// <summary>128, 256 or 512 to force a vector width.</summary>
    internal int? VectorBits { get; init; }

    /// <summary>Stands in for the machine's GPUs.</summary>
    internal Func<IReadOnlyList<Backends.Device>>? FindDevices { get; init; }

    /// <summary>A job hears the notices themselves, unless its caller listens with <see cref="Warn"/>.</summary>
    internal Action<Notice>? Listener { get; init; }

    /// <summary>Passes on a notice that touches no one result.</summary>
    internal void Tell(Notice notice)
    {
        if (Warn is null)
        {
            Listener?.Invoke(notice);
        }

        Warn?.Invoke(notice.Text);
    }
}

/// <summary>A device was asked for and is absent or unusable, or it failed while running.</summary>
public class BackendException : Exception
{
    internal BackendException(string message, Exception? cause = null)
        : base(message, cause) { }

    /// <summary>Whether the device could not be used from the start, as opposed to failing while it ran.</summary>
    public bool IsAbsent => this is Backends.DeviceAbsentException;
}

internal static class RunOptionsExtensions
{
    /// <summary>Some job's options, with the back end and the seed of another's.</summary>
    public static TOptions RunningAs<TOptions>(this TOptions options, RunOptions other)
        where TOptions : RunOptions =>
        options with
        {
            Backend = other.Backend,
            Devices = other.Devices,
            Threads = other.Threads,
            Seed = other.Seed,
            Warn = other.Warn,
            Listener = other.Listener,
            FindDevices = other.FindDevices,
        };
}
