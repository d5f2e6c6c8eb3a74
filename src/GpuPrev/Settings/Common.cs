namespace GpuPrev.Settings;

/// <summary>The settings that several types have, such as <c>[Common.Level]</c>.</summary>
internal static class Common
{
    public sealed class LevelAttribute()
        : SettingAttribute("level", SettingType.Level, "Level", "The level of the intervals.");

    public sealed class ThresholdAttribute()
        : SettingAttribute(
            "threshold",
            SettingType.Share,
            "Threshold",
            "Bayes: also give the probability of a prevalence above this proportion, such as 0.005 for 5 per 1,000."
        );

    public sealed class IntervalAttribute()
        : SettingAttribute(
            "interval",
            SettingType.Choice,
            "Kind of interval",
            "Bayes: hdi is the shortest interval, and eti has equal tails."
        );

    public sealed class EffectiveDrawsAttribute : SettingAttribute
    {
        public EffectiveDrawsAttribute()
            : base("ess", SettingType.Whole, "Effective sample size", "Bayes: the effective draws to reach.")
        {
            Topic = Topic.Sampling;
            Least = 1;
        }
    }

    public sealed class SolverAttribute : SettingAttribute
    {
        public SolverAttribute()
            : base(
                "solver",
                SettingType.Choice,
                "Solver",
                "Bayes: mcmc, or quadrature, which is faster and has no Monte Carlo error."
            ) => Topic = Topic.Sampling;
    }

    public sealed class MuAttribute()
        : SettingAttribute(
            "mu",
            SettingType.Prior,
            "Prior of the mean prevalence",
            "The prior of the infected groups' mean prevalence."
        );

    public sealed class PsiAttribute()
        : SettingAttribute(
            "psi",
            SettingType.GammaPrior,
            "Prior of the groups' similarity",
            "The prior of how similar the groups are: gamma(shape,rate), or auto, which suits anything from identical groups to all-or-nothing ones."
        );

    public sealed class PoolSizeAttribute : SettingAttribute
    {
        public PoolSizeAttribute()
            : base("pool-size", SettingType.Whole, "Pool size", "The counts are of pools of this many samples.") =>
            Least = 1;
    }

    public sealed class PerAttribute : SettingAttribute
    {
        public PerAttribute()
            : base(
                "per",
                SettingType.Whole,
                "Show per",
                "Show prevalences per N, such as 1000, on the screen and in the report. Files keep proportions."
            ) => Least = 1;
    }

    public sealed class KeepTypesAttribute : SettingAttribute
    {
        public KeepTypesAttribute()
            : base(
                "keep-types",
                SettingType.Switch,
                "Keep the input's types",
                "From Parquet to Parquet, write the input's columns with their own types, and not as text."
            ) => Topic = Topic.Output;
    }

    public sealed class ByAttribute()
        : SettingAttribute("by", SettingType.Column, "Group by", "Give a prevalence for each value of these columns.");

    public sealed class SummaryAttribute : SettingAttribute
    {
        public SummaryAttribute(string help)
            : base("summary", SettingType.OutputFile, "Summary file", help) => Placeholder = "FILE.json";
    }

    public sealed class DrawsAttribute()
        : SettingAttribute(
            "draws",
            SettingType.OutputTable,
            "File of draws",
            "Bayes: also write the chains, for R's posterior package or ArviZ."
        );

    public sealed class DataSetsAttribute : SettingAttribute
    {
        public DataSetsAttribute()
            : base(
                "data-sets",
                SettingType.Text,
                "Format of the data sets",
                "For a study: also write every data set's results, as csv or parquet."
            )
        {
            Topic = Topic.Output;
            Placeholder = "FORMAT";
        }
    }

    public sealed class ShardAttribute : SettingAttribute
    {
        public ShardAttribute()
            : base(
                "shard",
                SettingType.Shard,
                "Shard",
                "Do the I-th of N shares, counted from 1, for 'gpuprev merge' to join."
            ) => Topic = Topic.Machine;
    }
}
