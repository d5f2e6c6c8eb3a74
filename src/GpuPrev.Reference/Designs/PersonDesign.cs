using MathNet.Numerics.LinearAlgebra;

namespace GpuPrev.Reference;

/// <summary>One person of a sample. Without clusters, each has a cluster of their own.</summary>
internal sealed record Person(bool IsPositive, double Weight, int Stratum, int Cluster, int Domain, int[] CensusCells);

/// <summary>A design's estimates straight from the textbook: a row for each person, and dense matrices.</summary>
internal sealed class PersonDesign
{
    private readonly Person[] _persons;
    private readonly double[] _sampledShares;
    private readonly Vector<double> _weights;

    /// <summary>Takes a variable to its weighted regression on the censuses' cells.</summary>
    private readonly Func<Vector<double>, Vector<double>> _regress = variable => 0 * variable;

    /// <param name="persons">The sample.</param>
    /// <param name="sampledShares">For each stratum.</param>
    /// <param name="censuses">For each census, the population of each cell.</param>
    public PersonDesign(Person[] persons, double[] sampledShares, double[][] censuses)
    {
        _persons = persons;
        _sampledShares = sampledShares;
        var designWeights = Vector<double>.Build.Dense([.. persons.Select(person => person.Weight)]);
        _weights = designWeights;
        if (censuses.Length == 0)
        {
            return;
        }

        (int Census, int Cell)[] cells =
        [
            .. censuses.SelectMany((census, number) => census.Select((_, cell) => (number, cell))),
        ];
        Matrix<double> indicators = Matrix<double>.Build.Dense(persons.Length, cells.Length, (person, column) =>
            persons[person].CensusCells[cells[column].Census] == cells[column].Cell ? 1 : 0
        );
        Vector<double> Solve(Vector<double> weights, Vector<double> right)
        {
            Matrix<double> normal = indicators.TransposeThisAndMultiply(
                Matrix<double>.Build.DiagonalOfDiagonalVector(weights) * indicators
            );
            Matrix<double> ridge = Matrix<double>.Build.DenseIdentity(cells.Length) * (1e-11 * normal.Trace());
            return indicators * (normal + ridge).Solve(right);
        }

        // Raking is the calibration w = d exp(x'λ), and Newton's method finds λ.
        var totals = Vector<double>.Build.Dense([.. censuses.SelectMany(census => census)]);
        _weights *= censuses[0].Sum() / _weights.Sum();
        for (int step = 0; step < 30; step++)
        {
            _weights = _weights.PointwiseMultiply(Solve(_weights, totals - (_weights * indicators)).PointwiseExp());
        }

        _regress = variable => Solve(designWeights, designWeights.PointwiseMultiply(variable) * indicators);
    }

    public double Apparent(int domain) =>
        WeightOf(person => person.Domain == domain && person.IsPositive) / WeightOf(person => person.Domain == domain);

    /// <summary>Of two domains' apparent prevalences.</summary>
    public double Covariance(int first, int second)
    {
        (Vector<double> left, Vector<double> right) = (Contributions(first), Contributions(second));
        double WithinStratum(IGrouping<int, int> members)
        {
            (double Left, double Right)[] totals =
            [
                .. members
                    .GroupBy(person => _persons[person].Cluster)
                    .Select(cluster => (cluster.Sum(person => left[person]), cluster.Sum(person => right[person]))),
            ];
            double products =
                totals.Length > 1
                    ? totals.Length
                        * MathNet.Numerics.Statistics.Statistics.Covariance(
                            totals.Select(total => total.Left),
                            totals.Select(total => total.Right)
                        )
                    : totals[0].Left * totals[0].Right;
            return (1 - _sampledShares[members.Key]) * products;
        }

        return Enumerable.Range(0, _persons.Length).GroupBy(person => _persons[person].Stratum).Sum(WithinStratum);
    }

    private double WeightOf(Func<Person, bool> includes) =>
        _weights.Where((_, person) => includes(_persons[person])).Sum();

    private Vector<double> Contributions(int domain)
    {
        double apparent = Apparent(domain);
        double weight = WeightOf(person => person.Domain == domain);
        var influence = Vector<double>.Build.Dense([
            .. _persons.Select(person =>
                person.Domain == domain ? ((person.IsPositive ? 1 : 0) - apparent) / weight : 0
            ),
        ]);
        return _weights.PointwiseMultiply(influence - _regress(influence));
    }
}
