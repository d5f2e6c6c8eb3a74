namespace GpuPrev.Settings;

/// <summary>How a setting's text is read. <c>gpuprev describe</c> prints these names.</summary>
internal enum SettingType
{
    Text,
    Switch,

    /// <summary>A member of the property's enum.</summary>
    Choice,

    /// <summary>Members of <see cref="Method"/>, or <c>all</c>.</summary>
    Methods,
    Whole,

    /// <summary>A number above zero.</summary>
    Number,

    /// <summary>A number from 0 to 1, or a percentage.</summary>
    Share,

    /// <summary>A share near 1, for which a bare 95 is a percentage.</summary>
    Level,

    /// <summary>A sensitivity or specificity, known or uncertain.</summary>
    Accuracy,

    /// <summary>A proportion, known or uncertain.</summary>
    Prior,
    GammaPrior,

    /// <summary>A value, a list or a range, each of which makes a case.</summary>
    Cases,
    Column,
    Formula,
    Separator,
    DecimalMark,
    Shard,
    InputFile,

    /// <summary>A file whose extension chooses its format.</summary>
    OutputTable,

    /// <summary>A file that has one format, whatever its name.</summary>
    OutputFile,
}

internal static class SettingTypes
{
    public static bool IsOutput(this SettingType type) => type is SettingType.OutputTable or SettingType.OutputFile;

    public static bool IsPath(this SettingType type) => type.IsOutput() || type == SettingType.InputFile;

    /// <summary>
    /// Whether commas separate the values of a list. Other lists repeat their flag, since a value may hold a comma.
    /// </summary>
    public static bool UsesCommas(this SettingType type) =>
        type is SettingType.Column or SettingType.Whole or SettingType.Methods;
}
