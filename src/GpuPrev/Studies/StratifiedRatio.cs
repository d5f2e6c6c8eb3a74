namespace GpuPrev.Studies;

/// <summary>
/// The Monte Carlo error of a ratio of sums, Σ y / Σ w, over independent units that are drawn within fixed strata. The
/// strata are chosen and not drawn, so the differences between them add nothing to it. Units must come stratum by
/// stratum.
/// </summary>
internal sealed class StratifiedRatio
{
    private long _stratum;
    private long _units;
    private double _weight;
    private double _squaredWeights;
    private Sums _open;
    private Sums _closed;

    /// <summary>
    /// A stratum with a single unit shows nothing of its scatter, and is taken to be like the others. NaN if all are
    /// so.
    /// </summary>
    public double Error
    {
        get
        {
            // The linearised variance: Σ over strata of n / (n - 1) · Σ (e - mean e)², with e = y - ratio · w, over (Σ
            // w)².
            Sums all = _closed.Plus(_open.Centred());
            double ratio = all.Y / all.W;
            double variance = all.YY - (2 * ratio * all.YW) + (ratio * ratio * all.WW);
            return Math.Sqrt(Math.Max(variance, 0) * _units / all.Units) / all.W;
        }
    }

    /// <summary>
    /// Whether a handful of the units hold nearly all the weight, so that their scatter says little of the error.
    /// </summary>
    public bool RestsOnFewUnits => _weight * _weight / _squaredWeights < Math.Min(10, _units / 2.0);

    public void Add(long stratum, double y, double w)
    {
        if (stratum != _stratum)
        {
            _closed = _closed.Plus(_open.Centred());
            _open = default;
            _stratum = stratum;
        }

        _units++;
        _weight += w;
        _squaredWeights += w * w;
        _open = _open.Plus(new(Units: 1, y, w, y * y, y * w, w * w));
    }

    private readonly record struct Sums(double Units, double Y, double W, double YY, double YW, double WW)
    {
        public Sums Plus(Sums other) =>
            new(Units + other.Units, Y + other.Y, W + other.W, YY + other.YY, YW + other.YW, WW + other.WW);

        /// <summary>
        /// With the products taken about their means, and scaled by n / (n - 1). A lone unit is not counted.
        /// </summary>
        public Sums Centred()
        {
            if (Units <= 1)
            {
                return new(Units: 0, Y, W, 0, 0, 0);
            }

            double scale = Units / (Units - 1);
            return this with
            {
                YY = scale * (YY - (Y * Y / Units)),
                YW = scale * (YW - (Y * W / Units)),
                WW = scale * (WW - (W * W / Units)),
            };
        }
    }
}
