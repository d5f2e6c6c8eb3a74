using GpuPrev.Backends;
using GpuPrev.Estimation;

namespace GpuPrev.Designs;

/// <summary>Scores each domain of a design as a simple random sample of its effective size.</summary>
internal static class DomainScorer
{
    /// <summary>Those that take fractions of counts, and allow for the test's uncertainty.</summary>
    public static readonly Method[] Methods = [Method.Melded, Method.Bayes, Method.LangReiczigel];

    /// <summary>Every method is slow enough for a few rows to be worth a thread.</summary>
    private const int ChunkRowsOnHost = 32;

    /// <summary>The options with their method settled.</summary>
    /// <exception cref="ArgumentException">They are impossible, or do not suit a design.</exception>
    public static EstimateOptions Settle(EstimateOptions options)
    {
        options = options with { Methods = options.Methods ?? [Method.Melded] };
        options.Validate();
        Require.That(
            options.Methods.All(Methods.Contains),
            "a survey with a design is scored by melded, bayes or lang-reiczigel"
        );
        return options;
    }

    /// <returns>Each domain's results, one for each method.</returns>
    public static DomainEstimate[] Score(
        Design design,
        Proportion sensitivity,
        Proportion specificity,
        EstimateOptions options,
        CancellationToken cancellation,
        out string backend
    )
    {
        var sizes = new EffectiveSizes(options.Alpha(options.Level), sensitivity.Value, specificity.Value);
        var domains = new (Domain Domain, EffectiveSample? Sample)[design.Domains];
        for (int number = 0; number < domains.Length; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            Domain domain = design.Describe(number);
            domains[number] = (domain, domain.All.Count > 0 ? sizes.Of(domain) : null);
        }

        Survey[] surveys = Array.ConvertAll(domains, each =>
            (each.Sample?.Counts.ToSurvey(sensitivity, specificity) ?? new(0, 0, sensitivity, specificity)) with
            {
                PoolSize = design.PoolSize,
            }
        );
        DomainEstimate Complete(Estimate result, int place)
        {
            int number = place / options.ResultsPerSurvey;
            (Domain domain, EffectiveSample? sample) = domains[number];
            return new()
            {
                Positive = (long)domain.Positives.Count,
                Tested = (long)domain.All.Count,
                Estimate = sample is null
                    ? result
                    : result with
                    {
                        Notices = sample.NoticesFor(result.Method).With(result.Notices).With(design.Notices),
                    },
                ApparentError = Math.Sqrt(domain.Variance),
                EffectiveSize = sample?.Counts.Tested ?? double.NaN,
                DegreesOfFreedom = domain.DegreesOfFreedom,
                DesignEffect = domain.DesignEffect,
                Scored = surveys[number],
            };
        }

        using var engine = Engine.Open(options, Workload.OfRows(options, surveys, surveys.Length));
        int chunkRows = engine.IsGpu
            ? Scorer.ChunkRows(engine, usesChains: true, options.EffectiveDraws)
            : ChunkRowsOnHost;
        var results = new Estimate[surveys.Length * options.ResultsPerSurvey];
        Prevalence.ScoreWave(engine, options, surveys, results, chunkRows, countDone: _ => { }, cancellation);
        backend = engine.Description;
        return [.. results.Select(Complete)];
    }
}
