namespace GpuPrev.Backends.Cuda;

/// <summary>Finds NVIDIA's cards.</summary>
internal static class CudaDevices
{
    /// <summary>That of CUDA 10.1, the first to read our PTX.</summary>
    private const int OldestDriver = 10_010;

    /// <param name="library">The driver, which has started.</param>
    public static List<Device> Enumerate(nint library)
    {
        var driver = new CudaDriver(library, "the NVIDIA driver");
        return [.. Enumerable.Range(0, driver.CountCards()).Select(number => Describe(driver, number))];
    }

    public static string? Problem(int driverVersion, int majorVersion) =>
        (driverVersion, majorVersion) switch
        {
            (< OldestDriver, _) => "its driver is older than CUDA 10.1; install a newer one",
            (_, < PtxText.OldestCard) => Text.Of($"it is older than compute capability {PtxText.OldestCard}.0"),
            _ => null,
        };

    private static Device Describe(CudaDriver driver, int number)
    {
        int card = driver.CardAt(number);
        int Ask(CardAttribute attribute) => driver.Ask(card, attribute);
        string name = driver.NameOf(card);
        int version = driver.Version();
        (int major, int minor) = (Ask(CardAttribute.MajorVersion), Ask(CardAttribute.MinorVersion));
        int multiprocessors = Ask(CardAttribute.Multiprocessors);
        var opened = new Lazy<CudaCard>(() => new(driver.For(name), card));
        return new(Backend.Cuda, number, name, Problem(version, major), () => new CudaExecutor(opened.Value))
        {
            MemoryBytes = driver.MemoryOf(card),
            Details = Text.Of(
                $"{multiprocessors} multiprocessors, sm_{major}{minor}, CUDA {version / 1000}.{version % 1000 / 10}"
            ),
            Rates = CardRates.Of(
                multiprocessors,
                1e3 * Ask(CardAttribute.ClockKilohertz),
                SingleLanes(major, minor),
                Ask(CardAttribute.SingleToDoubleRatio)
            ),
            HasCompiled = KernelCache.OfUser.Has,
        };
    }

    /// <summary>Of one multiprocessor, from the table of arithmetic throughput in CUDA's programming guide.</summary>
    private static int SingleLanes(int major, int minor) => (major, minor) is (6, 0) or (7, _) or (8, 0) ? 64 : 128;
}
