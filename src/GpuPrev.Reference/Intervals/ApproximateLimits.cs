using MathNet.Numerics.Distributions;

namespace GpuPrev.Reference;

/// <summary>A sensitivity or specificity, the size of its validation study (0 for none), and its variance.</summary>
internal sealed record Accuracy(double Value, double StudySize, double Variance)
{
    public Accuracy WithHitAndMiss()
    {
        double value = ((Value * StudySize) + 1) / (StudySize + 2);
        return StudySize == 0 ? this : new(value, StudySize + 2, value * (1 - value) / (StudySize + 2));
    }
}

/// <summary>The normal-theory limits, as their papers print them, before clipping.</summary>
internal static class ApproximateLimits
{
    public static (double Lower, double Upper) Corrected((double Lower, double Upper) apparent, double se, double sp) =>
        (RoganGladen(apparent.Lower, se, sp), RoganGladen(apparent.Upper, se, sp));

    public static (double Lower, double Upper) Wilson(double x, double n, double alpha)
    {
        double z = -Normal.InvCDF(0, 1, alpha / 2);
        double p = x / n;
        double centre = p + (z * z / (2 * n));
        double margin = z * Math.Sqrt((p * (1 - p) / n) + (z * z / (4.0 * n * n)));
        return (x == 0 ? 0 : (centre - margin) / (1 + (z * z / n)), x == n ? 1 : (centre + margin) / (1 + (z * z / n)));
    }

    public static (double Lower, double Upper) Wald(double x, double n, Accuracy se, Accuracy sp, double alpha)
    {
        double p = x / n;
        double t = RoganGladen(p, se.Value, sp.Value);
        double variance = (p * (1 - p) / n) + (t * t * se.Variance) + ((1 - t) * (1 - t) * sp.Variance);
        double margin = -Normal.InvCDF(0, 1, alpha / 2) * Math.Sqrt(variance) / Math.Abs(se.Value + sp.Value - 1);
        return (t - margin, t + margin);
    }

    public static (double Lower, double Upper) LangReiczigel(double x, double n, Accuracy se, Accuracy sp, double alpha)
    {
        double square = Math.Pow(Normal.InvCDF(0, 1, alpha / 2), 2);
        se = se.WithHitAndMiss();
        sp = sp.WithHitAndMiss();
        (double lower, double upper) = Wald(x + (square / 2), n + square, se, sp, alpha);
        double t = (lower + upper) / 2;
        double shift = 2 * square * ((t * se.Variance) - ((1 - t) * sp.Variance));
        return (lower + shift, upper + shift);
    }

    private static double RoganGladen(double apparent, double se, double sp) => (apparent - (1 - sp)) / (se - (1 - sp));
}
