namespace GpuPrev.Reference;

/// <summary>
/// Slice sampling, one number at a time, from a randomly placed window that shrinks (Neal, 2003). It is practical for a
/// few populations.
/// </summary>
internal sealed class LatentClassWalk
{
    private const int WarmUpSweeps = 500;
    private const double Window = 4;

    private readonly LatentClassModel _model;
    private readonly Random _random;
    private readonly double[] _state;
    private double _logPosterior;

    public LatentClassWalk(LatentClassModel model, Random random)
    {
        _model = model;
        _random = random;
        _state = model.Start;
        _logPosterior = model.LogPosterior(_state);
        Next(WarmUpSweeps, CancellationToken.None);
    }

    /// <summary>The state after some more sweeps, on its natural scales.</summary>
    public double[] Next(int sweeps, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int move = 0; move < sweeps * _state.Length; move++)
        {
            Move(move % _state.Length);
        }

        return _model.Natural(_state);
    }

    private void Move(int place)
    {
        double level = _logPosterior + Math.Log(_random.NextDouble());
        double from = _state[place];
        double low = from - (Window * _random.NextDouble());
        double high = low + Window;
        do
        {
            _state[place] = low + ((high - low) * _random.NextDouble());
            _logPosterior = _model.LogPosterior(_state);
            (low, high) = _state[place] < from ? (_state[place], high) : (low, _state[place]);
        } while (!(_logPosterior >= level));
    }
}
