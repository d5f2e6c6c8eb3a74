namespace GpuPrev.Hierarchy;

/// <summary>Groups with the same counts, which the kernels handle once.</summary>
internal readonly record struct Counts(long Positive, long Tested, int Copies)
{
    public long Negative => Tested - Positive;

    public double PeakLogLikelihood =>
        TimesLog(Positive, (double)Positive / Tested) + TimesLog(Negative, (double)Negative / Tested);

    public static double TimesLog(double count, double share) => count == 0 ? 0 : count * Math.Log(share);
}

/// <summary>The sums over all of a hierarchy's groups that have data.</summary>
internal readonly record struct Tally(double Groups, double Positive, double Tested)
{
    public double Negative => Tested - Positive;

    public static Tally Of(Counts[] distinct) =>
        new(
            Groups: distinct.Sum(counts => (double)counts.Copies),
            Positive: distinct.Sum(counts => (double)counts.Positive * counts.Copies),
            Tested: distinct.Sum(counts => (double)counts.Tested * counts.Copies)
        );
}
