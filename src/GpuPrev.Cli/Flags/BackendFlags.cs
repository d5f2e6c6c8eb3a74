namespace GpuPrev.Cli.Flags;

/// <summary>Where the work runs, and its seed.</summary>
internal static class BackendFlags
{
    public static readonly Flag<int?> Threads = new(
        "--threads",
        "N",
        As.Small,
        "How many threads. Default: one per core."
    );

    private static readonly Flag<Backend?> Backend = new(
        "--backend",
        "NAME",
        As.Choice<Backend>,
        "auto (default), cpu, cuda, opencl, ilgpu-cpu or reference."
    );

    private static readonly ListFlag<int> Devices = new(
        "--device",
        "N[,N]",
        text => UserText.Items(text).Select(number => As.Small(number).GetValueOrDefault()),
        "The cards to use, as 'gpuprev devices' numbers them. Needs --backend cuda or opencl."
    );

    private static readonly Flag<long?> Seed = new("--seed", "N", As.Whole, "The random seed. Default 1.");

    public static Flag[] All => [Backend, Devices, Threads, Seed];

    public static TOptions Apply<TOptions>(Call call, TOptions options)
        where TOptions : RunOptions =>
        options with
        {
            Backend = call.Get(Backend) ?? options.Backend,
            Devices = call.Has(Devices) ? call.Get(Devices) : null,
            Threads = call.Get(Threads),
            Seed = call.Get(Seed) ?? options.Seed,
        };
}
