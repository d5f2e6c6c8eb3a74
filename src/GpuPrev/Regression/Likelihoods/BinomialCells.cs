using GpuPrev.Estimation;
using GpuPrev.Kernels.Intervals;
using GpuPrev.Kernels.Regression;
using MathNet.Numerics;

namespace GpuPrev.Regression;

/// <summary>The host's part of <see cref="Binomial"/>. Its formulas hold for pools too.</summary>
internal class BinomialCells : ICellLikelihood
{
    public virtual int Fields => Binomial.Length;

    public virtual void Pack(CodedCell cell, Span<double> observed)
    {
        double negative = cell.Tested - cell.Positive;
        observed[Binomial.Positive] = cell.Positive;
        observed[Binomial.Negative] = negative;
        observed[Binomial.InversePositiveShare] = cell.Positive > 0 ? cell.Tested / cell.Positive : 1;
        observed[Binomial.InverseNegativeShare] = negative > 0 ? cell.Tested / negative : 1;
    }

    public LocalLikelihood At(CodedCell cell, double logit, double sensitivity, double falsePositive)
    {
        const double MostInfected = 1 - 1e-11;
        double prevalence = SpecialFunctions.Logistic(Math.Clamp(logit, -25, 25));
        double infected =
            cell.PoolSize == 1 ? prevalence : Math.Min(Rates.ToPools(prevalence, cell.PoolSize), MostInfected);
        double youden = sensitivity - falsePositive;
        double apparent = falsePositive + (youden * infected);
        return new(
            infected,
            ByLogit: youden * cell.PoolSize * prevalence * (1 - infected),
            Weight: cell.Tested / (apparent * (1 - apparent)),
            Residual: (cell.Positive / cell.Tested) - apparent
        )
        {
            Bend = 1 - ((cell.PoolSize + 1) * prevalence),
        };
    }

    public (double Logit, double Information) Invert(
        CodedCell cell,
        double apparent,
        double sensitivity,
        double specificity
    )
    {
        double corrected = RoganGladen.Correct(apparent, sensitivity, specificity);
        double infected = Math.Clamp(corrected, apparent / 4, 1 - ((1 - apparent) / 4));
        double prevalence = Rates.FromPools(infected, cell.PoolSize);
        double information =
            cell.Tested * Math.Pow(cell.PoolSize * prevalence * (1 - infected), 2) / (apparent * (1 - apparent));
        return (SpecialFunctions.Logit(prevalence), information);
    }
}

/// <summary>The host's part of <see cref="Pooled"/>.</summary>
internal sealed class PooledCells : BinomialCells
{
    public override int Fields => Pooled.Length;

    public override void Pack(CodedCell cell, Span<double> observed)
    {
        base.Pack(cell, observed);
        observed[Pooled.Size] = cell.PoolSize;
    }
}
