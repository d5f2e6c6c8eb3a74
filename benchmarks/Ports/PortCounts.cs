namespace GpuPrev.Benchmarks;

/// <summary>The kinds of vector instruction, by the ports of a Zen 3 core that can issue them.</summary>
internal enum Port
{
    /// <summary>Products and blends: two a cycle.</summary>
    Multiply,

    /// <summary>Two a cycle.</summary>
    Add,

    /// <summary>Whichever of those four ports is free.</summary>
    Other,

    /// <summary>Quotients and roots: at best one in 3.5 cycles.</summary>
    Divide,

    /// <summary>Two a cycle.</summary>
    Load,

    /// <summary>One a cycle.</summary>
    Store,
}

/// <summary>The vector instructions of one kernel.</summary>
internal sealed class PortCounts
{
    private readonly long[] _counts = new long[Enum.GetValues<Port>().Length];

    public static PortCounts Current { get; set; } = new();

    public long Instructions => _counts.Sum();

    /// <summary>The cycles that the busiest ports would need, if nothing ever waited.</summary>
    public double LeastCycles
    {
        get
        {
            double arithmetic = Of(Port.Multiply) + Of(Port.Add) + Of(Port.Other) + Of(Port.Divide);
            double[] cycles =
            [
                arithmetic / 4,
                Of(Port.Multiply) / 2,
                Of(Port.Add) / 2,
                Of(Port.Divide) * 3.5,
                Of(Port.Load) / 2,
                Of(Port.Store),
            ];
            return cycles.Max();
        }
    }

    public void Add(Port port, int instructions) => _counts[(int)port] += instructions;

    private double Of(Port port) => _counts[(int)port];
}
