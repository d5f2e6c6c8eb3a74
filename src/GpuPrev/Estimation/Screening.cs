using GpuPrev.Kernels.Intervals;

namespace GpuPrev.Estimation;

/// <summary>Decides which rows a method can score, and words the status of those that it has.</summary>
internal static class Screening
{
    public const string NoBetterThanChance = "the test is no better than chance: Se + Sp must exceed 1";

    private const double Rounding = 1e-12;

    public static bool IsExact(this Method method) => method is Method.ClopperPearson or Method.Sterne or Method.Blaker;

    /// <summary>Sterne's and Blaker's methods rank the possible counts, which have no meaning once they are fractions.</summary>
    public static bool NeedsWholeCounts(this Method method) => method is Method.Sterne or Method.Blaker;

    public static bool IgnoresTestUncertainty(this Method method) => method == Method.Wilson || method.IsExact();

    public static bool BeatsChance(double sensitivity, double specificity) => sensitivity + specificity - 1 > Rounding;

    /// <summary>The share that tests positive: P Se + (1 - P)(1 - Sp).</summary>
    public static double Apparent(double prevalence, double sensitivity, double specificity) => (prevalence * sensitivity) + ((1 - prevalence) * (1 - specificity));

    public static Method DefaultMethod(in Survey survey, EstimateOptions options) =>
        survey.Sensitivity is { IsExact: false } || survey.Specificity is { IsExact: false } ? Method.Bayes
        : options.Side == Side.Both && survey.Effective is null ? Method.Blaker
        : Method.ClopperPearson;

    /// <summary>Why the counts cannot be scored by any method, or null.</summary>
    public static Estimate? RefuseCounts(long positive, long tested, Method method) =>
        positive < 0 || tested < 0 ? Invalid(method, "a count is negative")
        : positive > tested ? Invalid(method, "more positives than tested")
        : tested > Survey.MostTested ? Invalid(method, "more than 1e9 tested")
        : tested == 0 ? Estimate.Unscored(method, Status.NoData, "none tested")
        : null;

