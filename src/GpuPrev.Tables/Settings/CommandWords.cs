namespace GpuPrev.Tables;

/// <summary>A command as words, in which each setting is <c>--name=value</c>.</summary>
internal sealed class CommandWords(IReadOnlyList<string> words)
{
    private readonly Mention[] _settings = [.. words.Select(Flags.FromWord).OfType<Mention>()];

    public IReadOnlyList<string> All => words;

    public IReadOnlyList<Mention> Settings => _settings;

    public bool Has(string name) => Array.Exists(_settings, setting => setting.Name == name);

    public string[] Values(string name) =>
        [.. _settings.Where(setting => setting.Name == name).Select(setting => setting.Value ?? "")];

    public string? Value(string name) => Values(name).FirstOrDefault();

    public string[] Without(params string[] names) =>
        [.. words.Where(word => !names.Contains(Flags.FromWord(word)?.Name))];

    /// <summary>Refuses the first of these settings that is given.</summary>
    public void Forbid(Message reason, params IEnumerable<string> names)
    {
        if (names.FirstOrDefault(Has) is { } name)
        {
            throw new UsageException($"{Setting(name)} {reason}");
        }
    }

    /// <summary>Gives a new object each of its settings that the words state.</summary>
    /// <exception cref="UsageException">A value cannot be read.</exception>
    public TOwner Fill<TOwner>(TOwner owner)
        where TOwner : class
    {
        foreach (SettingInfo setting in SettingList.DeclaredBy(owner.GetType()).Where(setting => Has(setting.Name)))
        {
            setting.Property!.SetValue(owner, SettingText.Read(setting, this));
        }

        return owner;
    }
}
