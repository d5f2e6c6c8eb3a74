using GpuPrev.Estimation;

namespace GpuPrev.Backends;

/// <summary>
/// A few known answers, which a GPU must give before <c>auto</c> trusts it. The CPU's lanes supply them.
/// </summary>
internal static class SelfCheck
{
    private static readonly Survey[] Cases =
    [
        new(129, 323, Proportion.FromCounts(74, 100), Proportion.FromCounts(193, 200)),
        new(3, 47, 1, 1),
        new(18, 329, Proportion.Beta(9, 0.6), Proportion.Beta(80, 0.5)) { Infected = 0.5 },
        new(496_715, 1_655_717, Proportion.FromCounts(134, 150), Proportion.FromCounts(598, 600)),
    ];

    /// <summary>
    /// What is wrong with the device, or null. It runs only the job's own methods, so that nothing else is compiled.
    /// </summary>
    public static string? Problem(Device device, Workload work) =>
        work
            .Kinds.Select(cost => Problem(device, cost.Method is null ? UnitCost.Formula : cost))
            .FirstOrDefault(problem => problem is not null);

    private static string? Problem(Device device, UnitCost kind)
    {
        var onHost = new EstimateOptions
        {
            Backend = Backend.Cpu,
            Methods = [kind.Method!.Value],
            Solver = kind.Solver,
            Threads = 1,
        };
        bool isDouble = kind.Kernel!.Value.Precision == Precision.Double;
        Survey[] cases = Array.FindAll(Cases, survey =>
            kind.Method != Method.Bayes || Posterior.PosteriorBatch.NeedsDouble(survey, onHost) == isDouble
        );
        EstimateOptions onDevice = onHost with
        {
            Backend = device.Backend,
            Devices = [device.Number],
            FindDevices = () => [device],
        };
        try
        {
            return Prevalence
                .EstimateAll(cases, onDevice)
                .Zip(Prevalence.EstimateAll(cases, onHost))
                .Where(pair => !(Disagreement.Of(pair.First, pair.Second) <= 1))
                .Select(pair => $"it gave a wrong {Text.Name(pair.First.Method)} result for a known case")
                .FirstOrDefault();
        }
        catch (BackendException fault)
        {
            return fault.Message;
        }
    }
}
