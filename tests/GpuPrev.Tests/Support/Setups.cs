using GpuPrev.Backends;
using GpuPrev.Tests.Gpu;

namespace GpuPrev.Tests.Support;

/// <summary>Every way to run the kernels, by name.</summary>
internal static class Setups
{
    public const string Ptx = "ptx";

    public static TOptions On<TOptions>(this TOptions options, string setup)
        where TOptions : RunOptions =>
        setup switch
        {
            "128" or "256" or "512" => options with { Backend = Backend.Cpu, VectorBits = int.Parse(setup, null) },
            Ptx => options.On(() => new PtxExecutor()),
            _ => options with { Backend = Text.Parse<Backend>(setup) },
        };

    public static TOptions On<TOptions>(this TOptions options, Func<Executor> open, Backend backend = Backend.Cuda)
        where TOptions : RunOptions =>
        options with
        {
            Backend = backend,
            FindDevices = () => [new Device(Backend.Cuda, 0, "stand-in", null, open)],
        };
}
