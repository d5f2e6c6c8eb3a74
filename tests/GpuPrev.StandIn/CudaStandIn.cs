namespace GpuPrev.StandIn;

/// <summary>NVIDIA cards for one run of a program, which is started with <see cref="Variables"/>.</summary>
internal sealed class CudaStandIn
{
    private static readonly Lazy<string> DriverFolder = new(BuildDriver);

    private readonly string _log = Path.Combine(Workshop.Folder, $"{Guid.NewGuid():N}.log");

    public int Cards { get; init; } = 1;

    /// <summary>What <c>cuInit</c> returns.</summary>
    public int InitError { get; init; }

    /// <summary>Whether an unknown instruction is added to each kernel, so that it does not compile.</summary>
    public bool SpoilsPtx { get; init; }

    /// <summary>The launch, counted from 1, that times out.</summary>
    public int FaultAtLaunch { get; init; }

    /// <summary>The most bytes that one allocation gets.</summary>
    public long LargestBuffer { get; init; } = long.MaxValue;

    public int Multiprocessors { get; init; } = 128;

    /// <summary>How many groups of any kernel fit on a multiprocessor.</summary>
    public int ResidentGroups { get; init; } = 4;

    /// <summary>Where the program keeps its PTX. By default all runs share a folder.</summary>
    public string KernelCache { get; init; } = Workshop.KernelCache;

    /// <summary>The launches that have run: each one's card, and its count of indices.</summary>
    public (int Card, int Threads)[] Launches =>
        [
            .. from line in File.Exists(_log) ? File.ReadLines(_log) : []
            let figures = Array.ConvertAll(line.Split(' '), figure => int.Parse(figure, null))
            select (figures[0], figures[1]),
        ];

    /// <summary>The program's environment. It finds no OpenCL.</summary>
    public (string Name, string Value)[] Variables =>
        [
            ("LD_LIBRARY_PATH", DriverFolder.Value),
            ("OCL_ICD_VENDORS", DriverFolder.Value),
            ("STAND_IN_COMPILER", typeof(CudaStandIn).Assembly.Location),
            ("STAND_IN_CACHE", Workshop.Folder),
            ("STAND_IN_LOG", _log),
            ("GPUPREV_CACHE", KernelCache),
            ("STAND_IN_MULTIPROCESSORS", $"{Multiprocessors}"),
            ("STAND_IN_RESIDENT_GROUPS", $"{ResidentGroups}"),
            ("STAND_IN_CARDS", $"{Cards}"),
            ("STAND_IN_INIT_ERROR", $"{InitError}"),
            ("STAND_IN_SPOILS_PTX", SpoilsPtx ? "1" : "0"),
            ("STAND_IN_FAULT_AT_LAUNCH", $"{FaultAtLaunch}"),
            ("STAND_IN_LARGEST_BUFFER", $"{LargestBuffer}"),
        ];

    /// <summary>The driver has only the versioned name, as in a container.</summary>
    private static string BuildDriver()
    {
        string folder = Directory.CreateDirectory(Path.Combine(Workshop.Folder, "cuda")).FullName;
        Clang.Build(Clang.Source("cuda.c"), Path.Combine(folder, "libcuda.so.1"), "-ldl");

        return folder;
    }
}