    /// <summary>Why <paramref name="method"/> cannot use a survey whose counts are sound, or null.</summary>
    public static string? Objection(in Survey survey, Method method, EstimateOptions options) =>
        survey.Sensitivity is null || survey.Specificity is null ? "the test's sensitivity and specificity are needed"
        : survey.Level is not (null or (> 0 and < 1)) ? "the level must lie between 0 and 1"
        : survey.Level <= 0.5 && options.Side != Side.Both ? "a one-sided limit needs a level above 0.5"
        : survey.PoolSize < 1 ? "a pool holds at least one sample"
        : survey.Population is not null && PopulationObjection(survey, method) is { } objection ? objection
        : method == Method.Bayes ? BayesObjection(survey, options)
        : BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value) ? null
        : NoBetterThanChance;

    /// <summary>The prevalence at which this share of pools holds a case: 1 - (1 - share)^(1 / size). Outside [0, 1] it only keeps the side.</summary>
    public static double FromPools(double share, int? size) =>
        size is null or 1 || share >= 1 ? share : -MathNet.Numerics.SpecialFunctions.Expm1(MathNet.Numerics.SpecialFunctions.Log1p(-share) / size.Value);

    public static double ToPools(double prevalence, int? size) =>
        size is null or 1 || prevalence >= 1 ? prevalence : -MathNet.Numerics.SpecialFunctions.Expm1(MathNet.Numerics.SpecialFunctions.Log1p(-prevalence) * size.Value);

    /// <summary>A frequentist result, from limits that are not yet clipped.</summary>
    public static Estimate FromLimits(in Survey survey, Method method, Side side, double lower, double upper, PValues pValues)
    {
        double apparent = survey.Apparent;
        if (!double.IsFinite(lower + upper))
        {
            return Estimate.Unscored(method, Status.Invalid, "with one hit and one miss added to each validation study, the test is no better than chance", apparent);
        }

        double unclipped = Unclipped(survey, apparent);
        lower = side == Side.Upper ? 0 : FromPools(Clip(lower), survey.PoolSize);
        upper = side == Side.Lower ? 1 : FromPools(Clip(upper), survey.PoolSize);
        bool isInRange = unclipped is >= 0 and <= 1;
        return new()
        {
            Method = method,
            Value = Clip(unclipped),
            Lower = lower,
            Upper = upper,
            Apparent = apparent,
            Unclipped = unclipped,
            PValue = pValues.TwoSided,
            OneSidedPValue = pValues.OneSided,
            Status = isInRange ? Status.Ok : Status.OutOfRange,
            Note = !isInRange ? RangeNote(unclipped, contradicts: upper == 0 || lower == 1)
                : lower == upper && survey.Population is null ? "the approximation breaks down at these counts and gives an interval of no width: use an exact method or bayes"
                : null,
        };
    }

    public static Estimate FromPosterior(in Survey survey, Side side, PosteriorSummary posterior)
    {
        bool beatsChance = BeatsChance(survey.Sensitivity.Value, survey.Specificity.Value);
        double unclipped = beatsChance ? Unclipped(survey, survey.Apparent) : double.NaN;
        (Status status, string? note) = Judge(survey, posterior, unclipped);
        posterior = side switch
        {
            Side.Upper => posterior with { Lower = 0 },
            Side.Lower => posterior with { Upper = 1 },
            _ => posterior,
        };
        return new()
        {
            Method = Method.Bayes,
            Value = posterior.Mean,
            Lower = posterior.Lower,
            Upper = posterior.Upper,
            Apparent = survey.Apparent,
            Unclipped = unclipped,
            PValue = double.NaN,
            OneSidedPValue = double.NaN,
            Posterior = posterior,
            Status = status,
            Note = posterior.Converged && LimitNote(posterior) is { } caution ? Text.JoinNotes(note, caution) : note,
        };
    }

    /// <summary>The mean's Monte Carlo error says nothing of a limit that lies in a spike at zero, or far out in a tail.</summary>
    public static string? LimitNote(PosteriorSummary posterior)
    {
        if (!posterior.HasUncertainLimit)
        {
            return null;
        }

        string size = posterior.LimitError < 1 ? $"by about {Text.Percent(Math.Round(posterior.LimitError, 2))} of the interval's width" : "a long way";
        return $"a limit is imprecise: another seed could move it {size}, and a higher --ess would steady it";
    }

    /// <summary>The unclipped estimate is NaN for a test that is no better than chance.</summary>
    private static (Status Status, string? Note) Judge(in Survey survey, PosteriorSummary posterior, double unclipped)
    {
        if (!posterior.Converged)
        {
            string ending = Text.Of($"R-hat {posterior.RHat:0.000} and {posterior.EffectiveDraws:0} effective draws");
            return (Status.NotConverged, $"the chains did not converge, ending with {ending}: do not rely on these numbers");
        }

        if (unclipped is < 0 or > 1)
        {
            return (Status.OutOfRange, RangeNote(unclipped, Misfit.ContradictsTest(survey)));
        }

        if (double.IsNaN(unclipped))
        {
            return (Status.Ok, "the test is no better than chance, so the result rests on the priors");
        }

        const string Overruled = "the prevalence's prior conflicts with the data, and has pulled the result far from them: check the prior and the test's figures";
        return (Status.Ok, Misfit.ConflictsWithPrior(survey, posterior) ? Overruled : null);
    }

    private static Estimate Invalid(Method method, string note) => Estimate.Unscored(method, Status.Invalid, note);

    private static double Clip(double value) => value > 0 ? value < 1 ? value : 1 : 0;

    /// <summary>5 of 1000 with Sp 0.995 is exactly zero, though rounding puts it just below.</summary>
    private static double Unclipped(in Survey survey, double apparent)
    {
        double value = RoganGladen.Correct(apparent, survey.Sensitivity.Value, survey.Specificity.Value);
        return FromPools(Math.Abs(value) < 1e-15 ? 0 : Math.Abs(value - 1) < 1e-15 ? 1 : value, survey.PoolSize);
    }

    public static string RangeNote(double unclipped, bool contradicts) => (unclipped < 0, contradicts) switch
    {
        (true, false) => "fewer positives than false positives alone would give",
        (true, true) => "the data contradict the test's figures: far fewer positives than false positives alone would give",
        (false, false) => "more positives than the sensitivity allows",
        (false, true) => "the data contradict the test's figures: far more positives than the sensitivity allows",
    };

    private static string? PopulationObjection(in Survey survey, Method method) =>
        !method.IsExact() ? "a finite population needs an exact method: clopper-pearson, sterne or blaker"
        : survey.PoolSize > 1 ? "pooled samples cannot be combined with a finite population"
        : survey.Population < survey.Tested ? "more tested than the population holds"
        : survey.Population > 1e12 ? "the population is over 1e12"
        : 1 - survey.Level < 1e-8 ? "a finite population allows levels up to 1 - 1e-8"
        : null;

    private static string? BayesObjection(in Survey survey, EstimateOptions options)
    {
        bool mayBeInfected = (survey.Infected ?? options.Infected).High > 0;
        bool mayBePositive = survey.Specificity.Low < 1 || (mayBeInfected && survey.Sensitivity.High > 0);
        bool mayBeNegative = survey.Specificity.High > 0 || (mayBeInfected && survey.Sensitivity.Low < 1);
        return survey.Prior is { IsExact: true } ? "the prevalence's prior cannot be a single value"
            : (survey.Positive > 0 && !mayBePositive) || (survey.Positive < survey.Tested && !mayBeNegative) ? "these counts are impossible under the stated test and prior"
            : null;
    }
}
