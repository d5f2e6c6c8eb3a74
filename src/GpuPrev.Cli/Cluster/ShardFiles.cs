using GpuPrev.Storage;

namespace GpuPrev.Cli.Cluster;

/// <summary>A shard is a checkpoint that was completed and renamed.</summary>
internal static class ShardFiles
{
    public static string Name(Shard shard) => $"{shard.Index}-of-{shard.Count}.shard";

    /// <summary>Has <paramref name="complete"/> finish the checkpoint, unless the shard is there already.</summary>
    public static void Produce(string path, JournalHeader header, Terminal terminal, Action<string> complete)
    {
        if (File.Exists(path) && Inspect(path) is ({ } found, true) && found.Shard == header.Shard && found.Difference(header) is null)
        {
            terminal.Say($"'{path}' is complete already");
            return;
        }

        complete(path + ".checkpoint");
        File.Move(path + ".checkpoint", path, overwrite: true);
    }

    /// <summary>The shards in order, each read through once.</summary>
    /// <exception cref="UsageException">Some are missing, repeated, foreign or damaged; all are named.</exception>
    public static List<(string Path, JournalHeader Header)> Gather(IEnumerable<string> operands, Terminal terminal)
    {
        string[] paths = [.. operands.SelectMany(operand => Directory.Exists(operand) ? Directory.GetFiles(operand, "*.shard").Order(StringComparer.Ordinal).ToArray() : [operand])];
        List<string> faults = [];
        List<(string Path, JournalHeader Header)> sound = [];
        foreach (string path in paths)
        {
            (JournalHeader? header, bool isComplete) = File.Exists(path) ? Inspect(path) : default;
            faults.AddRange(
                !File.Exists(path) ? [$"there is no file '{path}'"]
                : header is null ? [$"'{path}' is foreign: it is not a shard, or its start is damaged"]
                : !isComplete ? [$"'{path}', shard {header.Shard}, is unfinished or damaged; run it again"]
                : (string[])[]);
            sound.AddRange(header is not null && isComplete ? [(path, header)] : Array.Empty<(string, JournalHeader)>());
        }

        // The job is the one that most of the files belong to.
        JournalHeader? job = sound.GroupBy(shard => (shard.Header.Kind, shard.Header.Shard.Count, string.Join('\0', shard.Header.Identity.OrderBy(pair => pair.Key, StringComparer.Ordinal))))
            .MaxBy(group => group.Count())?.First().Header;
        if (job is not null)
        {
            faults.AddRange(sound.Where(shard => shard.Header.Difference(job) is not null).Select(shard => $"'{shard.Path}' is foreign: {shard.Header.Difference(job)}"));
            ILookup<int, string> byIndex = sound.Where(shard => shard.Header.Difference(job) is null).ToLookup(shard => shard.Header.Shard.Index, shard => $"'{shard.Path}'");
            faults.AddRange(byIndex.Where(files => files.Count() > 1).Select(files => $"shard {files.Key}/{job.Shard.Count} is repeated: {string.Join(" and ", files)}"));
            int[] missing = [.. Enumerable.Range(1, job.Shard.Count).Where(index => !byIndex.Contains(index)).Take(1000)];
            faults.AddRange(missing.Length == 0 ? [] : (string[])[$"missing: shard {string.Join(", ", missing.Select(index => $"{index}/{job.Shard.Count}"))}"]);
        }

        if (faults.Count > 0 || job is null)
        {
            throw new UsageException("cannot merge:\n  " + string.Join("\n  ", faults.DefaultIfEmpty("no *.shard file is there")));
        }

        sound.Select(shard => shard.Header.Caution(job)).OfType<string>().ToList().ForEach(terminal.Say);
        return [.. sound.OrderBy(shard => shard.Header.Shard.Index)];
    }

    private static (JournalHeader? Header, bool IsComplete) Inspect(string path)
    {
        using FileStream stream = File.OpenRead(path);
        var journal = new Journal(stream, path);
        return (journal.Header, journal.Records().LongCount() >= 0 && journal.IsComplete);
    }
}
