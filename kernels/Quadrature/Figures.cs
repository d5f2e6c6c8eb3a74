using GpuPrev.Kernels.Posterior;

namespace GpuPrev.Kernels.Quadrature;

/// <summary>A row's single numbers. Here a prevalence is measured from 0 to 1 within its prior's range.</summary>
internal static class Figures
{
    // First come the data, as in a Record.

    /// <summary>
    /// The logit of the prevalence that the counts suggest, and roughly its standard error, not as a logit.
    /// </summary>
    public const int Anchor = Record.DataLength;
    public const int AnchorWidth = Anchor + 1;

    /// <summary>Beyond this logit, to either side, the counts and the priors are too few to make any shape.</summary>
    public const int Farthest = AnchorWidth + 1;

    /// <summary>By how much a far limit magnifies an error in the density.</summary>
    public const int TailFactor = Farthest + 1;

    // The span, as in PrevalenceSpan.
    public const int Centre = TailFactor + 1;
    public const int CentreComplement = Centre + 1;
    public const int Width = CentreComplement + 1;
    public const int Start = Width + 1;
    public const int End = Start + 1;

    // The sums over the cells, of the mass times the distance from the centre and its square.
    public const int FirstMoment = End + 1;
    public const int SecondMoment = FirstMoment + 1;

    /// <summary>The log of what the masses were divided by, with the prior taken as 1 at the centre.</summary>
    public const int LogScale = SecondMoment + 1;

    /// <summary>The estimated error, in standard deviations. Each step adds its own.</summary>
    public const int Error = LogScale + 1;

    public const int Length = Error + 1;
}
