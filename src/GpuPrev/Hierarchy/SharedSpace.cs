using System.Runtime.CompilerServices;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Hierarchy;

/// <summary>One value of the shared parameters. Each proportion comes with its complement, to full precision.</summary>
internal readonly record struct SharedPoint(Share Mu, double Psi, Share Sensitivity, Share Specificity, Share Infected)
{
    public double Youden => Sensitivity.Value - Specificity.Complement;
}

internal readonly record struct Share(double Value, double Complement);

/// <summary>
/// The uncertain shared parameters as free coordinates: log psi first, then logits, with mu's last. There is a second set of
/// coordinates, in which mu and psi give way to the mean and spread of the apparent prevalences. Many groups pin those two down,
/// so the ridge that is curved and thin in the first set is straight in the second.
/// </summary>
internal sealed class SharedSpace
{
    private readonly HierarchyOptions _options;
    private readonly Proportion[] _uncertain;
    private readonly double _logConstant;

    public SharedSpace(HierarchyOptions options)
    {
        _options = options;
        _uncertain = Array.FindAll([options.Sensitivity, options.Specificity, options.Infected, options.Mu], prior => !prior.IsExact);
        _logConstant = (options.Psi.Shape * Math.Log(options.Psi.Rate)) - MathNet.Numerics.SpecialFunctions.GammaLn(options.Psi.Shape) - _uncertain.Sum(prior => Scalar.LogBeta(prior.A, prior.B));
    }

    public int Dimensions => 1 + _uncertain.Length;

    public bool HasMoments => !_options.Mu.IsExact;

    /// <summary>Roughly the prior's mean and standard deviation in each coordinate.</summary>
    public IEnumerable<(double Centre, double Spread)> Prior() =>
    [
        (Math.Log(_options.Psi.Shape / _options.Psi.Rate) - Math.Min(0.5 / _options.Psi.Shape, 3), Spread(_options.Psi.Shape, double.PositiveInfinity)),
        .. _uncertain.Select(prior => (Math.Log(prior.A / prior.B), Spread(prior.A, prior.B))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SharedPoint Point(double[] plain)
    {
        int next = 1;
        Share Take(Proportion prior)
        {
            double odds = prior.IsExact ? 0 : Math.Exp(Math.Clamp(plain[next++], -600, 600)), scale = (prior.High - prior.Low) / (1 + odds);
            return new(prior.Low + (scale * odds), 1 - prior.High + scale);
        }

        (Share sensitivity, Share specificity, Share infected) = (Take(_options.Sensitivity), Take(_options.Specificity), Take(_options.Infected));

        // Below this, psi no longer changes the likelihood: every group is all or nothing.
        return new(Take(_options.Mu), Math.Exp(Math.Clamp(plain[0], -20, 60)), sensitivity, specificity, infected);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogPrior(double[] plain)
    {
        double sum = _logConstant + (_options.Psi.Shape * plain[0]) - (_options.Psi.Rate * Math.Exp(plain[0]));
        for (int position = 0; position < _uncertain.Length; position++)
        {
            (Proportion prior, double logit) = (_uncertain[position], plain[position + 1]);
            sum += Math.Min(prior.A * logit, -prior.B * logit) - ((prior.A + prior.B) * Math.Log(1 + Math.Exp(-Math.Abs(logit))));
        }

        return sum;
    }

    /// <summary>The second set of coordinates, and the log of their Jacobian over the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] ToMoments(double[] plain, in SharedPoint point, out double logJacobian)
    {
        double gain = point.Youden * point.Infected.Value, mean = point.Specificity.Complement + (gain * point.Mu.Value);
        double complement = point.Specificity.Value - (gain * point.Mu.Value), odds = Math.Exp(-Math.Abs(plain[^1]));
        double[] moments = [.. plain];
        moments[0] = plain[0] - LogSpread(point);
        moments[^1] = Math.Log(mean / complement);
        logJacobian = Math.Log(gain * (_options.Mu.High - _options.Mu.Low) * odds / ((1 + odds) * (1 + odds) * mean * complement));
        return moments;
    }

    /// <summary>The first set of coordinates; NaN where no mu gives that mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] FromMoments(double[] moments)
    {
        SharedPoint test = Point(moments);
        double mu = ((1 / (1 + Math.Exp(-moments[^1]))) - test.Specificity.Complement) / (test.Youden * test.Infected.Value);
        double[] plain = [.. moments];
        plain[^1] = Math.Log((mu - _options.Mu.Low) / (_options.Mu.High - mu));
        plain[0] = moments[0] + LogSpread(test with { Mu = new(mu, 1 - mu) });
        return plain;
    }

    private static double LogSpread(in SharedPoint point) => Math.Log(point.Youden * point.Youden * point.Mu.Value * point.Mu.Complement);

    private static double Spread(double a, double b) => Math.Min(Math.Sqrt((1 / a) + (1 / b) + (0.6 / (a * a)) + (0.6 / (b * b))), 4);
}
