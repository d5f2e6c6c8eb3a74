namespace GpuPrev.Estimation;

/// <summary>What each method can and cannot do.</summary>
internal static class Methods
{
    /// <summary>What "all" means. Scripts and stored studies rely on its being these seven.</summary>
    public static Method[] All => [.. Enum.GetValues<Method>().Where(method => method <= Method.Bayes)];

    public static bool IsExact(this Method method) => method is Method.ClopperPearson or Method.Sterne or Method.Blaker;

    /// <summary>
    /// Sterne's and Blaker's methods rank the possible counts, which have no meaning once they are fractions.
    /// </summary>
    public static bool NeedsWholeCounts(this Method method) => method is Method.Sterne or Method.Blaker;

    /// <summary>They also do not split their error evenly between the tails.</summary>
    public static bool IsTwoSidedOnly(this Method method) => method is Method.Sterne or Method.Blaker;

    public static bool IgnoresTestUncertainty(this Method method) =>
        method is Method.Wilson or Method.Firth || method.IsExact();

    public static Method DefaultFor(in Survey survey, EstimateOptions options)
    {
        if (survey.HasUncertainTest)
        {
            return Method.Bayes;
        }

        if (survey.Pools is not null)
        {
            return Method.Firth;
        }

        return options.Side == Side.Both && survey.Effective is null ? Method.Blaker : Method.ClopperPearson;
    }
}
