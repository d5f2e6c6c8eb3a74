namespace GpuPrev.Cli.Commands;

/// <summary>A command that works out one answer for each case.</summary>
/// <param name="name">Its name.</param>
/// <param name="description">Its line in the help.</param>
/// <param name="usual">A new job of its kind.</param>
/// <param name="more">The settings that are not the job's own.</param>
internal abstract class CasesCommand(string name, string description, CasesJob usual, params SettingInfo[] more)
    : ToolCommand(
        name,
        description,
        [.. usual.CaseSettings, .. more, .. SettingList.Of(usual), .. TableSettings.OfCases],
        TableFile
    )
{
    /// <summary>The text of each setting that is given, under the name that a table's column would have.</summary>
    protected Dictionary<string, string> ValuesIn(Call call) =>
        Settings
            .Where(setting => setting.Type == SettingType.Cases && call.Words.Has(setting.Name))
            .ToDictionary(CasesJob.RoleOf, setting => call.Words.Value(setting.Name)!);
}
