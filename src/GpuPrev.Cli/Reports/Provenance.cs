using GpuPrev.Cli.Commands;
using GpuPrev.Storage;

namespace GpuPrev.Cli.Reports;

/// <summary>What is needed to make a report again.</summary>
internal sealed record Provenance(Call Call, string Backend, long? Seed, string? InputHash)
{
    public IEnumerable<(string Name, string Value)> Lines =>
    [
        ("Version", "gpuprev " + JournalHeader.CurrentRelease),
        ("Command", "gpuprev " + string.Join(' ', Call.Words("--output", "--report", "--threads").Select(Call.Quote))),
        ("Seed", Seed is { } seed ? Text.Of($"{seed}") : "none: nothing here is random"),
        ("Back end", Backend),
        ("Input's SHA-256", InputHash ?? "none: the command holds all the input"),
    ];

    public static string Merged(IReadOnlyList<(string Path, JournalHeader Header)> shards) =>
        $"{string.Join(" and ", shards.Select(shard => shard.Header.Backend).Distinct())}, in {shards.Count} shards";
}
