using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev.Quadrature;

/// <summary>One row's posterior density, for a chart.</summary>
internal static class RowDensity
{
    /// <returns>It above zero, at rising prevalences; or null if quadrature cannot resolve it.</returns>
    public static (double Prevalence, double Density)[]? Of(Survey survey, EstimateOptions options)
    {
        using var executor = new CpuExecutor(CpuExecutor.WidestBits);
        var job = new ScoringJob(
            Method.Bayes,
            options with
            {
                Methods = [Method.Bayes],
            },
            new[] { survey },
            new Estimate[1],
            0
        )
        {
            Rows = new[] { 0 },
        };
        (double, double)[]? kept = null;
        new QuadratureBatch(executor, job) { KeepDensity = (_, density) => kept = density }.Integrate();
        return kept;
    }
}
