using System.Text.Json;

namespace GpuPrev.Web;

/// <summary>
/// The tool's commands and their settings, as <c>gpuprev describe</c> prints them. The page is built from the same text.
/// </summary>
internal sealed class Catalogue
{
    private readonly Dictionary<string, Entry[]> _commands;

    public Catalogue(Func<string[], Terminal, int> runTool)
    {
        var printed = new MemoryStream();
        runTool(["describe"], new(() => Stream.Null, () => printed, () => TextWriter.Null));
        Json = printed.ToArray();
        Document document = JsonSerializer.Deserialize<Document>(Json, JsonSerializerOptions.Web)!;
        _commands = document.Commands.ToDictionary(command => command.Name, command => command.Settings);
    }

    public byte[] Json { get; }

    /// <summary>The page may give no setting that names a file, or that says where the work runs.</summary>
    public bool Allows(string command, string? word) =>
        Flags.FromWord(word ?? "") is { } given
        && Find(command, given.Name) is { } setting
        && Text.Parse<Topic>(setting.Topic) != Topic.Machine
        && Text.Parse<SettingType>(setting.Type) is var type
        && !type.IsPath()
        && (type == SettingType.Switch ? given.Value is null : given.Value is [_, ..]);

    /// <summary>A setting as the page names it: by its control's label.</summary>
    public string Spell(string command, Mention setting)
    {
        string label = $"“{Find(command, setting.Name)?.Label ?? setting.Name}”";
        return setting.Value is null ? label : $"{label} = {setting.Value}";
    }

    private Entry? Find(string command, string name) =>
        Array.Find(_commands[command], setting => setting.Name == name || setting.Aliases.Contains(Flags.Of(name)));

    private sealed record Document(Command[] Commands);

    private sealed record Command(string Name, Entry[] Settings);

    private sealed record Entry(string Name, string Type, string Topic, string Label, string[] Aliases);
}
