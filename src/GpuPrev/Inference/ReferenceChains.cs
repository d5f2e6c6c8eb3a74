namespace GpuPrev.Inference;

/// <summary>Runs one of the reference's scalar samplers, thinned ever more until its draws are nearly independent.</summary>
/// <param name="chains">Each gives its state after so many more sweeps.</param>
/// <param name="options">The effective draws that are wanted.</param>
/// <param name="read">Makes the result.</param>
/// <param name="progress">Is told how many sweeps each chain has run.</param>
internal sealed class ReferenceChains<TResult>(
    Func<int, double[]>[] chains,
    ISamplingOptions options,
    DrawsReader<TResult> read,
    Action<long>? progress
) : ISampler<TResult>
{
    private const int MostThinning = 256;
    private const int FewestSteps = 256;

    /// <summary>The kept draws must have an autocorrelation time below this.</summary>
    private const double LongestTime = 2.5;

    private readonly int _steps = Math.Max(
        Draws.WholeSteps(LongestTime * options.EffectiveDraws / chains.Length),
        FewestSteps
    );
    private int _thinning = 4;
    private long _sweeps;

    public Sampled<TResult> Sample()
    {
        double[][] states = [.. chains.SelectMany(Path)];
        var draws = new Draws(new string[states[0].Length], chains.Length, _steps);
        foreach ((int place, double[] state) in states.Index())
        {
            draws.Set(place, state);
        }

        (TResult result, Mixing mixing) = read(draws);
        return new(result, mixing, WantedDraws: states.Length / LongestTime);
    }

    public bool PlanMore(Sampled<TResult> last)
    {
        _thinning *= 2;
        return _thinning <= MostThinning;
    }

    private double[][] Path(Func<int, double[]> next)
    {
        double[][] path = [.. Enumerable.Range(0, _steps).Select(_ => next(_thinning))];
        _sweeps += (long)_steps * _thinning;
        progress?.Invoke(_sweeps / chains.Length);
        return path;
    }
}
