namespace GpuPrev.Inference;

/// <summary>What every Bayesian model is asked for. The public records of options each have these.</summary>
internal interface ISamplingOptions
{
    long Seed { get; }

    /// <summary>The effective sample size to reach.</summary>
    int EffectiveDraws { get; }

    double Level { get; }

    CredibleInterval Interval { get; }

    double? Threshold { get; }
}
