using System.Diagnostics;

namespace GpuPrev.Backends;

/// <summary>How much one method did in some time, on rows in memory.</summary>
internal sealed record Throughput(Method Method, double Rows, double EffectiveDraws, double Seconds)
{
    private const int CheckedRows = 6;

    /// <summary>
    /// What the cost model expects of this card, with no margin. Null on a CPU, and for a method that it lacks.
    /// </summary>
    public double? ModelledRowsPerSecond { get; private init; }

    /// <exception cref="BackendException">
    /// A method disagrees with the reference, so that its time would mean nothing.
    /// </exception>
    public static IEnumerable<Throughput> MeasureAll(RunOptions on, double seconds, CancellationToken cancellation)
    {
        Survey[] knownTests = Workloads.Counts(1 << 19, on.Seed);
        Survey[] uncertainTests = Workloads.Flor(1 << 15, on.Seed);
        foreach (Method method in Enum.GetValues<Method>())
        {
            EstimateOptions options = new EstimateOptions { Methods = [method] }.RunningAs(on);
            Survey[] surveys = Estimation.Methods.IgnoresTestUncertainty(method) ? knownTests : uncertainTests;

            // The check also compiles the kernels.
            if (!Verification.Check(Text.Name(method), surveys[..CheckedRows], options, cancellation).Agrees)
            {
                throw new BackendException(
                    $"{Text.Name(method)} disagrees with the reference on this back end, so no time is given; "
                        + "run 'gpuprev verify'"
                );
            }

            yield return Measure(method, options, surveys, seconds, cancellation) with
            {
                ModelledRowsPerSecond = Model(options, surveys),
            };
        }
    }

    /// <summary>The host and the card work side by side, so the slower sets the pace.</summary>
    private static double? Model(EstimateOptions options, Survey[] surveys)
    {
        Workload row = Workload.OfRows(options, surveys, rows: 1);
        using var engine = Engine.Open(options, row);
        return engine.Rates is { } rates && row.Parts.Length > 0
            ? 1 / Math.Max(row.SecondsOn(rates), row.HostSeconds / engine.Workers)
            : null;
    }

    /// <summary>Doubles the batch until one takes a good part of the time, then repeats it.</summary>
    private static Throughput Measure(
        Method method,
        EstimateOptions options,
        Survey[] surveys,
        double seconds,
        CancellationToken cancellation
    )
    {
        var nothing = new Throughput(method, 0, 0, 0);
        Throughput sum = nothing;
        int batch = 8;
        while (sum.Seconds < seconds)
        {
            long start = Stopwatch.GetTimestamp();
            IEnumerable<Estimate> results = Prevalence.EstimateStream(
                new ArraySegment<Survey>(surveys, 0, batch),
                options,
                null,
                cancellation
            );
            double draws = results.Sum(result => result.Posterior?.EffectiveDraws ?? 0);
            double took = Stopwatch.GetElapsedTime(start).TotalSeconds;
            bool isTooShort = took < seconds / 4 && batch < surveys.Length;
            sum = isTooShort ? nothing : new(method, sum.Rows + batch, sum.EffectiveDraws + draws, sum.Seconds + took);
            batch *= isTooShort ? 2 : 1;
        }

        return sum;
    }
}
