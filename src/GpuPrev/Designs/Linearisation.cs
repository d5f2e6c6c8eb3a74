namespace GpuPrev.Designs;

/// <summary>One domain's part in a weighted sum of domains' apparent prevalences.</summary>
/// <param name="Cells">Its persons, with their weights before calibration.</param>
/// <param name="OfPositive">The sum's derivative by the weight of one of its positives.</param>
/// <param name="OfNegative">And by that of a negative.</param>
internal readonly record struct Influence(IEnumerable<SampleCell> Cells, double OfPositive, double OfNegative);

/// <summary>
/// Taylor variances, from the spread of the first-stage units' totals within their strata. A person's part in those
/// totals is their final weight times their influence, less what the calibration's regression makes of it.
/// </summary>
internal sealed class Linearisation
{
    private readonly Sample _sample;
    private readonly Calibration? _calibration;

    /// <summary>For each category, its persons in each unit, whatever their domain.</summary>
    private readonly (int Unit, Persons Persons)[][] _unitsOfCategory;

    private readonly SparseSums _categorySums;
    private readonly SparseSums _fitted;
    private readonly SparseSums _unitTotals;
    private readonly SparseSums _stratumTotals;
    private readonly SparseSums _stratumSquares;

    public Linearisation(Sample sample, Calibration? calibration)
    {
        _sample = sample;
        _calibration = calibration;
        _unitsOfCategory = calibration is null ? [] : UnitsOfCategories(sample);
        _categorySums = new(sample.Categories.Count);
        _fitted = new(sample.Categories.Count);
        _unitTotals = new(sample.Units);
        _stratumTotals = new(sample.Strata.Count);
        _stratumSquares = new(sample.Strata.Count);
    }

    public double Variance(params Influence[] domains)
    {
        Array.ForEach([_categorySums, _fitted, _unitTotals, _stratumTotals, _stratumSquares], sums => sums.Clear());
        if (_calibration is not null)
        {
            Array.ForEach(domains, SumByCategory);
            _calibration.Regress(_categorySums, _fitted);
            _fitted.Places.ForEach(AddFitted);
        }

        Array.ForEach(domains, AddInfluence);
        foreach (int unit in _unitTotals.Places)
        {
            double total = _unitTotals[unit];
            _stratumTotals.Add(_sample.StratumOf(unit), total);
            _stratumSquares.Add(_sample.StratumOf(unit), _sample.IsClustered ? total * total : 0);
        }

        return _stratumTotals.Places.Sum(VarianceWithin);
    }

    private static (int, Persons)[][] UnitsOfCategories(Sample sample)
    {
        Dictionary<int, Persons>[] units = [.. sample.Categories.Select(_ => new Dictionary<int, Persons>())];
        foreach (SampleCell cell in sample.Cells)
        {
            Dictionary<int, Persons> ofCategory = units[cell.Place.Category];
            ofCategory[cell.Place.Unit] = ofCategory.GetValueOrDefault(cell.Place.Unit) + cell.All;
        }

        return Array.ConvertAll(units, each => each.Select(unit => (unit.Key, unit.Value)).ToArray());
    }

    private void SumByCategory(Influence domain)
    {
        foreach (SampleCell cell in domain.Cells)
        {
            double sum = (domain.OfPositive * cell.Positives.Weight) + (domain.OfNegative * cell.Negatives.Weight);
            _categorySums.Add(cell.Place.Category, sum);
        }
    }

    /// <summary>Everyone in a category is first given the residual of a person outside the domains.</summary>
    private void AddFitted(int category)
    {
        double residual = -_fitted[category] * _calibration!.Factors[category];
        foreach ((int unit, Persons persons) in _unitsOfCategory[category])
        {
            Change(unit, persons, from: 0, to: residual);
        }
    }

    private void AddInfluence(Influence domain)
    {
        foreach (SampleCell cell in domain.Cells)
        {
            double factor = _calibration?.Factors[cell.Place.Category] ?? 1;
            double outside = _calibration is null ? 0 : -_fitted[cell.Place.Category] * factor;
            Change(cell.Place.Unit, cell.Positives, from: outside, to: outside + (domain.OfPositive * factor));
            Change(cell.Place.Unit, cell.Negatives, from: outside, to: outside + (domain.OfNegative * factor));
        }
    }

    /// <summary>
    /// Changes what some persons' weights are multiplied by. Without clusters, each person is a unit.
    /// </summary>
    private void Change(int unit, Persons persons, double from, double to)
    {
        _unitTotals.Add(unit, (to - from) * persons.Weight);
        if (!_sample.IsClustered)
        {
            _stratumSquares.Add(unit, ((to * to) - (from * from)) * persons.Squares);
        }
    }

    /// <summary>
    /// (1 - f) n / (n - 1) Σ (t - mean)². A lone unit is compared with zero, the mean of all, which errs high.
    /// </summary>
    private double VarianceWithin(int number)
    {
        Stratum stratum = _sample.Strata[number];
        double drawn = stratum.Drawn;
        double squares = _stratumSquares[number];
        double total = _stratumTotals[number];
        double spread = drawn > 1 ? drawn / (drawn - 1) * (squares - (total * total / drawn)) : squares;
        return (1 - stratum.SampledShare) * Math.Max(spread, 0);
    }
}
