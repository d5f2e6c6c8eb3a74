using GpuPrev.Storage;

namespace GpuPrev.Tables;

/// <summary>
/// What a shard of <c>estimate</c> keeps in its journal's header, version 1: all that its merge needs in place of the
/// input.
/// </summary>
internal sealed class EstimateShardHeader(JournalHeader stored)
{
    public const string Kind = "estimate";

    private const string HashKey = "input's SHA-256";
    private const string WordsKey = "words";
    private const string ColumnsKey = "columns";
    private const string RolesKey = "roles";
    private const string GroupingKey = "grouping";

    /// <summary>The command, without the flags that decide no result.</summary>
    public string[] Words => stored.Details[WordsKey].Split('\0');

    public string[] Columns => stored.Details[ColumnsKey].Split('\0');

    public Dictionary<string, int> Roles =>
        stored
            .Details[RolesKey]
            .Split(' ')
            .Select(role => role.Split('='))
            .ToDictionary(role => role[0], role => int.Parse(role[1], null));

    public char UsualGrouping => stored.Details[GroupingKey][0];

    public string InputHash => stored.Identity[HashKey];

    public static JournalHeader For(EstimateJob job, Shard shard, TableReader table, string inputHash, Backend backend)
    {
        string[] words = new CommandWords(job.Words).Without(
            "shard",
            "output",
            "threads",
            "backend",
            "device",
            "notices",
            "read-plan"
        );

        // The first two words are the command and the input's path, for which its hash stands.
        Dictionary<string, string> identity = new CommandWords(words[2..])
            .Settings.GroupBy(setting => Flags.Of(setting.Name), setting => setting.Value)
            .ToDictionary(values => values.Key, values => string.Join(", ", values));
        identity[HashKey] = inputHash;
        identity[Flags.Of("seed")] = Text.Of($"{job.Options.Seed}");
        var details = new Dictionary<string, string>
        {
            [WordsKey] = string.Join('\0', words),
            [ColumnsKey] = string.Join('\0', table.Header.Select(name => name.Replace('\0', ' '))),
            [RolesKey] = string.Join(' ', table.Roles.Select(role => $"{role.Key}={role.Value}")),
            [GroupingKey] = table.UsualGrouping.ToString(),
        };
        return new(Kind, shard, identity, Text.Name(backend), details);
    }
}
