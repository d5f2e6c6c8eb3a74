namespace GpuPrev.Studies;

/// <summary>The Monte Carlo error of an estimator's mean error, over some of a study's data sets.</summary>
/// <remarks>
/// A random set's replicates err together, so there the set is the unit that was drawn. In a fixed set, each replicate
/// is.
/// </remarks>
internal sealed class BiasError(StudyDesign design)
{
    private readonly StratifiedRatio _ratio = new();
    private (long Set, long Replicate)? _unit;
    private double _sum;
    private double _weight;

    /// <summary>Every data set is added, in order. One that is not among those wanted has a weight of zero.</summary>
    public void Add(DataSet data, double error, double weight)
    {
        (long Set, long Replicate) unit = (data.Set.Number, design.IsRandom ? 0 : data.Replicate);
        if (unit != _unit)
        {
            CloseUnit();
            _unit = unit;
        }

        _sum += weight * error;
        _weight += weight;
    }

    public double Finish()
    {
        CloseUnit();
        if (design is { IsExact: true, IsRandom: false })
        {
            return 0;
        }

        return _ratio.RestsOnFewUnits ? double.NaN : _ratio.Error;
    }

    private void CloseUnit()
    {
        if (_unit is { } unit)
        {
            _ratio.Add(design.StratumOf(unit.Set), _sum, _weight);
        }

        _unit = null;
        _sum = 0;
        _weight = 0;
    }
}
