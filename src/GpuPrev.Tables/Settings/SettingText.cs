using System.Collections;

namespace GpuPrev.Tables;

/// <summary>
/// Reads a setting's value from its text, and writes it back. Shards store this text, so it must stay readable.
/// </summary>
internal static class SettingText
{
    /// <exception cref="UsageException">The text cannot be read.</exception>
    public static object Read(SettingInfo setting, CommandWords words)
    {
        string[] texts = words.Values(setting.Name);
        if (setting.Type == SettingType.Methods)
        {
            // What "all" means depends on the side, and on whether the population is finite.
            Side side = words.Value("side") is { } stated
                ? UserText.Read(Setting("side"), stated, Text.Parse<Side>)
                : Side.Both;
            return UserText.Read(Setting(setting.Name), string.Join(',', texts), text =>
                UserText.Methods(text, side, words.Has("population"))
            );
        }

        object ReadOne(string text) => UserText.Read(Setting(setting.Name), text, each => Parse(setting, each));
        if (!setting.IsList)
        {
            return ReadOne(texts[0]);
        }

        object[] items = [.. (setting.Type.UsesCommas() ? texts.SelectMany(UserText.Items) : texts).Select(ReadOne)];
        var list = Array.CreateInstance(setting.ValueType, items.Length);
        items.CopyTo(list, 0);
        return list;
    }

    /// <summary>The text of each use of the setting that gives this value.</summary>
    public static string[] Write(object? value) =>
        value switch
        {
            null => [],
            IEnumerable<Method> methods => [string.Join(',', methods.Select(Text.Name))],
            IEnumerable items and not string => [.. items.Cast<object>().SelectMany(Write)],
            Proportion proportion => [proportion.ToExactString()],
            Enum member => [Text.Hyphenated(member.ToString())],
            _ => [Text.Of($"{value}")],
        };

    private static object Parse(SettingInfo setting, string text) =>
        setting.Type switch
        {
            SettingType.Switch => true,
            SettingType.Choice => Text.Parse(setting.ValueType, text),
            SettingType.Whole => Convert.ChangeType(UserText.WholeNumber(text), setting.ValueType, null),
            SettingType.Number => UserText.PositiveNumber(text),
            SettingType.Share => UserText.Share(text),
            SettingType.Level => UserText.Accuracy(text) is { IsExact: true } level
                ? level.Value
                : throw new FormatException("it must be a single number, such as 0.95"),
            SettingType.Accuracy => UserText.Accuracy(text),
            SettingType.Prior => Proportion.Parse(text),
            SettingType.GammaPrior => GammaPrior.Parse(text),
            SettingType.Separator => UserText.Separator(text),
            SettingType.DecimalMark => UserText.DecimalMark(text),
            SettingType.Shard => Shard.Parse(text),
            _ => text,
        };
}
