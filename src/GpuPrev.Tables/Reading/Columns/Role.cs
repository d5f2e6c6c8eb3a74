namespace GpuPrev.Tables.Reading;

/// <summary>What a column can stand for, as <c>--column ROLE=NAME</c> and a shard's header spell it.</summary>
internal static class Role
{
    public const string Positive = "positive";
    public const string Tested = "tested";
    public const string Negative = "negative";
    public const string Result = "result";
    public const string Percent = "percent";
    public const string Proportion = "proportion";

    /// <summary>How many persons a row of results stands for.</summary>
    public const string Count = "count";
    public const string Sensitivity = "se";
    public const string Specificity = "sp";
    public const string Level = "level";
    public const string Prior = "prior";
    public const string Infected = "infected";
    public const string Population = "population";
    public const string PoolSize = "pool_size";

    /// <summary>A last column that <see cref="PoolSizes"/> makes.</summary>
    public const string Pools = "pools_by_size";

    /// <summary>With a number, the role of one of several tests' results.</summary>
    public const string TestPrefix = "test ";

    /// <summary>The roles of which any one gives the positives.</summary>
    public static readonly string[] GivingPositives = [Positive, Percent, Proportion];

    /// <summary>The column from which a count was worked out.</summary>
    public static string SourceOf(string count) => "source_of_" + count;

    /// <summary>The correct results in the validation study of Se or Sp.</summary>
    public static string CorrectOf(string accuracy) => "x_" + accuracy;

    /// <summary>The size of that study.</summary>
    public static string StudySizeOf(string accuracy) => "n_" + accuracy;

    /// <summary>Every role that can give Se or Sp.</summary>
    public static string[] AllFor(string accuracy) => [accuracy, CorrectOf(accuracy), StudySizeOf(accuracy)];

    /// <summary>The setting that gives a role one value for every row.</summary>
    public static Mention SettingOf(string role) => Setting(role.Replace('_', '-'));

    public static bool IsCount(string role) => role is Positive or Tested or Negative;

    /// <summary>Whether its figures are summed when rows are.</summary>
    public static bool IsAddedUp(string role) => IsCount(role) || role == Count;

    /// <summary>Whether it has any part in a row's counts, rather than being a setting.</summary>
    public static bool GivesCounts(string role) =>
        IsAddedUp(role)
        || role is Percent or Proportion or Result
        || role == SourceOf(Positive)
        || role == SourceOf(Tested);
}
