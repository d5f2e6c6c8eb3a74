using System.Text.RegularExpressions;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuPrev.Regression;

/// <summary>
/// <c>walk(NAME)</c>: a random walk over whole numbers or dates, centred on zero. Its coefficients multiply the
/// eigenvectors of its precision matrix, without the constant one.
/// </summary>
internal sealed partial class WalkTerm(TermData data) : RandomTerm(data)
{
    public static TermSyntax Syntax { get; } = new(Pattern(), data => new WalkTerm(data)) { TakesNumbers = true };

    public override TermKind Kind => TermKind.Walk;

    public override Timeline Timeline { get; } = new(data.Column, [.. data.Sampled, .. data.Unsampled]);

    public override string[] Labels => Timeline.Labels;

    public override int Coefficients => Sampled - 1;

    public override double PriorScale { get; } = data.Options.WalkScale;

    public override double[] RelativeDeviations =>
        [.. Eigen.EigenValues.Skip(1).Select(value => 1 / Math.Sqrt(value.Real))];

    public override Matrix<double> Basis => field ??= Eigen.EigenVectors.RemoveColumn(0);

    public override (double[] Reals, int[] Integers) OwnData => (Basis.ToRowMajorArray(), []);

    public override string Description => $"a walk over {Labels.Length} values of {Column}";

    private Evd<double> Eigen => field ??= PrecisionMatrix().Evd(Symmetricity.Symmetric);

    public override Entry EntryOf(string label) => new(First + Timeline.PlaceOf(label), 1);

    [GeneratedRegex($@"^walk\s*\(\s*{Formula.Name}\s*\)$")]
    private static partial Regex Pattern();

    /// <summary>For steps whose sd is 1.</summary>
    private Matrix<double> PrecisionMatrix()
    {
        double[] times = Timeline.Steps;
        Matrix<double> precision = Matrix<double>.Build.Dense(times.Length, times.Length);
        for (int time = 1; time < times.Length; time++)
        {
            double weight = 1 / (times[time] - times[time - 1]);
            precision[time, time] += weight;
            precision[time - 1, time - 1] += weight;
            precision[time, time - 1] = precision[time - 1, time] = -weight;
        }

        return precision;
    }
}
