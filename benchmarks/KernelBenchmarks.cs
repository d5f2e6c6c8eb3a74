using BenchmarkDotNet.Attributes;
using GpuPrev.Backends;

namespace GpuPrev.Benchmarks;

/// <summary>
/// One thread on each back end and vector width that this machine has. Rows are in memory, and each time is per row.
/// </summary>
public abstract class OnEveryBackend
{
    public static IEnumerable<string> Backends =>
        [
            "reference",
            "cpu-128",
            "cpu-256",
            "cpu-512",
            "ilgpu-cpu",
            .. DeviceChoice
                .Gpus(new())
                .Where(device => device.Problem is null)
                .Select(device => Text.Name(device.Backend))
                .Distinct(),
        ];

    [ParamsSource(nameof(Backends))]
    public string On { get; set; } = "";

    protected TOptions Place<TOptions>(TOptions options)
        where TOptions : RunOptions =>
        On.StartsWith("cpu-", StringComparison.Ordinal)
            ? options with
            {
                Backend = Backend.Cpu,
                VectorBits = int.Parse(On[4..], null),
                Threads = 1,
            }
            : options with
            {
                Backend = Text.Parse<Backend>(On),
                Threads = 1,
            };

    private protected static void Insist(Finding finding)
    {
        if (!finding.Agrees)
        {
            throw new InvalidOperationException($"No time is given for wrong answers: {finding}");
        }
    }
}

public class IntervalBenchmarks : OnEveryBackend
{
    private const int Rows = 2048;

    private static readonly Survey[] Surveys = Workloads.Counts(Rows, 1);

    [Params(Method.Wald, Method.Wilson, Method.LangReiczigel, Method.ClopperPearson, Method.Sterne, Method.Blaker)]
    public Method Limits { get; set; }

    private EstimateOptions Options => Place(new EstimateOptions { Methods = [Limits] });

    [GlobalSetup]
    public void Check() => Insist(Verification.Check(On, Surveys[..256], Options, default));

    [Benchmark(OperationsPerInvoke = Rows)]
    public double Row() => Prevalence.EstimateStream(Surveys, Options).Sum(result => result.Upper);
}

public class PosteriorBenchmarks : OnEveryBackend
{
    private const int Rows = 32;

    private static readonly Survey[] Surveys = Workloads.Flor(Rows, 1);

    private EstimateOptions Options => Place(new EstimateOptions());

    [GlobalSetup]
    public void Check() => Insist(Verification.Check(On, Surveys[..8], Options, default));

    [Benchmark(OperationsPerInvoke = Rows)]
    public double Row() => Prevalence.EstimateStream(Surveys, Options).Sum(result => result.Upper);
}

public class HierarchyBenchmarks : OnEveryBackend
{
    private const int Groups = 30;

    private static readonly (Group[] Groups, HierarchyOptions Model) Problem = Workloads.Hierarchy(Groups, 1);

    [GlobalSetup]
    public void Check() =>
        Insist(
            Finding.Compare(
                On,
                Fit().Groups,
                Prevalence.FitHierarchy(Problem.Groups, Problem.Model with { Backend = Backend.Reference }).Groups
            )
        );

    [Benchmark(OperationsPerInvoke = Groups)]
    public HierarchyFit Fit() => Prevalence.FitHierarchy(Problem.Groups, Place(Problem.Model));
}
