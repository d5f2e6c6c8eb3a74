using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>The prior of psi: a Gamma, or else the default.</summary>
/// <param name="Stated">The Gamma.</param>
/// <param name="MeanSize">How many were tested in the average group.</param>
/// <param name="PoolSize">How many individuals each test is of.</param>
internal sealed record PsiPrior((double Shape, double Rate)? Stated, double MeanSize, int PoolSize = 1)
{
    /// <summary>
    /// By default the spread s = 1 / √(psi mu (1 - mu)) has a density that is flat up to e, the standard error of the
    /// logit of mu in a group of the mean size. It falls as s^-1.5 from there to 2, and as s^-5 beyond.
    /// </summary>
    public double LogDensityOfLog(double logPsi, double mu, double se, double sp)
    {
        if (Stated is var (shape, rate))
        {
            return Gamma.PDFLn(shape, rate, Math.Exp(logPsi)) + logPsi;
        }

        double variance = mu * (1 - mu);
        double spread = 1 / Math.Sqrt(Math.Exp(logPsi) * variance);
        double clear = Math.Pow(1 - mu, PoolSize);
        double apparent = ((mu < 1e-8 ? PoolSize * mu : 1 - clear) * se) + (clear * (1 - sp));
        double slope = (se + sp - 1) * PoolSize * mu * clear;
        double error = slope > 0 ? Math.Min(Math.Sqrt(apparent * (1 - apparent) / MeanSize) / slope, 2) : 2;
        double atTwo = Math.Pow(2 / error, -1.5);
        double density = spread < 2 ? Math.Pow(Math.Max(spread / error, 1), -1.5) : atTwo * Math.Pow(spread / 2, -5);
        double area = error + ((2 * error) - (4 * atTwo)) + (atTwo / 2);
        return Math.Log(density / area * spread / 2);
    }
}
