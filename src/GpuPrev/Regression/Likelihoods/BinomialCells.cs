using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics;

namespace GpuPrev.Regression;

/// <summary>The host's part of <see cref="Binomial"/>.</summary>
internal sealed class BinomialCells : ICellLikelihood
{
    public int Fields => Binomial.Fields;

    public void Pack(CodedCell cell, Span<double> observed)
    {
        double negative = cell.Tested - cell.Positive;
        observed[Binomial.Positive] = cell.Positive;
        observed[Binomial.Negative] = negative;
        observed[Binomial.InversePositiveShare] = cell.Positive > 0 ? (double)cell.Tested / cell.Positive : 1;
        observed[Binomial.InverseNegativeShare] = negative > 0 ? cell.Tested / negative : 1;
    }

    public LocalLikelihood At(CodedCell cell, double logit, double sensitivity, double falsePositive)
    {
        double prevalence = 1 / (1 + Math.Exp(-Math.Clamp(logit, -25, 25)));
        double youden = sensitivity - falsePositive;
        double apparent = falsePositive + (youden * prevalence);
        return new(
            prevalence,
            ByLogit: youden * prevalence * (1 - prevalence),
            Weight: cell.Tested / (apparent * (1 - apparent)),
            Residual: ((double)cell.Positive / cell.Tested) - apparent
        );
    }

    public (double Logit, double Information) Invert(
        CodedCell cell,
        double apparent,
        double sensitivity,
        double specificity
    )
    {
        double corrected = RoganGladen.Correct(apparent, sensitivity, specificity);
        double prevalence = Math.Clamp(corrected, apparent / 4, 1 - ((1 - apparent) / 4));
        double information = cell.Tested * Math.Pow(prevalence * (1 - prevalence), 2) / (apparent * (1 - apparent));
        return (SpecialFunctions.Logit(prevalence), information);
    }
}
