using GpuPrev.Kernels.Regression;
using static GpuPrev.Kernels.Regression.RegressionLayout;

namespace GpuPrev.Regression;

/// <summary>A problem in the buffers of <see cref="RegressionDensity{TLikelihood}"/>.</summary>
internal sealed class PackedRegression
{
    private readonly Coordinates _coordinates;
    private readonly RegressionLayout _layout;

    public PackedRegression(RegressionProblem problem, Coordinates coordinates, TestTransform transform)
    {
        _coordinates = coordinates;
        _layout = coordinates.Layout;
        PackedGraph[] graphs = [.. coordinates.Blocks.Select(block => block.Graph).OfType<PackedGraph>()];
        Reals = [.. new double[_layout.SharedReals], .. graphs.SelectMany(graph => graph.Reals)];
        Integers = [.. new int[_layout.SharedIntegers], .. coordinates.Blocks.SelectMany(OwnIntegersOf)];
        ScratchLength = _layout.SharedScratch + graphs.Sum(graph => graph.ScratchLength);
        transform.Pack(Reals);
        Reals[InterceptVariance] = Math.Pow(problem.Options.InterceptScale, 2);
        Reals[Power] = 1;
        PackTerms();
        PackCells();
        PackParts(_layout.Patterns, coordinates.Grid.Patterns);
        PackParts(_layout.Units, coordinates.Grid.Units);
    }

    public RegressionLayout Layout => _layout;

    public double[] Reals { get; }

    public int[] Integers { get; }

    public int ScratchLength { get; }

    public ref double WeightOf(int cell) => ref Reals[_layout.WeightOfCell(cell)];

    public ref double OfCoefficient(int coefficient, int field) => ref Reals[_layout.Coefficient(coefficient) + field];

    public ref double OfTerm(int term, int field) => ref Reals[TermInReals(term) + field];

    private int[] OwnIntegersOf(Block block) =>
        [
            .. block.Graph?.Integers ?? [],
            .. block.Effects.SelectMany(effect => _coordinates.Nesting.ParentsOf(block, effect)),
        ];

    private void PackTerms()
    {
        (int nextReal, int nextInteger, int nextScratch) = (
            _layout.SharedReals,
            _layout.SharedIntegers,
            _layout.SharedScratch
        );
        foreach ((int term, Block block) in _coordinates.Blocks.Index())
        {
            Span<int> fields = Integers.AsSpan(TermInIntegers(term));
            fields[Kind] = (int)block.Kind;
            fields[FirstCoefficient] = block.First;
            fields[CoefficientCount] = block.Count;
            fields[RegressionLayout.Mixing] = block.Mixing;
            fields[ParentCount] = block.Parents.Count;
            (fields[OwnReals], fields[OwnIntegers], fields[OwnScratch]) = (nextReal, nextInteger, nextScratch);
            nextReal += block.Graph?.Reals.Length ?? 0;
            nextInteger += OwnIntegersOf(block).Length;
            fields[ParentIntegers] = nextInteger;
            nextScratch += block.Graph?.ScratchLength ?? 0;

            OfTerm(term, PriorPrecision) = block.Term is null ? 0 : Math.Pow(block.Term.PriorScale, -2);
            OfTerm(term, MeanShare) = block.Kind == TermKind.Groups ? 1.0 / block.Count : 0;
            foreach (int coefficient in block.Coefficients)
            {
                OfCoefficient(coefficient, RelativeDeviation) = block.RelativeDeviations[coefficient - block.First];
                OfCoefficient(coefficient, InInterceptPrior) =
                    OfTerm(term, MeanShare) + _coordinates.Middles[coefficient];
            }
        }
    }

    private void PackCells()
    {
        double tested = _coordinates.Cells.Sum(cell => cell.Tested);
        foreach ((int number, CodedCell cell) in _coordinates.Cells.Index())
        {
            _coordinates.Likelihood.Pack(cell, Reals.AsSpan(_layout.Observed(number)));
            WeightOf(number) = cell.Tested / tested;
        }

        _coordinates.Grid.PatternOfCell.CopyTo(Integers, _layout.PatternOfCell(0));
        _coordinates.Grid.UnitEnds.CopyTo(Integers, _layout.EndOfUnit(0));
    }

    private void PackParts(LogitParts places, Entry[][] parts)
    {
        foreach ((int place, Entry entry) in parts.SelectMany(entries => entries).Index())
        {
            Reals[places.ValuesOf(0) + place] = entry.Value;
            Integers[places.EffectsOf(0) + place] = entry.Effect;
        }
    }
}
