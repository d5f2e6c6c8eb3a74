using System.Runtime.CompilerServices;
using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Hierarchy;

/// <summary>The shared parameters that are proportions.</summary>
internal enum Parameter
{
    Sensitivity,
    Specificity,
    Infected,
    Mu,
}

/// <summary>
/// The uncertain shared parameters as unbounded, "plain" coordinates. The first is the log of the shape psi mu (1 -
/// mu), which is below 1 when the groups pile up at an end and above 1 when they form a bell. The rest are the
/// proportions' logits.
/// </summary>
internal sealed class SharedSpace
{
    public const int ShapePlace = 0;

    /// <summary>Below this, psi no longer changes the likelihood: every group is all or nothing.</summary>
    private const double LowestPsi = 2e-9;

    /// <summary>A search starts no wider than this in any coordinate.</summary>
    private const double WidestStart = 4;

    private readonly Proportion[] _priors;
    private readonly Parameter[] _uncertain;
    private readonly int[] _places;
    private readonly PsiPrior _psiPrior;
    private readonly double _logConstant;

    public SharedSpace(HierarchyOptions options, Tally data)
    {
        Parameter[] all = Enum.GetValues<Parameter>();
        _priors = [options.Sensitivity, options.Specificity, options.Infected, options.Mu];
        _uncertain = Array.FindAll(all, IsUncertain);
        _places = Array.ConvertAll(all, parameter => 1 + Array.IndexOf(_uncertain, parameter));
        _psiPrior = PsiPrior.For(options.Psi, data, options.PoolSize);
        PoolSize = options.PoolSize;
        _logConstant = -_uncertain.Select(PriorOf).Sum(prior => Scalar.LogBeta(prior.A, prior.B));
    }

    public int PoolSize { get; }

    public int Dimensions => 1 + _uncertain.Length;

    /// <summary>Roughly the variance of the log of a Gamma variable.</summary>
    public static double LogGammaVariance(double shape) => (1 / shape) + (0.6 / (shape * shape));

    public Proportion PriorOf(Parameter parameter) => _priors[(int)parameter];

    public bool IsUncertain(Parameter parameter) => !PriorOf(parameter).IsExact;

    /// <summary>Where an uncertain parameter stands among the coordinates.</summary>
    public int PlaceOf(Parameter parameter) => _places[(int)parameter];

    /// <summary>Roughly the prior's mean and standard deviation in each coordinate.</summary>
    public (double[] Centre, double[] Spread) Outline()
    {
        double[] centre = new double[Dimensions];
        double[] spread = new double[Dimensions];
        foreach (Parameter parameter in _uncertain)
        {
            Proportion prior = PriorOf(parameter);
            centre[PlaceOf(parameter)] = Math.Log(prior.A / prior.B);
            spread[PlaceOf(parameter)] = Math.Min(
                Math.Sqrt(LogGammaVariance(prior.A) + LogGammaVariance(prior.B)),
                WidestStart
            );
        }

        Share mu = Read(Parameter.Mu, centre);
        (double logPsi, double logPsiSpread) = _psiPrior.Outline(mu);
        double muSpread = IsUncertain(Parameter.Mu) ? spread[PlaceOf(Parameter.Mu)] : 0;
        centre[ShapePlace] = logPsi + Math.Log(mu.Variance);
        spread[ShapePlace] = Math.Min(double.Hypot(logPsiSpread, muSpread), WidestStart);
        return (centre, spread);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SharedPoint Point(double[] plain)
    {
        Share mu = Read(Parameter.Mu, plain);
        double psi = Math.Exp(plain[ShapePlace]) / mu.Variance;
        return new(
            mu,
            Math.Clamp(psi, LowestPsi, _psiPrior.Highest),
            Read(Parameter.Sensitivity, plain),
            Read(Parameter.Specificity, plain),
            Read(Parameter.Infected, plain)
        );
    }

    /// <summary>The coordinate at which a parameter has this value; NaN if its prior rules the value out.</summary>
    public double CoordinateOf(Parameter parameter, Share value)
    {
        Proportion prior = PriorOf(parameter);
        double fromLow = value.Value - prior.Low;
        double fromHigh = value.Complement - (1 - prior.High);
        return Math.Log(fromLow / fromHigh);
    }

    /// <summary>How fast a parameter changes with its coordinate.</summary>
    public double SlopeOf(Parameter parameter, double[] plain)
    {
        Proportion prior = PriorOf(parameter);
        return (prior.High - prior.Low) * Share.FromLogit(plain[PlaceOf(parameter)]).Variance;
    }

    /// <summary>The log prior density of the plain coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LogPrior(double[] plain, in SharedPoint point)
    {
        double logPsi = plain[ShapePlace] - Math.Log(point.Mu.Variance);
        double sum = _logConstant + _psiPrior.LogDensity(logPsi, point);
        foreach (Parameter parameter in _uncertain)
        {
            sum += LogDensityOfLogit(PriorOf(parameter), plain[PlaceOf(parameter)]);
        }

        return sum;
    }

    /// <summary>a log w + b log(1 - w), at w = logistic(logit).</summary>
    private static double LogDensityOfLogit(Proportion prior, double logit)
    {
        double asymptote = Math.Min(prior.A * logit, -prior.B * logit);
        return asymptote - ((prior.A + prior.B) * Math.Log(1 + Math.Exp(-Math.Abs(logit))));
    }

    private Share Read(Parameter parameter, double[] plain)
    {
        Proportion prior = PriorOf(parameter);
        if (prior.IsExact)
        {
            return new(prior.Low, 1 - prior.Low);
        }

        Share unit = Share.FromLogit(plain[PlaceOf(parameter)]);
        double range = prior.High - prior.Low;
        return new(prior.Low + (range * unit.Value), 1 - prior.High + (range * unit.Complement));
    }
}
