namespace GpuPrev.Estimation;

/// <summary>Decides which rows a method can score.</summary>
internal static class Screening
{
    public const string NoBetterThanChance = "the test is no better than chance: Se + Sp must exceed 1";

    private const double Rounding = 1e-12;

    public static bool BeatsChance(double sensitivity, double specificity) => sensitivity + specificity - 1 > Rounding;

    /// <summary>Why the counts cannot be scored by any method, or null.</summary>
    public static Estimate? RefuseCounts(long positive, long tested, Method method) =>
        (positive, tested) switch
        {
            (< 0, _) or (_, < 0) => Impossible(method, "a count is negative"),
            _ when positive > tested => Impossible(method, "more positives than tested"),
            (_, > Survey.MostTested) => Impossible(method, "more than 1e9 tested"),
            (_, 0) => Estimate.Unscored(method, [Notice.NoneTested()]),
            _ => null,
        };

    /// <summary>The result of a method that cannot use a survey.</summary>
    public static Estimate Refuse(Method method, string objection, double apparent = double.NaN) =>
        Estimate.Unscored(method, [new(NoticeCode.MethodUnsuitable, Status.Invalid, objection)], apparent);

    public static bool AreUsable(long positive, long tested) =>
        tested is > 0 and <= Survey.MostTested && positive >= 0 && positive <= tested;

    /// <summary>Why <paramref name="method"/> cannot use a survey whose counts are sound, or null.</summary>
    public static string? Objection(in Survey survey, Method method, EstimateOptions options) =>
        method switch
        {
            _ when survey.Sensitivity is null || survey.Specificity is null =>
                "the test's sensitivity and specificity are needed",
            _ when survey.Level is not (null or (> 0 and < 1)) => "the level must lie between 0 and 1",
            _ when survey.Level <= 0.5 && options.Side != Side.Both => "a one-sided limit needs a level above 0.5",
            _ when survey.PoolSize < 1 => "a pool holds at least one sample",
            _ when survey.Pools is not null && PoolObjection(survey, method) is { } objection => objection,
            _ when survey.Population is not null && PopulationObjection(survey, method) is { } objection => objection,
            Method.Bayes => BayesObjection(survey, options),
            _ => BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value) ? null : NoBetterThanChance,
        };

    private static Estimate Impossible(Method method, string reason) =>
        Estimate.Unscored(method, [new(NoticeCode.ImpossibleCounts, Status.Invalid, reason)]);

    private static string? PoolObjection(in Survey survey, Method method) =>
        survey switch
        {
            _ when survey != survey.WithPools(survey.Pools!) =>
                "the counts or the pool size were changed, and no longer agree with the pools",
            { HasUnequalPools: true } when method is not (Method.Bayes or Method.Firth) =>
                "pools of different sizes need the method firth or bayes",
            _ => null,
        };

    private static string? PopulationObjection(in Survey survey, Method method) =>
        survey switch
        {
            _ when !method.IsExact() => "a finite population needs an exact method: clopper-pearson, sterne or blaker",
            { IsPooled: true } => "pooled samples cannot be combined with a finite population",
            _ when survey.Population < survey.Tested => "more tested than the population holds",
            { Population: > 1_000_000_000_000 } => "the population is over 1e12",
            _ when 1 - survey.Level < 1e-8 => "a finite population allows levels up to 1 - 1e-8",
            _ => null,
        };

    private static string? BayesObjection(in Survey survey, EstimateOptions options)
    {
        if (survey.Prior is { IsExact: true })
        {
            return "the prevalence's prior cannot be a single value";
        }

        bool mayBeInfected = (survey.Infected ?? options.Infected).High > 0;
        bool mayBePositive = survey.Specificity.Low < 1 || (mayBeInfected && survey.Sensitivity.High > 0);
        bool mayBeNegative = survey.Specificity.High > 0 || (mayBeInfected && survey.Sensitivity.Low < 1);
        bool isImpossible =
            (survey.Positive > 0 && !mayBePositive) || (survey.Positive < survey.Tested && !mayBeNegative);
        return isImpossible ? "these counts are impossible under the stated test and prior" : null;
    }
}
