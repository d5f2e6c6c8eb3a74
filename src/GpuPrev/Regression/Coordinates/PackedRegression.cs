using GpuPrev.Kernels.Regression;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Regression;

/// <summary>A problem in the buffers of <see cref="RegressionDensity{TLikelihood}"/>.</summary>
internal sealed class PackedRegression
{
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;
    private readonly (double[] Reals, int[] Integers)[] _own;

    public PackedRegression(RegressionProblem problem, Coordinates coordinates, TestTransform transform)
    {
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        _own = Array.ConvertAll(coordinates.Blocks, block => block.Term?.OwnData ?? ([], []));
        Reals = new double[_layout.SharedReals + _own.Sum(data => data.Reals.Length)];
        Integers = new int[_layout.SharedIntegers + _own.Sum(data => data.Integers.Length)];
        transform.Pack(Reals);
        Reals[InterceptVariance] = Math.Pow(problem.Options.InterceptScale, 2);
        PackTerms();
        PackCells();
    }

    public double[] Reals { get; }

    public int[] Integers { get; }

    /// <summary>How many reals are the terms' own.</summary>
    public int OwnLength => Reals.Length - _layout.SharedReals;

    public ref double OfCell(int cell, int field) => ref Reals[_layout.Cell(cell) + field];

    public ref double OfCoefficient(int coefficient, int field) => ref Reals[_layout.Coefficient(coefficient) + field];

    public ref double OfTerm(int term, int field) => ref Reals[TermInReals(term) + field];

    private void PackTerms()
    {
        int nextReal = _layout.SharedReals;
        int nextInteger = _layout.SharedIntegers;
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            Span<int> fields = Integers.AsSpan(TermInIntegers(term));
            fields[Kind] = (int)(block.Term?.Kind ?? TermKind.Plain);
            fields[FirstCoefficient] = block.First;
            fields[CoefficientCount] = block.Count;
            fields[FirstEffect] = block.FirstOutput;
            fields[EffectCount] = block.Effects;
            fields[OwnReals] = nextReal;
            fields[OwnIntegers] = nextInteger;
            OfTerm(term, PriorPrecision) = block.Term is null ? 0 : Math.Pow(block.Term.PriorScale, -2);
            OfTerm(term, MeanShare) = block.HasFreeMean ? 1.0 / block.Count : 0;
            foreach (int coefficient in block.Coefficients)
            {
                OfCoefficient(coefficient, RelativeDeviation) = block.RelativeDeviations[coefficient - block.First];
                OfCoefficient(coefficient, InInterceptPrior) =
                    OfTerm(term, MeanShare) + _coordinates.Middles[coefficient];
            }

            _own[term].Reals.CopyTo(Reals, nextReal);
            _own[term].Integers.CopyTo(Integers, nextInteger);
            nextReal += _own[term].Reals.Length;
            nextInteger += _own[term].Integers.Length;
        }
    }

    private void PackCells()
    {
        double tested = _coordinates.Cells.Sum(cell => (double)cell.Tested);
        foreach ((int number, CodedCell cell) in _coordinates.Cells.Index())
        {
            Span<double> fields = Reals.AsSpan(_layout.Cell(number));
            _coordinates.Likelihood.Pack(cell, fields[_layout.Observed..]);
            fields[Weight] = cell.Tested / tested;
            for (int entry = 0; entry < cell.Entries.Length; entry++)
            {
                fields[Values + entry] = cell.Entries[entry].Value;
                Integers[_layout.EntriesOf(number) + entry] = cell.Entries[entry].Effect;
            }
        }
    }
}
