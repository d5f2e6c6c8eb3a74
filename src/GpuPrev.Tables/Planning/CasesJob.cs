namespace GpuPrev.Tables;

/// <summary>
/// A job that works out one answer for each case. Every row of its table meets every combination of its values.
/// </summary>
public abstract class CasesJob : Job
{
    private protected CasesJob() { }

    /// <summary>A table with a column for each setting that <see cref="Values"/> does not give.</summary>
    public TableInput? Input { get; init; }

    /// <summary>
    /// Settings by their columns' names, such as <c>treated_se</c>. Each is a value, a list (<c>0.8,0.9</c>) or a range
    /// (<c>0.5:1:0.1</c>).
    /// </summary>
    public IReadOnlyDictionary<string, string> Values { get; init; } = new Dictionary<string, string>();

    /// <summary>The settings of a case, in the order of the output's columns.</summary>
    internal abstract SettingInfo[] CaseSettings { get; }

    private protected static SettingInfo[] TestSettings =>
        [
            Varying("se", "Sensitivity", "The test's sensitivity, as 0.9, 90% or 74/100."),
            Varying("sp", "Specificity", "Its specificity."),
        ];

    private protected override TableInput? ItsInput => Input;

    /// <summary>A setting's name as a table's column, and <see cref="Values"/>, would have it.</summary>
    internal static string RoleOf(SettingInfo setting) => setting.Name.Replace('-', '_');

    private protected static SettingInfo Varying(string name, string label, string help, double? usual = null) =>
        new(name, SettingType.Cases, label, help) { Default = usual };
}
