using GpuPrev.Kernels.Numerics;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>
/// A point in one row's cells, which moves from where it last was. Distances are from the span's centre.
/// </summary>
internal struct CellCursor<T, TMemory>
    where T : unmanaged, ILane<T>
    where TMemory : struct, IMemory
{
    private readonly TMemory _memory;
    private readonly StridedArray _edges;
    private readonly StridedArray _masses;
    private readonly StridedArray _heights;
    private readonly int _last;
    private readonly double _whole;
    private int _cell;

    [MethodImpl(Inline)]
    public CellCursor(TMemory memory, QuadratureLayout layout, int row)
    {
        _memory = memory;
        _edges = layout.Row(row).From(layout.Edges);
        _masses = layout.Row(row).From(layout.Masses);
        _heights = layout.Row(row).From(layout.Heights);
        _last = layout.Fineness.Cells - 1;
        _whole = T.First(_masses.Load<T, TMemory>(memory, _last + 1));
        _cell = _last / 2;
        Offset = 0;
        Density = 0;
    }

    public readonly double Whole => _whole;

    public double Offset { get; private set; }

    public double Density { get; private set; }

    /// <summary>
    /// Moves to the point with a share of the mass below it. Across a cell, the density is a straight line.
    /// </summary>
    [MethodImpl(Stage)]
    public void MoveTo(double share)
    {
        double mass = share * _whole;
        int cell = _cell;
        while (cell < _last && At(_masses, cell + 1) < mass)
        {
            cell++;
        }

        while (cell > 0 && At(_masses, cell) >= mass)
        {
            cell--;
        }

        _cell = cell;
        double own = At(_masses, cell + 1) - At(_masses, cell);
        double part = own > 0 ? Scalar.Max(Scalar.Min((mass - At(_masses, cell)) / own, 1), 0) : 0;
        double tilt = Tilt(cell);

        // The root of t + tilt · t (t - 1) / 2 = part, to second order in the tilt.
        double place = part + (tilt * part * (1 - part) * 0.5 * (1 + (tilt * (0.5 - part))));
        Offset = At(_edges, cell) + (place * (At(_edges, cell + 1) - At(_edges, cell)));
        Density = At(_heights, cell) * (1 + (tilt * (place - 0.5)));
    }

    /// <summary>The share of the mass below a distance.</summary>
    [MethodImpl(Stage)]
    public readonly double ShareBelow(double offset)
    {
        if (offset <= At(_edges, 0) || offset >= At(_edges, _last + 1))
        {
            return offset <= At(_edges, 0) ? 0 : 1;
        }

        int cell = 0;
        while (At(_edges, cell + 1) < offset)
        {
            cell++;
        }

        double place = (offset - At(_edges, cell)) / (At(_edges, cell + 1) - At(_edges, cell));
        double part = place + (Tilt(cell) * place * (place - 1) * 0.5);
        return (At(_masses, cell) + (part * (At(_masses, cell + 1) - At(_masses, cell)))) / _whole;
    }

    /// <summary>The density's rise across a cell, over its height.</summary>
    [MethodImpl(Inline)]
    private readonly double Tilt(int cell)
    {
        int before = Math.Max(cell - 1, 0);
        int after = Math.Min(cell + 1, _last);
        double rise = (At(_heights, after) - At(_heights, before)) * (after - before == 2 ? 0.5 : 1);
        return Scalar.Max(Scalar.Min(rise / (At(_heights, cell) + 1e-300), 1), -1);
    }

    [MethodImpl(Inline)]
    private readonly double At(StridedArray array, int place) => T.First(array.Load<T, TMemory>(_memory, place));
}
