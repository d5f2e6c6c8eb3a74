using System.CommandLine;
using System.Text.Json.Nodes;
using GpuPrev.Tables.Writing;

namespace GpuPrev.Cli;

/// <summary>A setting as the parser, the help and <c>describe</c> have it.</summary>
internal static class SettingHelp
{
    /// <summary>The parser is given only text, so that every complaint names the flag and reads the same in any locale.</summary>
    public static Option ToOption(SettingInfo setting)
    {
        string flag = Flags.Of(setting.Name);
        string[] aliases = AliasesOf(setting);
        Option option = setting switch
        {
            { Type: SettingType.Switch } => new Option<bool>(flag, aliases) { Arity = ArgumentArity.Zero },
            { IsList: true } => new Option<string[]>(flag, aliases) { Arity = ArgumentArity.OneOrMore },
            _ => new Option<string>(flag, aliases),
        };
        option.HelpName = PlaceholderOf(setting);
        option.Description =
            setting.Help
            + (DefaultOf(setting) is { } usual ? $" Default {usual}." : "")
            + (setting.Needs is { } needed ? $" Needs {Flags.Of(needed)}." : "");
        return option;
    }

    public static JsonObject ToJson(SettingInfo setting) =>
        new()
        {
            ["name"] = setting.Name,
            ["type"] = Text.Name(setting.Type),
            ["default"] = setting.Default switch
            {
                bool isOn => isOn,
                int or long or double => Convert.ToDouble(setting.Default, null),
                _ => DefaultOf(setting),
            },
            ["choices"] = JsonDocumentOutput.List(ChoicesOf(setting), choice => choice),
            ["help"] = setting.Help,
            ["label"] = setting.Label,
            ["topic"] = Text.Name(setting.Topic),
            ["flag"] = Flags.Of(setting.Name),
            ["aliases"] = JsonDocumentOutput.List(AliasesOf(setting), alias => alias),
            ["list"] = setting.IsList,
            ["required"] = setting.RequiredAs is not null,
            ["needs"] = setting.Needs,
            ["least"] = JsonDocumentOutput.Number(setting.Least),
            ["most"] = JsonDocumentOutput.Number(setting.Most),
        };

    private static string[] AliasesOf(SettingInfo setting) =>
        setting switch
        {
            { Name: "output" } => ["-o"],
            { Alias: { } alias } => [Flags.Of(alias)],
            _ => [],
        };

    private static IReadOnlyList<string> ChoicesOf(SettingInfo setting) =>
        setting.Type switch
        {
            SettingType.Separator => ["comma", "semicolon", "tab"],
            SettingType.DecimalMark => ["point", "comma"],
            _ => setting.Choices,
        };

    private static string? DefaultOf(SettingInfo setting) =>
        setting.Default switch
        {
            bool => null,
            Proportion prior => prior.ToString(),
            var value => SettingText.Write(value).FirstOrDefault(),
        };

    private static string? PlaceholderOf(SettingInfo setting)
    {
        string? one = setting.Placeholder
            ?? setting.Type switch
            {
                SettingType.Switch => null,
                SettingType.Choice or SettingType.Methods => "NAME",
                SettingType.Whole => "N",
                SettingType.Share => "P",
                SettingType.Accuracy or SettingType.Cases => "VALUE",
                SettingType.GammaPrior => "PRIOR",
                SettingType.Formula => "TERMS",
                SettingType.Separator or SettingType.DecimalMark => "MARK",
                SettingType.Shard => "I/N",
                var type when type.IsPath() => "FILE",
                var type => type.ToString().ToUpperInvariant(),
            };
        return setting.IsList && setting.Type.UsesCommas() ? $"{one}[,{one}]" : one;
    }
}
