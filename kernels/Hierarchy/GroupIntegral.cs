using GpuPrev.Kernels.Numerics;
using GpuPrev.Kernels.Posterior;
using static GpuPrev.Kernels.Hierarchy.HierarchyLayout;

namespace GpuPrev.Kernels.Hierarchy;

/// <summary>
/// One group's prevalence, summed out by the trapezoid rule in its logit, where the integrand is smooth and has one
/// peak. The nodes march outwards from the peak until the rest is negligible or a geometric series, so spikes need no
/// special rule. If the nodes are shifted at random, picking one in proportion to its term is a draw from the group's
/// posterior.
/// </summary>
internal struct GroupIntegral<T>
    where T : unmanaged, ILane<T>
{
    private const int MostNodes = 500;

    private int _poolSize;
    private T _alpha;
    private T _beta;
    private T _sensitivity;
    private T _falseNegative;
    private T _falsePositive;
    private T _specificity;
    private T _logInfected;
    private T _logFree;
    private T _positive;
    private T _negative;
    private T _tolerance;
    private T _odds;
    private T _logit;
    private T _step;
    private T _shrink;
    private T _logCentre;
    private T _sum;
    private T _picked;

    private readonly bool IsPooled => T.IsDouble && _poolSize > 1;

    [MethodImpl(Stage)]
    public static GroupIntegral<T> AtPoint<TMemory>(TMemory memory, HierarchyLayout layout, int point)
        where TMemory : struct, IMemory
    {
        GroupIntegral<T> integral = default;
        integral._poolSize = layout.PoolSize;
        integral._alpha = T.Load(memory, (Alpha * layout.Points) + point);
        integral._beta = T.Load(memory, (Beta * layout.Points) + point);
        integral._sensitivity = T.Load(memory, (Sensitivity * layout.Points) + point);
        integral._falseNegative = T.Load(memory, (FalseNegative * layout.Points) + point);
        integral._falsePositive = T.Load(memory, (FalsePositive * layout.Points) + point);
        integral._specificity = T.Load(memory, (Specificity * layout.Points) + point);
        integral._logInfected = T.Load(memory, (LogInfected * layout.Points) + point);
        integral._logFree = T.Load(memory, (LogFree * layout.Points) + point);
        return integral;
    }

    /// <summary>
    /// The log likelihood of the group at <paramref name="group"/>, free or infected, less its offset.
    /// </summary>
    [MethodImpl(Stage)]
    public T LogLikelihood<TMemory>(TMemory memory, int group)
        where TMemory : struct, IMemory
    {
        RandomStream<T> unused = default;
        Locate(memory, group);
        T infected = Sum(0.0, picks: false, ref unused);
        T free = LogIfFree();
        T gap = T.Abs(infected - free);
        T larger = T.Max(infected, free) - T.Broadcast(memory, group + Offset);
        T bothMatter = gap < 40.0;
        if (!T.Any(bothMatter))
        {
            return larger;
        }

        // log(eˣ + eʸ) = max(x, y) + log(1 + exp(-|x - y|)).
        return larger + T.Select(bothMatter, Functions.Log(Functions.Exp(-gap) + 1.0), 0.0);
    }

    /// <summary>A draw of the group's prevalence, which is exactly zero only when the group is drawn as free.</summary>
    [MethodImpl(Stage)]
    public T Draw<TMemory>(TMemory memory, int group, ref RandomStream<T> random)
        where TMemory : struct, IMemory
    {
        Locate(memory, group);
        T infected = Sum(RandomStream<T>.Uniform(random.NextWord()) - 0.5, picks: true, ref random);
        T isFree = RandomStream<T>.Uniform(random.NextWord()) * (Functions.Exp(infected - LogIfFree()) + 1.0) < 1.0;
        return T.Select(isFree, 0.0, Fraction<T>.FromLogit(_picked).Value);
    }

    [MethodImpl(Stage)]
    private readonly T LogIfFree()
    {
        T isImpossible = (_positive > 0.0) & (_falsePositive <= 0.0);
        T logFalsePositive = T.Log(T.Max(_falsePositive, Functions.Tiny<T>()));
        T logSpecificity = T.Log(T.Max(_specificity, Functions.Tiny<T>()));
        return T.Select(isImpossible, -1e30, _logFree + (_positive * logFalsePositive) + (_negative * logSpecificity));
    }

    /// <summary>
    /// Finds the peak and the step by Newton's method on the odds. Adding one to each shape puts the peak where a
    /// spike's long plateau ends, which is where the nodes must be close.
    /// </summary>
    [MethodImpl(Stage)]
    private void Locate<TMemory>(TMemory memory, int group)
        where TMemory : struct, IMemory
    {
        T positive = T.Broadcast(memory, group + Positive);
        T negative = T.Broadcast(memory, group + Negative);
        _positive = positive;
        _negative = negative;
        _tolerance = T.Min(1e-3 / T.Broadcast(memory, group + Copies), 2e-5);
        T a = _alpha + 1.0;
        T b = _beta + 1.0;
        T youden = _sensitivity - _falsePositive;

        // The search starts from the odds of the counts, corrected as by Rogan and Gladen and added to the shapes.
        T diseasedCount = T.Max((positive * _specificity) - (negative * _falsePositive), 0.0);
        T healthyCount = T.Max((negative * _sensitivity) - (positive * _falseNegative), 0.0);
        T odds = T.MultiplyAdd(diseasedCount, youden, a) / T.MultiplyAdd(healthyCount, youden, b);
        if (IsPooled)
        {
            odds =
                T.MultiplyAdd(diseasedCount, youden, a)
                / T.MultiplyAdd(healthyCount, youden * (double)_poolSize, b + (diseasedCount * (0.5 * _poolSize)));
        }

        T low = 1e-15;
        T high = 1e15;
        T open = low < high;
        T curvature = 1.0;
        for (int iteration = 0; iteration < 100 && T.Any(open); iteration++)
        {
            T healthy = 1.0 / (odds + 1.0);
            T diseased = odds * healthy;
            T excess = youden * diseased;
            T up = excess / T.MultiplyAdd(_sensitivity, odds, _falsePositive);
            T down = excess / T.MultiplyAdd(_falseNegative, odds, _specificity);
            if (IsPooled)
            {
                PooledSlopes(odds, diseased, out up, out down);
            }

            T slope = (a * healthy) - (b * diseased) + (positive * up) - (negative * down);
            T curvatureHere =
                (a * healthy * healthy) + (b * diseased * diseased) + (positive * up * up) + (negative * down * down);
            curvature = T.Select(open, curvatureHere, curvature);

            T rises = slope > 0.0;
            T grown = curvature + T.Abs(slope);
            low = T.Select(rises, odds, low);
            high = T.Select(rises, high, odds);
            T next = odds * T.Select(rises, grown, curvature) / T.Select(rises, curvature, grown);
            T isBracketed = (next >= low) & (next <= high);
            T moved = T.Select(isBracketed, next, T.Sqrt(low * high));
            odds = T.Select(open, moved, odds);
            open &= slope * slope > curvature * 0.01;
        }

        _odds = odds;
        // Where nearly every pool is positive, the peak is flat and has a steep shoulder.
        _step = T.Min(0.85 / T.Sqrt(curvature), IsPooled ? 0.25 : 0.5);
    }

    /// <summary>The share of pools that hold a case, and the shares that test positive and negative.</summary>
    [MethodImpl(Stage)]
    private readonly Fraction<T> OfPools(T odds, out T positiveShare, out T negativeShare)
    {
        Fraction<T> holding = Pooling.ShareAt(Functions.LogOnePlus(odds) * (double)_poolSize);
        positiveShare = T.Max(
            T.MultiplyAdd(_sensitivity, holding.Value, _falsePositive * holding.Complement),
            Functions.Tiny<T>()
        );
        negativeShare = T.Max(
            T.MultiplyAdd(_falseNegative, holding.Value, _specificity * holding.Complement),
            Functions.Tiny<T>()
        );
        return holding;
    }

    /// <summary>How fast the logs of the two shares rise and fall with the logit.</summary>
    [MethodImpl(Stage)]
    private readonly void PooledSlopes(T odds, T diseased, out T up, out T down)
    {
        T clear = T.Max(OfPools(odds, out T positiveShare, out T negativeShare).Complement, Functions.Tiny<T>());
        T rise = (_sensitivity - _falsePositive) * diseased * clear * (double)_poolSize;
        up = rise / positiveShare;
        down = rise / negativeShare;
    }

    [MethodImpl(Stage)]
    private readonly T PooledLogTerm(T logit, T odds)
    {
        OfPools(odds, out T positiveShare, out T negativeShare);
        T logPrior = (_alpha * logit) - ((_alpha + _beta) * Functions.Log(odds + 1.0));
        return logPrior + (_positive * Functions.Log(positiveShare)) + (_negative * Functions.Log(negativeShare));
    }

    /// <summary>
    /// The log of the infected part of the likelihood, with the nodes shifted by <paramref name="shift"/> steps.
    /// </summary>
    [MethodImpl(Stage)]
    private T Sum(T shift, bool picks, ref RandomStream<T> random)
    {
        if (picks)
        {
            _odds *= Functions.Exp(shift * _step);
        }

        _logit = Functions.Log(_odds);
        _picked = _logit;
        _shrink = T.Exp(-_step);
        _logCentre = LogTermAtCentre();
        _sum = 1.0;
        AddSide(leftwards: true, picks, ref random);
        AddSide(leftwards: false, picks, ref random);
        return _logInfected + _logCentre + T.Log(_sum * _step);
    }

    /// <summary>
    /// alpha log p + beta log(1 - p) + x log(apparent) + (n - x) log(1 - apparent), with everything over 1 + odds.
    /// </summary>
    [MethodImpl(Inline)]
    private readonly T LogTerm(T logit, T odds)
    {
        if (IsPooled)
        {
            return PooledLogTerm(logit, odds);
        }

        T logPositive = T.Log(T.MultiplyAdd(_sensitivity, odds, _falsePositive));
        T logNegative = T.Log(T.MultiplyAdd(_falseNegative, odds, _specificity));
        T divisor = -(_alpha + _beta + _positive + _negative) * T.Log(odds + 1.0);
        return T.MultiplyAdd(_positive, logPositive, _alpha * logit) + T.MultiplyAdd(_negative, logNegative, divisor);
    }

    [MethodImpl(Stage)]
    private readonly T LogTermAtCentre() => LogTerm(_logit, _odds);

    /// <summary>One side's terms, and the geometric series that ends them.</summary>
    [MethodImpl(Stage)]
    private void AddSide(bool leftwards, bool picks, ref RandomStream<T> random)
    {
        // Far out, each term is exp(-decay) times the last. At odds o the slope is within o · bound of that (1 / o on
        // the right).
        T decay = (leftwards ? _alpha : _beta) * _step;
        T move = leftwards ? -_step : _step;

        // The series sums to 1 / (exp(decay) - 1), taken from three Taylor terms where the difference would cancel.
        T taylor = decay * T.MultiplyAdd(decay, T.MultiplyAdd(decay, 1.0 / 6, 0.5), 1.0);
        T direct = T.Exp(T.Min(decay, 40.0)) - 1.0;
        T series = 1.0 / T.Select(decay < 0.1, taylor, direct);

        T positiveRate = T.Max(leftwards ? _falsePositive : _sensitivity, 1e-20);
        T negativeRate = T.Max(leftwards ? _specificity : _falseNegative, 1e-20);
        T bound = _alpha + _beta + (_positive / positiveRate) + (_negative / negativeRate);
        if (IsPooled)
        {
            bound *= (double)_poolSize;
        }

        T doubt = leftwards ? bound * _odds : bound / _odds;
        T growth = leftwards ? _shrink : 1.0 / _shrink;
        T scale = T.Max(series, 1.0) / _tolerance;
        T rest = series * March(move, growth, doubt, scale, picks, ref random, out T end);
        _sum += rest;
        if (picks)
        {
            T beyond = T.Floor(-T.Log(RandomStream<T>.Uniform(random.NextWord())) / decay) + 1.0;
            T isInSeries = RandomStream<T>.Uniform(random.NextWord()) * _sum < rest;
            _picked = T.Select(isInSeries, T.MultiplyAdd(beyond, move, end), _picked);
        }
    }

    /// <summary>Adds terms until the doubt about the rest is within the tolerance, and returns the last.</summary>
    [MethodImpl(Stage)]
    private T March(T move, T growth, T doubt, T scale, bool picks, ref RandomStream<T> random, out T end)
    {
        T odds = _odds;
        T logit = _logit;
        T sum = _sum;
        T last = 0.0;
        T reached = _logit;
        T open = _step > 0.0;
        for (int node = 0; node < MostNodes && T.Any(open); node++)
        {
            odds = Functions.Clamp(odds * growth, 1e-30, 1e30);
            logit += move;
            doubt *= _shrink;
            T term = T.Select(open, T.Exp(LogTerm(logit, odds) - _logCentre), 0.0);
            sum += term;
            if (picks)
            {
                // A finished position draws no more numbers, so that its stream does not depend on its neighbours.
                _picked = T.Select(random.NextUniform(open) * sum < term, logit, _picked);
            }

            last = T.Select(open, term, last);
            reached = T.Select(open, logit, reached);
            open &= term * scale * T.Min(doubt, 1.0) > sum;
        }

        _sum = sum;
        end = reached;
        return last;
    }
}
