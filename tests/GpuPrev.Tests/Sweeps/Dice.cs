using GpuPrev.Intervals;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace GpuPrev.Tests.Sweeps;

/// <summary>The parts of a random problem.</summary>
internal sealed class Dice(int seed)
{
    private readonly Random _random = new MersenneTwister(seed);

    public int Seed => seed;

    public bool Chance(double probability) => _random.NextDouble() < probability;

    public TItem OneOf<TItem>(params TItem[] items) => items[_random.Next(items.Length)];

    public double Uniform(double low, double high) => low + ((high - low) * _random.NextDouble());

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    public long Size(double least, double most) => (long)LogUniform(least, most + 1);

    public double Normal(double deviation) => MathNet.Numerics.Distributions.Normal.Sample(_random, 0, deviation);

    public double From(Proportion prior) =>
        prior.Low + ((prior.High - prior.Low) * Beta.Sample(_random, prior.A, prior.B));

    /// <summary>Rare, middling or nearly everywhere.</summary>
    public double Prevalence() =>
        OneOf(LogUniform(1e-4, 0.1), LogUniform(0.01, 0.5), Uniform(0, 1), 1 - LogUniform(1e-3, 0.1));

    public long Positives(long tested, double apparent) =>
        CountDistribution.Binomial(tested, apparent).Quantile(_random.NextDouble());

    public long Positives(long tested, double prevalence, TrueTest test) =>
        Positives(tested, test.Apparent(prevalence));

    /// <summary>A group's prevalence. A psi of 0 makes it all or nothing, and an infinite one makes it mu.</summary>
    public double GroupPrevalence(double mu, double psi) =>
        psi switch
        {
            _ when mu == 0 || double.IsInfinity(psi) => mu,
            0 => Chance(mu) ? 1 : 0,
            _ => Beta.Sample(_random, mu * psi, (1 - mu) * psi) is >= 0 and var drawn ? drawn : GroupPrevalence(mu, 0),
        };

    /// <summary>From perfect to poor.</summary>
    public TrueTest Test() => new(Chance(0.1) ? 1 : Uniform(0.55, 1), Chance(0.1) ? 1 : 1 - LogUniform(1e-3, 0.2));

    /// <summary>A fresh validation study.</summary>
    public Proportion Validate(double accuracy, long size) => Proportion.FromCounts(Positives(size, accuracy), size);

    /// <summary>What a user might know of a Se or Sp, in any of its notations.</summary>
    public Proportion Knowledge(double accuracy)
    {
        double reach = LogUniform(0.005, 0.1);
        double low = accuracy - Uniform(0, reach);
        Proportion range = Proportion.Uniform(low, Math.Min(low + reach, 1));
        return OneOf(accuracy, range, Validate(accuracy, Size(30, 300)), Validate(accuracy, Size(100, 5000)));
    }
}

/// <summary>The test as it really is.</summary>
internal readonly record struct TrueTest(double Sensitivity, double Specificity)
{
    public double Apparent(double prevalence) => (prevalence * Sensitivity) + ((1 - prevalence) * (1 - Specificity));
}
