using GpuPrev.Backends;
using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Posterior;

/// <summary>Brings one row's draws to the host after each launch, and drops those that become warm-up.</summary>
internal sealed class DrawCollector(Executor executor, PosteriorLayout layout, Precision precision)
{
    /// <summary>Beyond this many draws a row's chains are thinned evenly.</summary>
    private const int MostDraws = 1 << 21;

    /// <summary>The draws of further chains stay unwritten, since they would only be thinned away.</summary>
    private const int MostChains = 1 << 12;

    private static readonly string[] Names = ["prevalence", "se", "sp"];

    private readonly List<double[]> _steps = [];
    private int _firstKept;
    private int _thinning = 1;
    private long _seen;

    public int Chains { get; } = KeptChains(layout);

    public static int Capacity(PosteriorLayout layout) => Names.Length * KeptChains(layout) * Control.LaunchSteps;

    public void Collect()
    {
        Span<int> control = stackalloc int[Control.Length];
        executor.Read(PosteriorLayout.ControlOf(0), control);
        if (control[Control.FirstKeptBatch] != _firstKept)
        {
            _firstKept = control[Control.FirstKeptBatch];
            _thinning = 1;
            _seen = 0;
            _steps.Clear();
        }

        int length = control[Control.BatchLength];
        int width = Names.Length * Chains;
        double[] values = new double[control[Control.BatchesToRun] * length * width];
        executor.ReadReals(precision, layout.Draws, values);
        int warmUpBatches = Math.Max(_firstKept - control[Control.NextBatch], 0);
        for (int step = warmUpBatches * length; step * width < values.Length; step++)
        {
            if (_seen % _thinning == 0)
            {
                _steps.Add(values[(step * width)..((step + 1) * width)]);
            }

            _seen++;
        }

        while (_steps.Count * Chains > MostDraws)
        {
            int position = 0;
            _steps.RemoveAll(_ => position++ % 2 == 1);
            _thinning *= 2;
        }
    }

    public Draws Finish()
    {
        var draws = new Draws(Names, Chains, _steps.Count);
        for (int column = 0; column < Names.Length * Chains; column++)
        {
            (int quantity, int chain) = Math.DivRem(column, Chains);
            for (int step = 0; step < _steps.Count; step++)
            {
                draws[quantity][(chain * _steps.Count) + step] = _steps[step][column];
            }
        }

        return draws;
    }

    private static int KeptChains(PosteriorLayout layout) => Math.Min(layout.Chains, MostChains);
}
