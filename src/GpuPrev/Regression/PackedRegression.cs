using GpuPrev.Kernels.Regression;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Regression;

/// <summary>A problem in the buffers of <see cref="RegressionDensity"/>.</summary>
internal sealed class PackedRegression
{
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;

    public PackedRegression(RegressionProblem problem, Coordinates coordinates, TestChart chart)
    {
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        BasisLength = coordinates.Blocks.Sum(block => block.Basis is null ? 0 : block.Count * (block.Count + 1));
        Reals = new double[_layout.EndOfCells + BasisLength];
        Integers = new int[_layout.IntegerLength];
        chart.Pack(Reals);
        Reals[InterceptVariance] = Math.Pow(problem.Options.InterceptScale, 2);
        PackTerms(problem);
        PackCells();
    }

    public double[] Reals { get; }

    public int[] Integers { get; }

    public int BasisLength { get; }

    public ref double OfCell(int cell, int field) => ref Reals[_layout.Cell(cell) + field];

    public ref double OfCoefficient(int coefficient, int field) => ref Reals[_layout.Coefficient(coefficient) + field];

    public ref double OfTerm(int term, int field) => ref Reals[TermInReals(term) + field];

    private void PackTerms(RegressionProblem problem)
    {
        int nextBasis = _layout.EndOfCells;
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            Span<int> fields = Integers.AsSpan(TermInIntegers(term));
            fields[FirstCoefficient] = block.First;
            fields[CoefficientCount] = block.Count;
            OfTerm(term, PriorPrecision) = block.Predictor is null ? 0 : Math.Pow(problem.ScaleOf(block.Predictor), -2);
            OfTerm(term, GroupShare) = block.HasGroups ? 1.0 / block.Count : 0;
            foreach (int coefficient in block.Coefficients)
            {
                OfCoefficient(coefficient, Spread) = block.Spreads[coefficient - block.First];
                OfCoefficient(coefficient, InLevel) = OfTerm(term, GroupShare) + _coordinates.Middles[coefficient];
            }

            if (block.Basis?.ToRowMajorArray() is { } basis)
            {
                fields[FirstTime] = block.FirstOutput;
                fields[Basis] = nextBasis;
                basis.CopyTo(Reals, nextBasis);
                nextBasis += basis.Length;
            }
        }
    }

    private void PackCells()
    {
        double tested = _coordinates.Cells.Sum(cell => (double)cell.Tested);
        foreach ((int number, CodedCell cell) in _coordinates.Cells.Index())
        {
            Span<double> fields = Reals.AsSpan(_layout.Cell(number));
            fields[Positive] = cell.Positive;
            fields[Negative] = cell.Tested - cell.Positive;
            fields[InverseShares] = fields[Positive] > 0 ? cell.Tested / fields[Positive] : 1;
            fields[InverseShares + 1] = fields[Negative] > 0 ? cell.Tested / fields[Negative] : 1;
            fields[Weight] = cell.Tested / tested;
            for (int entry = 0; entry < cell.Entries.Length; entry++)
            {
                fields[Values + entry] = cell.Entries[entry].Value;
                Integers[_layout.EntriesOf(number) + entry] = cell.Entries[entry].Effect;
            }
        }
    }
}
