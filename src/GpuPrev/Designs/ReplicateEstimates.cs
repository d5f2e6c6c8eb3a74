namespace GpuPrev.Designs;

/// <summary>What the replicates say of one domain.</summary>
/// <param name="Deviations">
/// Each one's apparent prevalence less the full sample's, times the root of the scale. Zero if it lacks the domain.
/// </param>
/// <param name="DegreesOfFreedom">Only those that change the domain's weights count.</param>
/// <param name="Lacking">How many give the domain no weight.</param>
internal sealed record ReplicatedDomain(double[] Deviations, long DegreesOfFreedom, int Lacking)
{
    public double Covariance(ReplicatedDomain other) =>
        Deviations.Zip(other.Deviations, (own, others) => own * others).Sum();
}

/// <summary>
/// Estimates a domain again in each replicate, which is first calibrated and standardised as the full sample is.
/// </summary>
internal sealed class ReplicateEstimates
{
    private readonly Replication _replication;

    /// <summary>For each replicate, what the weights in each category are multiplied by. Null with no census.</summary>
    private readonly double[][]? _factors;

    public ReplicateEstimates(Sample sample, Replication replication, Calibration? calibration)
    {
        _replication = replication;
        double[] Refitted(int replicate)
        {
            double[] weights = new double[sample.Categories.Count];
            foreach (SampleCell cell in sample.Cells)
            {
                weights[cell.Place.Category] += replication.WeightsAt(cell.Place)[replicate];
            }

            return calibration.FactorsFor(weights);
        }

        _factors = calibration is null ? null : [.. Enumerable.Range(0, replication.Count).Select(Refitted)];
    }

    public ReplicatedDomain Of(DomainPart[] parts, double apparent)
    {
        double[] estimates =
        [
            .. Enumerable.Range(0, _replication.Count).Select(replicate => Apparent(parts, replicate)),
        ];
        double root = Math.Sqrt(_replication.Scale);
        double[] deviations = Array.ConvertAll(estimates, estimate =>
            double.IsNaN(estimate) ? 0 : root * (estimate - apparent)
        );
        return new(
            deviations,
            _replication.StatedDegreesOfFreedom ?? DegreesOfFreedom(parts),
            Lacking: estimates.Count(double.IsNaN)
        );
    }

    /// <summary>NaN if the replicate gives the domain no weight.</summary>
    private double Apparent(DomainPart[] parts, int replicate)
    {
        double sum = 0;
        double shares = 0;
        foreach (DomainPart part in parts)
        {
            double positives = 0;
            double weight = 0;
            foreach (SampleCell cell in part.Cells)
            {
                double factor = _factors?[replicate][cell.Place.Category] ?? 1;
                positives += factor * _replication.PositivesAt(cell.Place)[replicate];
                weight += factor * _replication.WeightsAt(cell.Place)[replicate];
            }

            sum += weight > 0 ? part.Share * positives / weight : 0;
            shares += weight > 0 ? part.Share : 0;
        }

        return sum / shares;
    }

    /// <summary>A jackknife that drops a unit from outside the domain only rescales it, and tells nothing about it.</summary>
    private long DegreesOfFreedom(DomainPart[] parts)
    {
        const double Rounding = 1e-6;
        SampleCell[] cells = [.. parts.SelectMany(part => part.Cells)];
        double weight = cells.Sum(cell => cell.All.Weight);
        double FactorOf(int replicate) => cells.Sum(cell => _replication.WeightsAt(cell.Place)[replicate]) / weight;

        IEnumerable<double> factors = Enumerable.Range(0, _replication.Count).Select(FactorOf);
        long informative = _replication.Type switch
        {
            ReplicateType.Jk1 => factors.Count(factor =>
                factor < (_replication.Count / (_replication.Count - 1.0)) - Rounding
            ) - 1,
            ReplicateType.Jk2 => factors.Count(factor => Math.Abs(factor - 1) > Rounding),
            _ => _replication.Count - 1,
        };
        return Math.Clamp(
            informative,
            0,
            Math.Min(_replication.Count - 1, (long)cells.Sum(cell => cell.All.Count) - 1)
        );
    }
}
